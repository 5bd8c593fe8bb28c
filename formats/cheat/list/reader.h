/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the readers of the list formats share. They return as cheat_list_parse() does. */
#ifndef FORMATS_CHEAT_LIST_READER_H
#define FORMATS_CHEAT_LIST_READER_H

#include "formats/cheat/list/list.h"

/* list.c. The cheat stays where it is until the next is added. */
int cheat_list_add(struct cheat_list *list, const char *name, const char *game, uint32_t line,
		   struct cheat **cheat, struct format_error *error);
/* Keeps @fault with the cheat if @err is -EINVAL, and returns 0 for that. */
int cheat_note_fault(struct cheat *cheat, int err, const struct format_error *fault);

/* Cuts the first line off *@text, and returns it without the spaces around it; NULL at the end. */
char *cheat_take_line(char **text);
char *cheat_trim(char *text);

/* unicode.c. Both give a string that the caller frees. */
int unicode_from_file(const uint8_t *file, size_t len, char **text, struct format_error *error);
/* Returns NULL, with errno EILSEQ if the bytes are not in @charset. */
char *unicode_from(const char *charset, const void *bytes, size_t len, size_t *text_len);
/* The same for Windows' western code page, which accepts any bytes. */
char *unicode_from_western(const void *bytes, size_t len);

/* The readers that take a text modify it. */
bool retroarch_is_list(const char *text);
int retroarch_read(char *text, struct cheat_list *list, struct format_error *error);
bool duckstation_is_list(const char *text);
int duckstation_read(char *text, struct cheat_list *list, struct format_error *error);
int plain_read(char *text, struct cheat_list *list, struct format_error *error);
bool database_is_image(const uint8_t *file, size_t len);
int database_read(const uint8_t *file, size_t len, struct cheat_list *list,
		  struct format_error *error);

static inline bool cheat_is_comment(const char *line)
{
	return *line == ';' || *line == '#' || (line[0] == '/' && line[1] == '/');
}

#endif
