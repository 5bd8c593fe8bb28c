// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/cheat/list/write.h"

#include <stdlib.h>
#include <string.h>

#include "formats/cheat/list/reader.h"
#include "formats/wording.h"

static void write_duckstation_head(const struct cheat_writer *w, const struct cheat *cheat,
				   const char *name)
{
	fputc('[', w->out);
	if (cheat->game)
		fprintf(w->out, "%s\\", cheat->game);
	/* The emulator passes over a cheat without a name. */
	if (*name)
		fputs(name, w->out);
	else
		fprintf(w->out, "Cheat %zu", w->count);
	fputs("]\nType = Gameshark\n", w->out);
	if (cheat->once)
		fputs("Activation = Manual\n", w->out);
	else
		fputs("Activation = EndFrame\n", w->out);

	if (cheat->max != UINT32_MAX)
		fprintf(w->out, "OptionRange = %u:%u\n", cheat->min, cheat->max);
	for (const struct cheat_option *option = cheat->options; option; option = option->next)
		fprintf(w->out, "Option = %s:0x%X\n", option->name, option->value);
}

static void write_game(struct cheat_writer *w, const char *game)
{
	if (!game || !strcmp(w->game, game))
		return;

	cheat_clean_name(w->game, game);
	if (plain_is_safe_title(w->game) && !strchr(w->game, '"'))
		fprintf(w->out, "\"%s\"\n\n", w->game);
	else
		fprintf(w->out, "\"" LITERAL_OPEN "%s]\"\n\n", w->game);
}

/* Names the family where the rows alone would be read as another's. */
static int write_family(const struct cheat_writer *w, const struct cheat *cheat)
{
	struct format_error ignored;
	enum family detected;
	struct codes codes;
	int err;

	if (cheat->family == FAMILY_ANY || !cheat->rows.count)
		return 0;

	err = codes_decode(&cheat->rows, FAMILY_ANY, &codes, &ignored);
	if (err == -ENOMEM)
		return err;
	if (!err) {
		detected = codes.family;
		codes_free(&codes);
		if (detected == cheat->family ||
		    (detected == FAMILY_ANY &&
		     family_machine(cheat->family)->id == MACHINE_PLAYSTATION))
			return 0;
	}

	fprintf(w->out, FAMILY_COMMENT "%s\n", family_name(cheat->family));

	return 0;
}

static int write_plain_head(struct cheat_writer *w, const struct cheat *cheat, const char *name)
{
	const char *flag = text_if(cheat->off_by_default, " " OFF_FLAG);

	write_game(w, cheat->game);
	w->titles |= *name || cheat->game || cheat->off_by_default || !cheat->rows.count;
	if (!w->titles)
		return 0;

	if (plain_is_safe_title(name) && cheat->rows.count)
		fprintf(w->out, "%s%s\n", name, flag);
	else
		fprintf(w->out, LITERAL_OPEN "%s]%s\n", name, flag);

	return write_family(w, cheat);
}

int cheat_write(struct cheat_writer *writer, const struct cheat *cheat)
{
	char name[CHEAT_NAME_MAX + 1], text[ROW_TEXT_SIZE];
	int err = 0;

	cheat_clean_name(name, cheat->name);
	if (writer->count++)
		fputc('\n', writer->out);

	if (writer->duckstation)
		write_duckstation_head(writer, cheat, name);
	else
		err = write_plain_head(writer, cheat, name);
	for (uint32_t i = 0; !err && i < cheat->rows.count; i++)
		fprintf(writer->out, "%s\n", row_format(&cheat->rows.at[i], text));

	return err;
}

/* A file that holds no cheat yet, such as an empty one, counts as plain text. */
static int survey(const uint8_t *file, size_t len, struct cheat_writer *writer,
		  struct format_error *error)
{
	struct cheat_list list;
	int err = cheat_list_parse(file, len, NULL, &list, error);

	if (err == -EINVAL && (!len || !memchr(file, 0, len)))
		return 0;
	if (err)
		return err;

	writer->count = list.count;
	writer->duckstation = !strcmp(list.format, "duckstation");
	if (!writer->duckstation && strcmp(list.format, "text") != 0)
		err = format_refuse(error, "Give a plain list, or a .cht of DuckStation.",
				    "a cheat cannot be added to a list of the format %s",
				    list.format);
	cheat_list_free(&list);

	return err;
}

static int check_joined(const char *joined, size_t len, size_t count, const struct cheat *cheat,
			struct format_error *error)
{
	struct cheat_list list;
	bool is_there = false;
	const int err = cheat_list_parse((const uint8_t *)joined, len, NULL, &list, error);

	if (err == -ENOMEM)
		return err;
	if (!err) {
		is_there = list.count == count && !list.at[count - 1].fault &&
			   list.at[count - 1].rows.count == cheat->rows.count;
		cheat_list_free(&list);
	}
	if (!is_there)
		return format_refuse(error, "Save the list as UTF-8, or give another file.",
				     "a cheat that is added to it would not be read back");

	return 0;
}

int cheat_append(const uint8_t *file, size_t len, const struct cheat *cheat, char **joined,
		 size_t *joined_len, struct format_error *error)
{
	struct cheat_writer writer = { .titles = true };
	int err = survey(file, len, &writer, error);

	*joined = NULL;
	if (err)
		return err;

	writer.out = open_memstream(joined, joined_len);
	if (!writer.out)
		return -ENOMEM;

	if (len) {
		fwrite(file, 1, len, writer.out);
		if (file[len - 1] != '\n')
			fputc('\n', writer.out);
	}
	err = cheat_write(&writer, cheat);
	if (fclose(writer.out) || err)
		return -ENOMEM;

	return check_joined(*joined, *joined_len, writer.count, cheat, error);
}
