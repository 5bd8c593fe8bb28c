// SPDX-License-Identifier: LGPL-2.1-or-later
/* A note's name, from the N64's own character set into UTF-8. */
#include <ctype.h>
#include <stdio.h>

#include "formats/volume/n64/pak.h"

#define GAME_SIZE      4
#define NAME_SIZE      16
#define EXTENSION_SIZE 4

/* From code 0Fh on. */
#define FIRST_LATIN 0x0f
static const char latin[] = " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ!\"#'*+,-./:=?@";

/* These follow, and take three bytes each. */
#define FIRST_KANA (FIRST_LATIN + sizeof(latin) - 1)
#define KANA_SIZE  3
static const char kana[] = "。゛゜ァィゥェォッャュョヲン"
			   "アイウエオカキクケコサシスセソタチツテトナニヌネノ"
			   "ハヒフヘホマミムメモヤユヨラリルレロワ"
			   "ガギグゲゴザジズゼゾダヂヅデドバビブベボパピプペポ";

/* By the last letter of the game's code. */
static const struct {
	const char *letters, *name;
} regions[] = {
	{ "BEN", "America" },
	{ "DFHIPSUXYZ", "Europe" },
	{ "J", "Japan" },
};

/* Games use any byte to tell their notes apart, so one that is no character becomes %XX. */
static char *decode(const uint8_t *codes, size_t len, char *out)
{
	while (len && !codes[len - 1])
		len--;

	for (size_t i = 0; i < len; i++) {
		const size_t code = codes[i];

		if (code >= FIRST_LATIN && code < FIRST_KANA)
			*out++ = latin[code - FIRST_LATIN];
		else if (code >= FIRST_KANA && code - FIRST_KANA < sizeof(kana) / KANA_SIZE)
			out = mempcpy(out, kana + (code - FIRST_KANA) * KANA_SIZE, KANA_SIZE);
		else
			out += snprintf(out, sizeof("%XX"), "%%%02X", codes[i]);
	}
	*out = '\0';

	return out;
}

static void decode_title(const uint8_t *note, char *out)
{
	out = decode(note + PAK_NOTE_NAME, NAME_SIZE, out);
	if (!bytes_be(note + PAK_NOTE_EXTENSION, EXTENSION_SIZE))
		return;

	*out++ = '.';
	decode(note + PAK_NOTE_EXTENSION, EXTENSION_SIZE, out);
}

/* Cheat carts keep a cartridge's EEPROM in a note, under a code that is no text. */
static bool has_game_code(const uint8_t *note)
{
	for (size_t i = 0; i < GAME_SIZE; i++)
		if (note[PAK_NOTE_GAME + i] >= 0x80 || !isalnum(note[PAK_NOTE_GAME + i]))
			return false;

	return true;
}

void pak_note_name(const uint8_t *note, char name[VOLUME_NAME_SIZE])
{
	int len;

	if (has_game_code(note))
		len = snprintf(name, VOLUME_NAME_SIZE, "%.4s-", (const char *)note + PAK_NOTE_GAME);
	else
		len = snprintf(name, VOLUME_NAME_SIZE, "%08X-",
			       bytes_be(note + PAK_NOTE_GAME, GAME_SIZE));
	decode_title(note, name + len);
}

void pak_note_title(const uint8_t *note, char title[VOLUME_TITLE_SIZE])
{
	decode_title(note, title);
}

const char *pak_note_region(const uint8_t *note)
{
	for (size_t i = 0; has_game_code(note) && i < sizeof(regions) / sizeof(regions[0]); i++)
		if (strchr(regions[i].letters, note[PAK_NOTE_GAME + GAME_SIZE - 1]))
			return regions[i].name;

	return NULL;
}
