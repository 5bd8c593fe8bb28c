/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The Xplorer's ciphers for codes. A row names its key in the low three bits of its second digit.
 * The rows of a block are data, and have the key that their header names if it is encrypted itself.
 */
#ifndef FORMATS_CHEAT_CIPHER_H
#define FORMATS_CHEAT_CIPHER_H

#include "formats/cheat/row.h"

#define CIPHER_FIRST_KEY 4
#define CIPHER_LAST_KEY	 7

/* Type 6 has a breakpoint's address, kind and mask before its payload. */
#define BREAKPOINT_BYTES 10

/* What a decrypted header row says about the payload rows behind it. */
struct block {
	uint32_t len;  /* of the payload, in bytes */
	uint32_t rows; /* type A: all that follow, of @left */
	unsigned int key;
};

/* All zeros for a row that has no payload. */
struct block cipher_block(const struct row *header, uint32_t left);

/* The key that the row names, or 0 if it has none or its type cannot have one. */
unsigned int cipher_key(const struct row *row);

/* Both take the rows of one cheat, and skip rows with blanks and types without a known key. */
void cipher_decrypt(struct rows *rows);
void cipher_encrypt(struct rows *rows, unsigned int key);

#endif
