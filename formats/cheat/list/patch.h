/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Some emulators keep a cheat as an address, a size and a value. This makes rows of it. */
#ifndef FORMATS_CHEAT_LIST_PATCH_H
#define FORMATS_CHEAT_LIST_PATCH_H

#include "formats/cheat/list/reader.h"

struct patch {
	/* One of write, slide, add, subtract, set bits, clear bits, copy and CODE_IF. */
	struct code code;
	bool big_endian;
	bool saturn;
	uint32_t line;
};

/*
 * Adds the rows that do the same to @cheat, and sets its family. If there are none, that becomes
 * the cheat's fault. Returns 0 or -ENOMEM.
 */
int patch_add(struct cheat *cheat, const struct patch *patch);

/* Gives @cheat the fault that it does @what, which no code can. Returns 0 or -ENOMEM. */
int patch_refuse(struct cheat *cheat, uint32_t line, const char *what);

#endif
