/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A save's name in the name of a file. A raw save has it nowhere else, and a game needs it. */
#ifndef FORMATS_CARD_SAVE_NAME_H
#define FORMATS_CARD_SAVE_NAME_H

#include "formats/card/save.h"

/* Each byte may take three, and then there is the NUL. */
#define SAVE_STEM_SIZE (3 * SAVE_NAME_MAX + 1)

enum save_name_trust {
	SAVE_NAME_SURE,	    /* it is a product code, and what a game may add to that */
	SAVE_NAME_DOUBTFUL, /* it fits, but need not be the game's */
	SAVE_NAME_UNKNOWN,  /* nothing fits, and the name is "?" */
};

/* Finds the name in @file_name, such as "Castlevania (USA)-BASLUS-00067DRAX01.srm". */
enum save_name_trust save_name_from_file(const char *file_name, char name[SAVE_NAME_MAX + 1]);

/*
 * The reverse, without a suffix. Bytes that are unsafe in a path or a shell become %XX, so @stem
 * has room for three times the name.
 */
void save_name_to_file(const char *name, char *stem);

#endif
