// SPDX-License-Identifier: LGPL-2.1-or-later
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

#include "formats/array.h"
#include "formats/cheat/list/reader.h"
#include "formats/unicode.h"

char *cheat_trim(char *text)
{
	size_t len;

	text += strspn(text, " \n");
	for (len = strlen(text); len && strchr(" \n", text[len - 1]); len--)
		text[len - 1] = 0;

	return text;
}

char *cheat_take_line(char **text)
{
	char *line = strsep(text, "\n");

	if (line)
		return cheat_trim(line);

	return NULL;
}

bool cheat_has_line(const char *text, bool (*test)(const char *line))
{
	for (; text; text = strchr(text, '\n')) {
		text += strspn(text, " \n");
		if (test(text))
			return true;
	}

	return false;
}

/* The length of the space or the control character at @at, or 0. */
static size_t space_at(const char *at)
{
	const uint8_t *bytes = (const uint8_t *)at;

	if (bytes[0] == 0xc2 && bytes[1] >= 0x80 && bytes[1] < 0xa0)
		return 2;

	if (bytes[0] && (bytes[0] <= ' ' || bytes[0] == 0x7f))
		return 1;
	return 0;
}

int cheat_base_of(const char *text)
{
	if (!strncasecmp(text, "0x", 2))
		return 16;
	return 10;
}

void cheat_clean_name(char clean[CHEAT_NAME_MAX + 1], const char *name)
{
	size_t len = 0;

	while (*name && len < CHEAT_NAME_MAX) {
		const size_t space = space_at(name);

		if (!space)
			clean[len++] = *name;
		else if (len && clean[len - 1] != ' ')
			clean[len++] = ' ';
		name += MAX(space, 1);
	}
	for (; len && (*name & 0xc0) == 0x80; len--)
		name--;
	if (len && clean[len - 1] == ' ')
		len--;
	clean[len] = 0;
}

static char *copy_name(const char *name)
{
	char clean[CHEAT_NAME_MAX + 1];

	cheat_clean_name(clean, name);

	return strdup(clean);
}

void cheat_list_pass_over(struct cheat_list *list, const char *line, uint32_t number)
{
	if (!*line || cheat_is_comment(line))
		return;

	if (!list->unread_count++)
		list->first_unread = number;
}

int cheat_list_add(struct cheat_list *list, const char *name, const char *game, uint32_t line,
		   struct cheat **cheat, struct format_error *error)
{
	struct cheat *at;

	if (list->hints.is_cancelled && list->hints.is_cancelled())
		return -EINTR;
	if (list->count == CHEAT_LIST_MAX_CHEATS)
		return format_refuse(error, "Split it.", "it has more than the limit of %d cheats",
				     CHEAT_LIST_MAX_CHEATS);

	at = array_make_room(list->at, sizeof(*at), list->count, &list->room);
	if (!at)
		return -ENOMEM;

	list->at = at;
	*cheat = &list->at[list->count++];
	**cheat = (struct cheat){ copy_name(name), NULL, line, .max = UINT32_MAX };
	if (game)
		(*cheat)->game = copy_name(game);

	if (!(*cheat)->name || (game && !(*cheat)->game))
		return -ENOMEM;

	return 0;
}

int cheat_note_fault(struct cheat *cheat, int err, const struct format_error *fault)
{
	if (err != -EINVAL)
		return err;
	if (cheat->fault)
		return 0;

	cheat->fault = malloc(sizeof(*fault));
	if (!cheat->fault)
		return -ENOMEM;
	*cheat->fault = *fault;

	return 0;
}

/* The first whose test passes reads the text. The last takes any. */
static const struct text_format {
	const char *name;
	bool (*is_list)(const char *text);
	int (*read)(char *text, struct cheat_list *list, struct format_error *error);
} text_formats[] = {
	{ "retroarch", retroarch_is_list, retroarch_read },
	{ "duckstation", duckstation_is_list, duckstation_read },
	{ "cwcheat", cwcheat_is_list, cwcheat_read },
	{ "mednafen", mednafen_is_list, mednafen_read },
	{ "text", NULL, plain_read },
};

static const struct text_format *format_of(const char *text)
{
	const struct text_format *format = text_formats;

	while (format->is_list && !format->is_list(text))
		format++;

	return format;
}

bool cheat_is_other_format(const char *text)
{
	return format_of(text)->is_list != NULL;
}

static int read_text(const uint8_t *file, size_t len, struct cheat_list *list,
		     struct format_error *error)
{
	const struct text_format *format;
	char *text;
	int err = unicode_from_file(file, len, &text);

	if (err == -EINVAL)
		return format_refuse(error,
				     "Save the list as plain text, and unpack it if it is packed.",
				     "it is neither text nor a cart's firmware");
	if (err)
		return err;

	format = format_of(text);
	list->format = format->name;
	err = format->read(text, list, error);
	free(text);

	return err;
}

int cheat_list_parse(const uint8_t *file, size_t len, const struct cheat_hints *hints,
		     struct cheat_list *list, struct format_error *error)
{
	int err;

	*list = (struct cheat_list){ 0 };
	if (hints)
		list->hints = *hints;
	if (len > CHEAT_LIST_MAX_SIZE)
		return format_refuse(error, "Split it.", "it is over the limit of %u MB",
				     CHEAT_LIST_MAX_SIZE >> 20);

	if (database_is_image(file, len))
		err = database_read(file, len, list, error);
	else
		err = read_text(file, len, list, error);
	if (!err)
		err = cheat_list_settle_families(list);
	if (err)
		cheat_list_free(list);

	return err;
}

void cheat_list_free(struct cheat_list *list)
{
	for (size_t i = 0; i < list->count; i++) {
		struct cheat *cheat = &list->at[i];

		while (cheat->options) {
			struct cheat_option *option = cheat->options;

			cheat->options = option->next;
			free(option);
		}
		free(cheat->name);
		free(cheat->game);
		free(cheat->fault);
		rows_free(&cheat->rows);
	}
	free(list->at);
	*list = (struct cheat_list){ 0 };
}

int cheat_decode(const struct cheat *cheat, struct codes *codes, struct format_error *error)
{
	if (!cheat->fault)
		return codes_decode(&cheat->rows, cheat->family, codes, error);

	*error = *cheat->fault;

	return -EINVAL;
}

bool cheat_is_off_by_default(const struct cheat *cheat, const struct codes *codes)
{
	for (uint32_t i = 0; i < codes->count; i++)
		if (codes->at[i].off_by_default)
			return true;

	return cheat->off_by_default;
}
