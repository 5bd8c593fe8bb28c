/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A recorded conversation is a text file with a message on each line:
 *
 *	@ SPEC				first: the simulated cart
 *	# comment
 *	> TYPE WORD... ; BYTES...	from the client
 *	< TYPE WORD... ; BYTES...	from the daemon
 *
 * Numbers are hex. Bytes are "text" with its NUL, a run of digits, or ff*COUNT. What the daemon
 * says may grow: by further words, items and events. Where it is no promise to the bit, a word is
 * * (any) or +BITS (at least those), and the bytes end in ... (any, or none).
 */
#ifndef TESTS_RELEASE_LINE_H
#define TESTS_RELEASE_LINE_H

#include "protocol/message.h"

#include <stdio.h>

struct line {
	bool from_client;
	struct message m;
	unsigned int count;		  /* of the words that are compared */
	uint32_t free[MESSAGE_MAX_WORDS]; /* the bits of each that are not */
	unsigned int texts;		  /* for printing: the bytes begin with so many */
	bool open_end;
};

/* The bytes last until the next call. */
void line_parse(struct line *line, char *text);
void line_print(const struct line *line, FILE *to);
bool line_matches(const struct line *line, const struct message *m);

/* Starts a daemon whose SPEC can name the files "card", which is empty, and "flash", blank. */
void start_cart(const char *spec);

#endif
