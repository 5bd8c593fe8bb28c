/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The N64's two families of codes. codes_decode() and codes_encode() pass them on to here. */
#ifndef FORMATS_CHEAT_N64_H
#define FORMATS_CHEAT_N64_H

#include "formats/cheat/code.h"

static inline bool family_is_n64(enum family family)
{
	return family == FAMILY_XPLORER64 || family == FAMILY_GAMESHARK64;
}

/* Takes the rows of one cheat of an Xplorer64. Rows with blanks stay as they are. */
void n64_decrypt(struct rows *rows);

/* Reads the code that begins at decrypted row @at. Returns NULL, or what is wrong with it. */
const char *n64_read_code(enum family family, const struct rows *rows, uint32_t at,
			  struct code *code);

/* From one of the two families to the other. Returns as codes_encode() does. */
int n64_encode(const struct codes *codes, enum family family, struct rows *rows,
	       struct format_error *error);

#endif
