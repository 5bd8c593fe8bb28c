// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The database in a firmware image. Every maker has a chain of games, which ends in bytes of FFh:
 *
 *	game:	name, 00h, number of cheats, the cheats
 *	cheat:	name, 00h, number of rows, the rows
 *
 * They differ in where it lies, how the numbers and rows are stored, and which bytes of a name
 * stand for words. The facts are from mlafeldt/xpcrypt, MeganGrass/gameshark and
 * TheRealNextria/PS1CheatRomEditor, and the Xplorer64's from its firmware's code.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/bytes.h"
#include "formats/cheat/list/reader.h"
#include "formats/flash/firmware.h"
#include "formats/flash/image.h"
#include "formats/unicode.h"

#define BORDER	   "\xff\xff\xff\xff"
#define BORDER_LEN 4

/* Bounds the search: a crafted image could have a long false start at every border. */
#define SEARCH_PASSES 16

/* Where the BIOS looks for "Licensed by Sony": for the entry after the boot, or for that before. */
#define SONY_POST_BOOT 0x10
#define SONY_PRE_BOOT  0x90

/* An FX has a pointer to its support module, and that has one to the packed database. */
#define FX_OFFSET_BITS 0xffffff
#define FX_HEADER_SIZE 8
#define FX_MAX_SIZE    (2u << 20)

#define GAMESHARK_1_START "--- New Game ---"
#define GAMESHARK_1_ROW	  8

/* The chain of a GameShark 2 or 3 begins this far into a 4 KB page, behind the number of games. */
#define GAMESHARK_2_PAGE   0x1000
#define GAMESHARK_2_OFFSET 4
#define GAMESHARK_2_ON	   0x80

/* The firmware reads this much. Its chain ends at one byte of FFh or 00h. */
#define XPLORER64_START	   0x30000
#define XPLORER64_END	   0x3e000
#define XPLORER64_ROW_BITS 0x7f

#define WORD_MAX sizeof("Unlimited ")

struct walk;

/* What stands behind a name. */
struct head {
	const uint8_t *name;
	size_t count;
	bool off;
};

struct layout {
	enum family family;
	const char *words[UINT8_MAX + 1]; /* that single bytes of a name stand for */
	bool (*begins_at)(const uint8_t *image, size_t len, size_t start);
	/* Moves past the numbers behind a name. Returns 0 or -EINVAL. */
	int (*take_numbers)(struct walk *w, bool is_cheat, struct head *head);
	size_t row_size;
	void (*read_row)(struct row *row, const uint8_t *bytes);
	bool counts_games; /* in the two bytes before the chain, high byte first */
};

struct walk {
	const struct layout *layout;
	const uint8_t *image;
	size_t len, at;
	size_t rows;
	bool kana; /* was seen in a name, in Shift JIS */

	struct cheat_list *list; /* NULL while the database is sought */
	struct format_error *error;
};

static bool xplorer_begins_at(const uint8_t *image, size_t len, size_t start)
{
	return bytes_match(image, len, start - BORDER_LEN, BORDER);
}

static int take_count(struct walk *w, bool is_cheat, struct head *head)
{
	if (w->at == w->len)
		return -EINVAL;

	head->count = w->image[w->at++];
	if (is_cheat && w->layout->family == FAMILY_GAMESHARK) {
		head->off = !(head->count & GAMESHARK_2_ON);
		head->count &= ~GAMESHARK_2_ON;
	}
	if (is_cheat && w->layout->family == FAMILY_XPLORER64)
		head->count &= XPLORER64_ROW_BITS;

	return 0;
}

static bool gameshark_1_begins_at(const uint8_t *image, size_t len, size_t start)
{
	return bytes_match(image, len, start, GAMESHARK_1_START);
}

/* The count and the switch are digits, and the rows are aligned. */
static int take_digits(struct walk *w, bool is_cheat, struct head *head)
{
	const uint8_t *digits = w->image + w->at;

	if (w->len - w->at < 2 || digits[0] < '0' || (digits[1] != '0' && digits[1] != '1'))
		return -EINVAL;

	head->count = digits[0] - '0';
	head->off = digits[1] == '0';
	w->at += 2;
	if (is_cheat && head->count)
		w->at = MIN(roundup(w->at, 4), w->len);

	return 0;
}

/* This firmware's type C is no master code. It tests the upper half of a word, as a D0 would. */
static void read_gameshark_1_row(struct row *row, const uint8_t *bytes)
{
	row->word = bytes_le32(bytes);
	row->value = bytes_le(bytes + 4, 2);
	if (row_type(row) == 0xc)
		row->word = 0xd0000002 | (row->word & 0x0ffffffc);
}

static bool gameshark_2_begins_at(const uint8_t *image, size_t len, size_t start)
{
	return start % GAMESHARK_2_PAGE == GAMESHARK_2_OFFSET && start < len &&
	       (image[start - 2] || image[start - 1]);
}

/* clang-format off */
static const struct layout layouts[] = {
	{
		.family = FAMILY_XPLORER,
		.words = { [1] = "Infinite", "Unlimited", " Lives", "Player", " Energy", " Time",
			   "Money" },
		.begins_at = xplorer_begins_at,
		.take_numbers = take_count,
		.row_size = ROW_BYTES,
		.read_row = row_from_bytes,
	}, {
		.family = FAMILY_GAMESHARK,
		.words = { [0xf9] = "MISSILES ", "MAXIMUM ", "UNLIMITED ", "HAVE ", "TEAM ",
			   "HEALTH ", "INFINITE " },
		.begins_at = gameshark_1_begins_at,
		.take_numbers = take_digits,
		.row_size = GAMESHARK_1_ROW,
		.read_row = read_gameshark_1_row,
	}, {
		.family = FAMILY_GAMESHARK,
		.words = { [0x9c] = "Triangle ", [0x9e] = "Square ",
			   [0xf6] = "Keys ", "Have ", "Lives ", "Energy ", "Level ", "Special ",
			   "Unlimited ", "Ammo ", "Always ", "Infinite " },
		.begins_at = gameshark_2_begins_at,
		.take_numbers = take_count,
		.row_size = ROW_BYTES,
		.read_row = row_from_bytes,
		.counts_games = true,
	},
};

static const struct layout xplorer64_layout = {
	.family = FAMILY_XPLORER64,
	.words = { [0xf7] = "Have ", "Lives", "Energy", "Health", "Activate ", "Unlimited ",
		   "Player", "Always ", "Infinite " },
	.take_numbers = take_count,
	.row_size = ROW_BYTES,
	.read_row = row_from_bytes,
};
/* clang-format on */

#define XPLORER_LAYOUT (&layouts[0])

/* Moves past a name and the numbers behind it. Returns 0 or -EINVAL. */
static int take_head(struct walk *w, bool is_cheat, struct head *head)
{
	const size_t start = w->at;

	*head = (struct head){ .name = w->image + start };
	for (; w->at < w->len && w->image[w->at]; w->at++) {
		const uint8_t c = w->image[w->at];

		if (w->at - start == CHEAT_NAME_MAX)
			return -EINVAL;
		if (!w->layout->words[c] && (c < ' ' || c == 0x7f || c == 0xff))
			return -EINVAL;
		w->kana |= c == 0x83 && w->at - start >= 2 && w->image[w->at - 2] == 0x83;
	}
	if ((w->at == start && !is_cheat) || w->at == w->len)
		return -EINVAL;

	w->at++;

	return w->layout->take_numbers(w, is_cheat, head);
}

static char *expand(const struct walk *w, const uint8_t *name)
{
	char bytes[CHEAT_NAME_MAX * WORD_MAX] = "", *end = bytes;
	char *text = NULL;
	size_t len;

	for (; *name; name++) {
		if (w->layout->words[*name])
			end = stpcpy(end, w->layout->words[*name]);
		else
			*end++ = *name;
	}

	if (w->kana)
		text = unicode_from("CP932", bytes, end - bytes, &len);
	if (!text)
		text = unicode_from_western(bytes, end - bytes);
	if (text)
		unicode_make_plain(text);

	return text;
}

static int add_cheat(struct walk *w, const struct head *game_head, const struct head *head)
{
	char *game = expand(w, game_head->name), *name = expand(w, head->name);
	struct cheat *cheat;
	int err = -ENOMEM;

	if (game && name)
		err = cheat_list_add(w->list, name, game, 0, &cheat, w->error);
	if (!err)
		cheat->off_by_default = head->off;
	for (size_t i = 0; !err && i < head->count; i++) {
		struct row row = { 0 };

		w->layout->read_row(&row, w->image + w->at + i * w->layout->row_size);
		err = rows_add(&cheat->rows, &row, w->error);
	}
	free(game);
	free(name);

	return err;
}

static int take_game(struct walk *w)
{
	struct head game, cheat;
	int err = take_head(w, false, &game);

	for (size_t i = 0; !err && i < game.count; i++) {
		if (take_head(w, true, &cheat) ||
		    cheat.count * w->layout->row_size > w->len - w->at)
			return -EINVAL;
		if (w->list)
			err = add_cheat(w, &game, &cheat);
		w->at += cheat.count * w->layout->row_size;
		w->rows += cheat.count;
	}

	return err;
}

static int take_games(struct walk *w)
{
	size_t left = SIZE_MAX;
	int err = 0;

	if (w->layout->counts_games)
		left = bytes_be(w->image + w->at - 2, 2);
	for (; !err && left && !bytes_match(w->image, w->len, w->at, BORDER); left--)
		err = take_game(w);

	return err;
}

/* Walks from where @start stands, and keeps it as @best if it has more rows. Returns how far. */
static size_t try_chain(const struct walk *start, struct walk *best)
{
	struct walk w = *start;

	if (!take_games(&w) && w.rows > best->rows) {
		*best = w;
		best->at = start->at;
	}

	return w.at - start->at;
}

static void find_chain(const struct layout *layout, const uint8_t *image, size_t len,
		       struct walk *best)
{
	struct walk w = { layout, image, len, .at = BORDER_LEN };

	for (size_t walked = 0; w.at < len && walked < SEARCH_PASSES * len; w.at++)
		if (layout->begins_at(image, len, w.at))
			walked += try_chain(&w, best);
}

/* Moves *@offset to where the pointer there leads. Returns false if that is outside the image. */
static bool follow(const uint8_t *image, size_t len, size_t *offset)
{
	if (*offset + 4 > len)
		return false;

	*offset = bytes_le32(image + *offset) & FX_OFFSET_BITS;

	return *offset + FX_HEADER_SIZE <= len;
}

/* Leaves *@chain NULL if the image has no packed database. Returns 0 or -ENOMEM. */
static int unpack_fx(const uint8_t *image, size_t len, uint8_t **chain, uint32_t *chain_len)
{
	size_t at = FLASH_BANNER_POINTER_AT;
	int err;

	if (!follow(image, len, &at))
		return 0;
	at += FLASH_DATABASE_POINTER_AT;
	if (!follow(image, len, &at))
		return 0;

	*chain_len = bytes_le32(image + at + 4);
	if (!*chain_len || *chain_len > FX_MAX_SIZE)
		return 0;

	*chain = malloc(*chain_len);
	if (!*chain)
		return -ENOMEM;

	/* The firmware ignores the packed size too: the stream has an end code. */
	at += FX_HEADER_SIZE;
	err = lzw_unpack(image + at, len - at, *chain, *chain_len);
	if (err) {
		free(*chain);
		*chain = NULL;
	}

	if (err == -ENOMEM)
		return err;
	return 0;
}

static bool is_plain(const uint8_t *file, size_t len)
{
	return bytes_match(file, len, SONY_POST_BOOT, "Sony") ||
	       bytes_match(file, len, SONY_PRE_BOOT, "Sony");
}

static bool is_xplorer64(const uint8_t *file, size_t len)
{
	struct format_error ignored;

	return !flash_image_check_board(file, len, "xplorer64", &ignored);
}

/* A text may name Sony just where a firmware does, but it has no zeros. */
bool database_is_image(const uint8_t *file, size_t len)
{
	uint8_t head[SONY_PRE_BOOT + sizeof("Sony")];
	const size_t head_len = MIN(len, sizeof(head));

	if (!len)
		return false;
	if (is_plain(file, len) || is_xplorer64(file, len))
		return memchr(file, 0, len);

	flash_image_decrypt(memcpy(head, file, head_len), head_len);

	return is_plain(head, head_len);
}

static int read_image(const uint8_t *image, size_t len, struct cheat_list *list,
		      struct format_error *error)
{
	struct walk best = { 0 };
	uint8_t *chain = NULL;
	uint32_t chain_len;
	int err = unpack_fx(image, len, &chain, &chain_len);

	if (err)
		return err;

	if (chain)
		try_chain(&(struct walk){ XPLORER_LAYOUT, chain, .len = chain_len }, &best);
	for (size_t i = 0; i < sizeof(layouts) / sizeof(*layouts); i++)
		find_chain(&layouts[i], image, len, &best);

	if (best.rows) {
		best.list = list;
		best.error = error;
		list->family = best.layout->family;
		err = take_games(&best);
	} else {
		err = format_refuse(
			error, "Those of an Xplorer 2.x, Pro or FX and of a GameShark are known.",
			"it is a firmware image with no readable cheat database");
	}
	free(chain);

	return err;
}

static int read_xplorer64(const uint8_t *image, size_t len, struct cheat_list *list,
			  struct format_error *error)
{
	struct walk w = { &xplorer64_layout, image,	   XPLORER64_END,
			  XPLORER64_START,   .list = list, .error = error };
	int err = flash_image_check(image, len, error);

	if (err)
		return err;

	list->family = FAMILY_XPLORER64;
	while (!err && w.at < w.len && image[w.at] && image[w.at] != 0xff)
		err = take_game(&w);
	if (err == -EINVAL)
		return format_refuse(error,
				     "Read the flash again, or get another copy of the image.",
				     "its cheat database is damaged at offset %05zXh", w.at);
	if (!err && !list->count)
		return format_refuse(error, "Give an image that holds cheats.",
				     "its cheat database is empty");

	return err;
}

int database_read(const uint8_t *file, size_t len, struct cheat_list *list,
		  struct format_error *error)
{
	uint8_t *image = malloc(len);
	int err;

	if (!image)
		return -ENOMEM;

	memcpy(image, file, len);
	list->format = CHEAT_FORMAT_FIRMWARE;
	if (is_xplorer64(image, len)) {
		flash_image_make_plain(image, len);
		err = read_xplorer64(image, len, list, error);
	} else {
		if (!is_plain(image, len))
			flash_image_decrypt(image, len);
		err = read_image(image, len, list, error);
	}
	free(image);

	return err;
}
