/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the program parsers share: a model of the console's RAM that they load the file into. */
#ifndef FORMATS_PROGRAM_RAM_IMAGE_H
#define FORMATS_PROGRAM_RAM_IMAGE_H

#include <stdbool.h>

#include "formats/program/program.h"

#define CPE_MAGIC	"CPE\1"
#define EXE_MAGIC	"PS-X EXE"
#define EXE_HEADER_SIZE 0x800u

#define HINT_COPY_AGAIN "Copy or build it again."

struct ram_image {
	struct program *program;
	struct format_error *error;
	uint8_t *use;	    /* what each byte of RAM is used for */
	uint32_t low, high; /* the offsets between which any is used */
};

/* Returns 0 or -ENOMEM. ram_image_release() follows in both cases. */
int ram_image_init(struct ram_image *image, struct format_error *error);
void ram_image_release(struct ram_image *image);

/* Later data replaces earlier data. The bss is cleared last, so it wins over all data. */
int ram_image_add_data(struct ram_image *image, uint32_t address, const uint8_t *data,
		       uint32_t size);
int ram_image_add_bss(struct ram_image *image, uint32_t address, uint32_t size);

/* Refuses a file of @len bytes that should have @needed. */
int ram_image_refuse_cut_off(struct ram_image *image, size_t len, uint64_t needed);

/* Checks that the program can start, and hands it to the caller. */
int ram_image_finish(struct ram_image *image, struct program **out);

/* The parsers. Each is given a file that starts with its magic. */
int program_load_exe(struct ram_image *image, const uint8_t *file, size_t len);
int program_load_elf(struct ram_image *image, const uint8_t *file, size_t len);
int program_load_cpe(struct ram_image *image, const uint8_t *file, size_t len);

/*
 * If the @len bytes at @address start with the PS-X EXE header of what follows them, takes the
 * stack from it and returns true.
 */
bool program_take_exe_header(struct ram_image *image, uint32_t address, const uint8_t *bytes,
			     size_t len);

#endif
