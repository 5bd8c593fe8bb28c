// SPDX-License-Identifier: LGPL-2.1-or-later
#include <stdlib.h>
#include <string.h>

#include "formats/cheat/array.h"
#include "formats/cheat/list/reader.h"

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

/* On one line, with single spaces, and cut between two characters. */
static char *copy_name(const char *name)
{
	char copy[CHEAT_NAME_MAX + 1];
	size_t len = 0;

	for (name += strspn(name, " \n"); *name && len < CHEAT_NAME_MAX; len++) {
		const size_t spaces = strspn(name, " \n");

		copy[len] = spaces ? ' ' : *name;
		name += spaces ? spaces : 1;
	}
	for (; len && (*name & 0xc0) == 0x80; len--)
		name--;
	copy[len] = 0;

	return strdup(cheat_trim(copy));
}

int cheat_list_add(struct cheat_list *list, const char *name, const char *game, uint32_t line,
		   struct cheat **cheat, struct format_error *error)
{
	struct cheat *at;

	if (list->count == CHEAT_LIST_MAX_CHEATS)
		return format_refuse(error, "Split it.", "it has more than the limit of %d cheats",
				     CHEAT_LIST_MAX_CHEATS);

	at = array_make_room(list->at, sizeof(*at), list->count, &list->room);
	if (!at)
		return -ENOMEM;

	list->at = at;
	*cheat = &list->at[list->count++];
	**cheat = (struct cheat){ copy_name(name), game ? copy_name(game) : NULL, line,
				  .max = UINT32_MAX };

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

static int read_text(const uint8_t *file, size_t len, struct cheat_list *list,
		     struct format_error *error)
{
	char *text;
	int err = unicode_from_file(file, len, &text, error);

	if (err)
		return err;

	if (retroarch_is_list(text))
		err = retroarch_read(text, list, error);
	else if (duckstation_is_list(text))
		err = duckstation_read(text, list, error);
	else
		err = plain_read(text, list, error);
	free(text);

	return err;
}

int cheat_list_parse(const uint8_t *file, size_t len, struct cheat_list *list,
		     struct format_error *error)
{
	int err;

	*list = (struct cheat_list){ 0 };
	if (len > CHEAT_LIST_MAX_SIZE)
		return format_refuse(error, "Split it.", "it is over the limit of %u MB",
				     CHEAT_LIST_MAX_SIZE >> 20);

	if (database_is_image(file, len))
		err = database_read(file, len, list, error);
	else
		err = read_text(file, len, list, error);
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

int cheat_decode(const struct cheat *cheat, enum family family, struct codes *codes,
		 struct format_error *error)
{
	if (!cheat->fault)
		return codes_decode(&cheat->rows, family, codes, error);

	*error = *cheat->fault;

	return -EINVAL;
}
