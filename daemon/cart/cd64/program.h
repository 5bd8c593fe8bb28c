/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Running console/n64/saves/ on a CD64. */
#ifndef DAEMON_CART_CD64_PROGRAM_H
#define DAEMON_CART_CD64_PROGRAM_H

#include "console/n64/saves/protocol.h"
#include "daemon/cart/save-memory.h"

/* The BIOS's scratch RAM: the pak's image in its pak menu, and else the place for code. */
#define CD64_SCRATCH 0xa0300000

#define CD64_PAK_MENU "Memory Manager, Up/Download Pak"

/* Whether that RAM holds the image of a pak. */
int cd64_scratch_has_pak(struct cart *cart, bool *has_pak);

/* The error for a save memory that does not answer. */
int cd64_fail_absent(struct cart *cart, const struct save_memory *memory);

/*
 * One turn of an operation on @memory, as those of struct save_memory are. A probe sets
 * access->layout.size.
 */
int cd64_program_step(struct cart *cart, enum saves_operation operation, enum saves_memory memory,
		      struct save_access *access);

#endif
