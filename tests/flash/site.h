/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A cart whose flash is known to the byte, an image for it, and a client that writes it. */
#ifndef TESTS_FLASH_SITE_H
#define TESTS_FLASH_SITE_H

#include "tests/support/turns.h"

#include "formats/flash/plan.h"

struct site {
	struct rig rig;
	struct client client;
	uint32_t size, len; /* of the flash, and of the image */
	uint8_t old[FLASH_MAX_SIZE], new[FLASH_MAX_SIZE];
};

/* The flash is a signed header and blank behind it. The image is the same, and as long. */
__attribute__((format(printf, 2, 3))) void site_open(struct site *s, const char *spec, ...);
void site_close(struct site *s);

/* For a client that has gone or vanished. */
void site_new_client(struct site *s);

/* Gives @len bytes at @offset random values in the flash, the image, or both; a seed of 0 none. */
void site_plant(struct site *s, uint32_t offset, uint32_t len, uint32_t old_seed,
		uint32_t new_seed);

/* Makes an image of @len bytes that differs in a page of every phase, and in its header. */
void site_plant_update(struct site *s, uint32_t len, uint32_t page);

/* Each is what the library asks for, under the lock. The reply stays in *@info. */
int site_ask(struct site *s, enum message_type type);
int site_detect(struct site *s, struct message *info);
int site_read(struct site *s, uint8_t *buf);
int site_write(struct site *s, const uint8_t *image);

/* Whether the chips' cells are @bytes, all s->size of them. */
bool site_holds(const struct site *s, const uint8_t *bytes);
uint64_t site_writes(const struct site *s);

#endif
