/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What holds for any bytes as a list of cheats. The tests and the fuzzer share it. */
#ifndef TESTS_CHEATS_PROMISES_H
#define TESTS_CHEATS_PROMISES_H

#include <stdlib.h>
#include <string.h>

#include "formats/cheat/cipher.h"
#include "formats/cheat/list/write.h"
#include "formats/cheat/run.h"
#include "formats/cheat/types.h"

/* RAM, and an error for any address that the console lacks. */
struct toy {
	struct cheat_memory memory;
	uint8_t bytes[PSX_RAM_SIZE];
	bool (*is_memory)(uint32_t address, uint32_t len); /* NULL for a PlayStation */
};

static inline int toy_check(const struct toy *toy, uint32_t address, uint32_t len)
{
	if (toy->is_memory)
		return toy->is_memory(address, len) ? 0 : -EFAULT;

	return cheat_is_memory(address, len) ? 0 : -EFAULT;
}

static inline int toy_read(struct cheat_memory *memory, uint32_t address, uint8_t *buf,
			   uint32_t len)
{
	for (uint32_t i = 0; i < len; i++)
		buf[i] = ((struct toy *)memory)->bytes[(address + i) % PSX_RAM_SIZE];
	return toy_check((struct toy *)memory, address, len);
}

static inline int toy_write(struct cheat_memory *memory, uint32_t address, const uint8_t *buf,
			    uint32_t len)
{
	for (uint32_t i = 0; i < len; i++)
		((struct toy *)memory)->bytes[(address + i) % PSX_RAM_SIZE] = buf[i];
	return toy_check((struct toy *)memory, address, len);
}

static inline bool same_rows(const struct rows *a, const struct rows *b)
{
	char *left = rows_format(a), *right = rows_format(b);
	const bool same = left && right && !strcmp(left, right);

	free(left);
	free(right);
	return same;
}

/* Encrypted with any key, printed and read again, they are the same rows. */
static inline bool ciphers_hold(const struct codes *codes)
{
	struct format_error error;
	struct rows rows, again = { 0 };
	char *text;
	bool holds;

	if (rows_copy(&rows, &codes->rows))
		return false;

	cipher_encrypt(&rows, CIPHER_FIRST_KEY + codes->rows.at->value % 4);
	cipher_decrypt(&rows);
	text = rows_format(&rows);
	holds = same_rows(&rows, &codes->rows) &&
		(rows_have_blanks(&rows) ||
		 (text && !rows_parse(&again, text, 0, NULL, &error) && same_rows(&rows, &again)));
	free(text);
	rows_free(&again);
	rows_free(&rows);
	return holds;
}

/* What is converted is understood in its new family. */
static inline bool conversions_hold(const struct codes *codes)
{
	struct format_error error;
	bool holds = true;

	for (enum family family = FAMILY_XPLORER; holds && family < FAMILY_COUNT; family++) {
		struct rows rows = { 0 };
		struct codes other;

		if (!codes_encode(codes, family, &rows, &error)) {
			holds = !codes_decode(&rows, family, &other, &error);
			if (holds)
				codes_free(&other);
		}
		rows_free(&rows);
	}
	return holds;
}

static inline bool codes_hold(const struct codes *codes)
{
	static struct toy toy = { .memory = { toy_read, toy_write, .dry_run = false } };
	char words[CODE_WORDS_SIZE];
	struct format_error error;

	for (uint32_t i = 0; i < codes->count; i++)
		if (!*code_explain(&codes->at[i], words))
			return false;
	if (codes->family == FAMILY_XPLORER && !ciphers_hold(codes))
		return false;
	toy.is_memory = codes->family == FAMILY_SATURN ? cheat_is_saturn_memory : NULL;
	if (!codes_check_runnable(codes, &error) && codes_run(codes, &toy.memory))
		return false;
	return conversions_hold(codes);
}

/* As `cheat convert` gives them, or for FAMILY_ANY `cheat decrypt`. False if it is left out. */
static inline bool rewrite_cheat(const struct cheat *cheat, enum family family, struct cheat *out)
{
	struct format_error error;
	struct codes codes;
	int err = cheat_decode(cheat, &codes, &error);

	*out = *cheat;
	out->rows = (struct rows){ 0 };
	if (err && family == FAMILY_ANY && !cheat->fault)
		return !rows_copy(&out->rows, &cheat->rows);
	if (err)
		return false;

	if (family != FAMILY_ANY)
		out->family = family;
	err = codes_encode(&codes, family == FAMILY_ANY ? codes.family : family, &out->rows,
			   &error);
	codes_free(&codes);
	if (err)
		rows_free(&out->rows);
	return !err;
}

/* DuckStation's format has no games and needs a name, so there those change the name. */
static inline bool same_cheat(const struct cheat *a, const struct cheat *b, bool duckstation)
{
	if (b->fault || !same_rows(&a->rows, &b->rows))
		return false;
	if (duckstation)
		return a->game || !*a->name || !strcmp(a->name, b->name);
	if (a->game && *a->game && (!b->game || strcmp(a->game, b->game) != 0))
		return false;
	return !strcmp(a->name, b->name) && a->off_by_default == b->off_by_default;
}

/* Rewritten for @family, written and read again, the cheats have the same names and rows. */
static inline bool list_reads_back(const struct cheat_list *list, enum family family)
{
	struct cheat *written = calloc(list->count + 1, sizeof(*written));
	struct cheat_list again = { 0 };
	struct format_error error;
	char *text;
	size_t len;
	struct cheat_writer writer = {
		open_memstream(&text, &len),
		.duckstation = (family == FAMILY_ANY ? list->family : family) == FAMILY_DUCKSTATION,
		.titles = list->count > 1,
	};
	bool holds = true;

	if (!written || !writer.out)
		abort();

	for (size_t i = 0; i < list->count; i++)
		if (rewrite_cheat(&list->at[i], family, &written[writer.count]))
			cheat_write(&writer, &written[writer.count]);
	fclose(writer.out);

	if (writer.count)
		holds = !cheat_list_parse((uint8_t *)text, len, NULL, &again, &error) &&
			again.count == writer.count && !again.unread_count;
	for (size_t i = 0; i < writer.count; i++) {
		holds = holds && same_cheat(&written[i], &again.at[i], writer.duckstation);
		rows_free(&written[i].rows);
	}
	cheat_list_free(&again);
	free(written);
	free(text);
	return holds;
}

/* A list and each of its cheats is understood, or refused with a reason. */
static inline bool list_promises_hold(const uint8_t *file, size_t len)
{
	struct format_error error = { "", "" };
	struct cheat_list list;
	bool holds = true;

	if (cheat_list_parse(file, len, NULL, &list, &error))
		return *error.what && *error.next;

	for (size_t i = 0; holds && i < list.count; i++) {
		struct codes codes;

		error = (struct format_error){ "", "" };
		if (cheat_decode(&list.at[i], &codes, &error)) {
			holds = *error.what && *error.next;
		} else {
			holds = codes_hold(&codes);
			codes_free(&codes);
		}
	}
	holds = holds && list_reads_back(&list, FAMILY_ANY);
	cheat_list_free(&list);
	return holds;
}

#endif
