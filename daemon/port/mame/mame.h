/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A PlayStation with an Xplorer in an unmodified MAME. docs/reference/mame.md is its manual. */
#ifndef DAEMON_PORT_MAME_MAME_H
#define DAEMON_PORT_MAME_MAME_H

#include "daemon/port/backend.h"

#include <limits.h>
#include <sys/types.h>

#define MAME_MACHINE "psu" /* the American PlayStation */

#define MAME_BIOS_SIZE	KIB(512)
#define MAME_FLASH_SIZE KIB(512)
#define MAME_SLOTS	2

struct mame_image {
	uint8_t bytes[MAX(MAME_BIOS_SIZE, MAME_FLASH_SIZE)];
	size_t size; /* 0 until it is named */
};

/* What the user asked for. */
struct mame_config {
	char program[PATH_MAX];
	struct mame_image bios, rom;
	char cards[MAME_SLOTS][PATH_MAX]; /* absolute, or empty for an empty slot */
	uint32_t access_ns;
	bool switch_on;
	bool window;
};

/* A running MAME, and the pipes to its script. */
struct mame_process {
	pid_t pid;
	FILE *to_script;
	int from_script;
};

/* config.c. Fills in @config, and reads the files that it names. */
int mame_read_config(struct port *port, const char *keys, struct mame_config *config,
		     struct fault *fault);

/* images.c */
int mame_read_bios(const char *path, struct mame_image *image, struct fault *fault);
int mame_read_rom(const char *path, struct mame_image *image, struct fault *fault);
/* Makes sure that MAME can use the card file at @path, and gives its absolute path. */
int mame_check_card(const char *path, char absolute[PATH_MAX], struct fault *fault);

/* process.c. On success mame_start() has heard the script's greeting. */
int mame_find(char program[PATH_MAX], struct fault *fault);
int mame_start(const struct mame_config *config, struct mame_process *process, struct fault *fault);
/* Reads exactly @len bytes of the script's. Returns 0 or minus an errno. */
int mame_receive(struct mame_process *process, void *buf, size_t len);
void mame_stop(struct mame_process *process);

/* folder.c: a new folder with what MAME reads at its start. @roms is `mame -listroms`. */
int mame_make_folder(const struct mame_config *config, FILE *roms, char folder[PATH_MAX],
		     struct fault *fault);
void mame_remove_folder(const char *folder);

#endif
