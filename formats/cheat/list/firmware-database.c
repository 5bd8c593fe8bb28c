// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The database in an image of firmware 2.x, whose layout mlafeldt's xpcrypt worked out:
 *
 *	game:	name, 00h, number of cheats, the cheats
 *	cheat:	name, 00h, number of rows, six bytes for each
 *
 * The games lie between two runs of FFh, at a place that differs from image to image.
 */
#include <stdlib.h>
#include <string.h>

#include "formats/bytes.h"
#include "formats/cheat/list/reader.h"
#include "formats/flash/image.h"

#define BORDER	   "\xff\xff\xff\xff"
#define BORDER_LEN 4

/* Bounds the search: a crafted image could have a long false start at every border. */
#define SEARCH_PASSES 16

/* The bytes 01h to 07h of a name. */
static const char *const abbreviations[] = { "",       "Infinite", "Unlimited", " Lives",
					     "Player", " Energy",  " Time",	"Money" };

struct walk {
	const uint8_t *image;
	size_t len, at;
	size_t rows;
	bool kana; /* was seen in a name, in Shift JIS */

	struct cheat_list *list; /* NULL while the database is sought */
	struct format_error *error;
};

/* Moves past a name and the count behind it. Returns 0 or -EINVAL. */
static int take_head(struct walk *w, const uint8_t **name, size_t *count)
{
	const size_t start = w->at;

	*name = w->image + start;
	for (; w->at < w->len && w->image[w->at]; w->at++) {
		const uint8_t c = w->image[w->at];

		if ((c > 7 && c < ' ') || c == 0x7f || c == 0xff || w->at - start == CHEAT_NAME_MAX)
			return -EINVAL;
		w->kana |= c == 0x83 && w->at - start >= 2 && w->image[w->at - 2] == 0x83;
	}
	if (w->at == start || w->len - w->at < 2)
		return -EINVAL;

	*count = w->image[w->at + 1];
	w->at += 2;

	return 0;
}

static char *expand(const struct walk *w, const uint8_t *name)
{
	char bytes[CHEAT_NAME_MAX * sizeof("Unlimited")] = "", *end = bytes;
	char *text = NULL;
	size_t len;

	for (; *name; name++) {
		if (*name < 8)
			end = stpcpy(end, abbreviations[*name]);
		else
			*end++ = *name;
	}

	if (w->kana)
		text = unicode_from("CP932", bytes, end - bytes, &len);
	if (text)
		return text;

	return unicode_from_western(bytes, end - bytes);
}

static int add_cheat(struct walk *w, const uint8_t *game_name, const uint8_t *cheat_name,
		     size_t count)
{
	char *game = expand(w, game_name), *name = expand(w, cheat_name);
	struct cheat *cheat;
	int err = -ENOMEM;

	if (game && name)
		err = cheat_list_add(w->list, name, game, 0, &cheat, w->error);
	for (size_t i = 0; !err && i < count; i++) {
		struct row row = { 0 };

		row_from_bytes(&row, w->image + w->at + i * ROW_BYTES);
		err = rows_add(&cheat->rows, &row, w->error);
	}
	free(game);
	free(name);

	return err;
}

static int take_game(struct walk *w)
{
	const uint8_t *game, *name;
	size_t cheats, rows;
	int err = 0;

	if (take_head(w, &game, &cheats) || !cheats)
		return -EINVAL;

	for (; !err && cheats; cheats--) {
		if (take_head(w, &name, &rows) || rows * ROW_BYTES > w->len - w->at)
			return -EINVAL;
		if (w->list)
			err = add_cheat(w, game, name, rows);
		w->at += rows * ROW_BYTES;
		w->rows += rows;
	}

	return err;
}

static int take_games(struct walk *w)
{
	int err = 0;

	while (!err && !bytes_match(w->image, w->len, w->at, BORDER))
		err = take_game(w);

	return err;
}

/* The chain of games with the most rows, ready to be walked again. */
static struct walk find_database(const uint8_t *image, size_t len)
{
	struct walk best = { 0 };
	size_t walked = 0;

	for (size_t start = BORDER_LEN; start < len && walked < SEARCH_PASSES * len; start++) {
		struct walk w = { image, len, .at = start };

		if (!bytes_match(image, len, start - BORDER_LEN, BORDER))
			continue;
		if (!take_games(&w) && w.rows > best.rows) {
			best = w;
			best.at = start;
		}
		walked += w.at - start;
	}

	return best;
}

static bool is_plain(const uint8_t *file, size_t len)
{
	return bytes_match(file, len, 0x10, "Sony");
}

/* A text may name Sony just where a firmware does, but it has no zeros. */
bool database_is_image(const uint8_t *file, size_t len)
{
	uint8_t head[0x14];

	if (len < sizeof(head))
		return false;
	if (is_plain(file, len))
		return memchr(file, 0, len);

	flash_image_decrypt(memcpy(head, file, sizeof(head)), sizeof(head));

	return is_plain(head, sizeof(head));
}

int database_read(const uint8_t *file, size_t len, struct cheat_list *list,
		  struct format_error *error)
{
	uint8_t *image = malloc(len);
	struct walk w;
	int err;

	if (!image)
		return -ENOMEM;

	memcpy(image, file, len);
	if (!is_plain(image, len))
		flash_image_decrypt(image, len);
	w = find_database(image, len);
	w.list = list;
	w.error = error;

	list->format = "firmware";
	list->family = FAMILY_XPLORER;
	if (w.rows)
		err = take_games(&w);
	else
		err = format_refuse(error, "Only that of an Xplorer's firmware 2.x is known.",
				    "it is a firmware image with no readable cheat database");
	free(image);

	return err;
}
