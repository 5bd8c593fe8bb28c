/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Running console/n64/saves/ on a CD64. */
#ifndef DAEMON_CART_CD64_PROGRAM_H
#define DAEMON_CART_CD64_PROGRAM_H

#include "daemon/cart/n64/saves.h"

/* The BIOS's scratch RAM: the pak's image in its pak menu, and else the place for code. */
#define CD64_SCRATCH 0xa0300000

#define CD64_PAK_MENU "Memory Manager, Up/Download Pak"

/* Whether that RAM holds the image of a pak. */
int cd64_scratch_has_pak(struct cart *cart, bool *has_pak);

extern const struct n64_runner cd64_runner;

#endif
