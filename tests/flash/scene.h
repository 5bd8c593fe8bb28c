/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A cart whose flash is known to the byte, an image for it, and a client that writes it. */
#ifndef TESTS_FLASH_SCENE_H
#define TESTS_FLASH_SCENE_H

#include "tests/support/turns.h"

#include "formats/flash-plan.h"

struct scene {
	struct rig rig;
	struct client client;
	uint32_t size, len; /* of the flash, and of the image */
	uint8_t old[FLASH_MAX_SIZE], new[FLASH_MAX_SIZE];
};

/* The flash is a signed header and blank behind it. The image is the same, and as long. */
__attribute__((format(printf, 2, 3))) void scene_open(struct scene *s, const char *spec, ...);
void scene_close(struct scene *s);

/* For a client that has gone or vanished. */
void scene_new_client(struct scene *s);

/* Gives @len bytes at @offset random values in the flash, the image, or both; a seed of 0 none. */
void scene_plant(struct scene *s, uint32_t offset, uint32_t len, uint32_t old_seed,
		 uint32_t new_seed);

/* Makes an image of @len bytes that differs in a page of every phase, and in its header. */
void scene_plant_update(struct scene *s, uint32_t len, uint32_t page);

/* Each is what the library asks for, under the lock. The reply stays in *@info. */
int scene_ask(struct scene *s, enum message_type type);
int scene_survey(struct scene *s, struct message *info);
int scene_read(struct scene *s, uint8_t *buf);
int scene_write(struct scene *s, const uint8_t *image);

/* Whether the chips' cells are @bytes, all s->size of them. */
bool scene_holds(const struct scene *s, const uint8_t *bytes);
uint64_t scene_writes(const struct scene *s);

#endif
