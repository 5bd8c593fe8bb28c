/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A console whose RAM is known to the byte, and one client that forces the helper. */
#ifndef TESTS_SUPPORT_SCENE_H
#define TESTS_SUPPORT_SCENE_H

#include "tests/support/turns.h"

#include "console/layout.h"

#define RAM 0x80000000

struct scene {
	struct rig rig;
	struct client client;
	uint8_t *model; /* what RAM should hold */
};

/* The RAM that the helper borrows is filled with random bytes, so that a loss shows. */
__attribute__((format(printf, 2, 3))) void scene_open(struct scene *s, const char *spec, ...);
void scene_close(struct scene *s);

/* Changes RAM and model, without the cable. */
void scene_plant(struct scene *s, uint32_t address, const void *bytes, uint32_t len);

/* Takes RAM as it is for the model. */
void scene_adopt(struct scene *s, uint32_t address, uint32_t len);

/* Both go through @client, and fail the test unless the bytes are right. */
void scene_write(struct scene *s, struct client *client, uint32_t address, const void *bytes,
		 uint32_t len);
void scene_read(struct scene *s, struct client *client, uint32_t address, uint32_t len);

/* RAM is as the model, but for the frame counter, and the firmware has seen no nonsense. */
void scene_check(struct scene *s);

/*
 * Kills the daemon after so many accesses of @work. The client then asks its successor for `auto`.
 */
void scene_kill_during(struct scene *s, uint64_t accesses, int (*work)(struct rig *rig));

/* Whether the console runs on. If it needs a reset, the borrowed RAM is taken as it is. */
bool scene_resume_after_cut(struct scene *s);

/* How often the firmware has called the helper, as far back as the simulator's log goes. */
unsigned int scene_helper_starts(struct scene *s);

/* Stretches of random bytes, runs and repeats, as a program has them. */
void fill_mixed(uint8_t *bytes, uint32_t len, uint32_t seed);

#endif
