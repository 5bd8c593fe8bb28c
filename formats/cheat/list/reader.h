/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the readers of the list formats share. They return as cheat_list_parse() does. */
#ifndef FORMATS_CHEAT_LIST_READER_H
#define FORMATS_CHEAT_LIST_READER_H

#include "formats/cheat/list/list.h"

/* In plain text, "[*...]" is a title whatever it holds. */
#define LITERAL_OPEN "[*"
/* Behind a title, for a cheat that is off by default. */
#define OFF_FLAG ".off"
/* Below a title, for rows that do not tell their family. */
#define FAMILY_COMMENT "; family: "

/* list.c. The cheat stays where it is until the next is added. */
int cheat_list_add(struct cheat_list *list, const char *name, const char *game, uint32_t line,
		   struct cheat **cheat, struct format_error *error);
/* Keeps @fault with the cheat if @err is -EINVAL, and returns 0 for that. */
int cheat_note_fault(struct cheat *cheat, int err, const struct format_error *fault);

/* Counts @line as unread, unless it is empty or a comment. */
void cheat_list_pass_over(struct cheat_list *list, const char *line, uint32_t number);
/* On one line, with single spaces and no control characters, and cut between two characters. */
void cheat_clean_name(char clean[CHEAT_NAME_MAX + 1], const char *name);
/* Whether a line like this makes a text a list of a format other than plain text. */
bool cheat_is_other_format(const char *text);
/* @test gets each line without its indent, and with all the text behind it. */
bool cheat_has_line(const char *text, bool (*test)(const char *line));

/* families.c. Gives cheats the family that the list as a whole tells. Returns 0 or -ENOMEM. */
int cheat_list_settle_families(struct cheat_list *list);
bool cheat_is_saturn_row(const struct row *row);

/* lzw.c. Returns 0, -ENOMEM, or -EINVAL unless the stream gives exactly @len bytes. */
int lzw_unpack(const uint8_t *packed, size_t packed_len, uint8_t *out, uint32_t len);

/* Cuts the first line off *@text, and returns it without the spaces around it; NULL at the end. */
char *cheat_take_line(char **text);
char *cheat_trim(char *text);

/* For a reader whose @game is empty until the list names one. */
static inline const char *cheat_game_or_null(const char *game)
{
	if (*game)
		return game;
	return NULL;
}

/* 16 if @text begins with 0x, and else 10. */
int cheat_base_of(const char *text);

/* The readers that take a text modify it. */
bool retroarch_is_list(const char *text);
int retroarch_read(char *text, struct cheat_list *list, struct format_error *error);
bool duckstation_is_list(const char *text);
int duckstation_read(char *text, struct cheat_list *list, struct format_error *error);
bool cwcheat_is_list(const char *text);
int cwcheat_read(char *text, struct cheat_list *list, struct format_error *error);
bool mednafen_is_list(const char *text);
int mednafen_read(char *text, struct cheat_list *list, struct format_error *error);
/* Whether @name on a line of its own is read as just that title. */
bool plain_is_safe_title(const char *name);
int plain_read(char *text, struct cheat_list *list, struct format_error *error);
bool database_is_image(const uint8_t *file, size_t len);
int database_read(const uint8_t *file, size_t len, struct cheat_list *list,
		  struct format_error *error);

static inline bool cheat_is_comment(const char *line)
{
	return *line == ';' || *line == '#' || (line[0] == '/' && line[1] == '/');
}

#endif
