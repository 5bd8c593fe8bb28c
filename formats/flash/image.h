/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A cart's firmware image: plain, or under its maker's cipher. A console is a row in image.c. */
#ifndef FORMATS_FLASH_IMAGE_H
#define FORMATS_FLASH_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "formats/error.h"

/* The most flash that a cart has. */
#define FLASH_MAX_SIZE 0x80000u

/* The BIOS looks for its two boot signatures in this many bytes at the start. */
#define FLASH_HEADER_SIZE 0x100u

#define FLASH_PSX_SIGNATURE "Licensed by Sony Computer Entertainment Inc."

/* What a plain image for another console begins with. */
#define FLASH_SATURN_SIGNATURE	  "SEGA SEGASATURN "
#define FLASH_XPLORER64_SIGNATURE "(C) 1997/9 FCD Release "

enum flash_form {
	FLASH_FORM_UNSIGNED, /* no boot signature, with or without the cipher */
	FLASH_FORM_PLAIN,
	FLASH_FORM_FCD,
};

enum flash_form flash_image_form(const uint8_t *file, size_t len);

/* The cipher of the PlayStation's .fcd. Both work in place, on bytes from an image's start. */
void flash_image_decrypt(uint8_t *bytes, size_t len);
void flash_image_encrypt(uint8_t *bytes, size_t len);

/* Decrypts @bytes if they are encrypted. */
void flash_image_make_plain(uint8_t *bytes, size_t len);
/* Encrypts a plain image as its console's are. Returns -EINVAL if those have no cipher. */
int flash_image_make_encrypted(uint8_t *bytes, size_t len, struct format_error *error);

/* Each returns 0, or -EINVAL with @error filled in. The first checks the signature too. */
int flash_image_check(const uint8_t *file, size_t len, struct format_error *error);
int flash_image_check_size(const uint8_t *file, size_t len, size_t flash_size,
			   struct format_error *error);
/* Whether the board's own firmware does every write: in its own order, and without a restart. */
bool flash_board_burns_itself(const char *board);
/* Refuses an image for another console than that of @board. */
int flash_image_check_board(const uint8_t *file, size_t len, const char *board,
			    struct format_error *error);

/* The length of a plain image without the zeros at the end of its file, in either form. */
size_t flash_image_filled_len(const uint8_t *image, size_t len);

#endif
