// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What only a physical cart can settle. A question is answered here if reading is enough. Otherwise
 * the report tells the owner what to try.
 */
#include <ctype.h>
#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include "formats/bytes.h"
#include "tools/cli/output/printable.h"
#include "tools/cmd/diagnose/owner-report.h"

#define BANNER_POINTER 0x1f00007c
#define BANNER_SIZE    0x80
#define BIOS_DATE      0xbfc00100
#define BIOS_VERSION   0xbfc7ff32
#define KERNEL_SPARE   0x8000c000
#define USER_RAM       0x80010000
#define RAM_END	       0x80200000

#define SLCT 0x1

/* A part of the name of every stock firmware: 1.x, 2.x and 4.x. */
#define STOCK ".x"

/* Each prints its answer to @out, and returns 0 or an enum xplorer_error. */
typedef int answer_fn(struct xplorer *xp, FILE *out);

/* Prints the texts in the range, with one space between two. */
static int print_texts(struct xplorer *xp, FILE *out, uint32_t address, size_t len)
{
	uint8_t bytes[BANNER_SIZE];
	const int err = xplorer_read(xp, address, bytes, len, 0);

	if (err)
		return err;

	for (size_t i = 0; i < len; i++) {
		if (isgraph(bytes[i]))
			fputc(bytes[i], out);
		else if (i && isgraph(bytes[i - 1]))
			fputc(' ', out);
	}
	return 0;
}

static int read_word(struct xplorer *xp, uint32_t address, uint32_t *word)
{
	const int err = xplorer_read(xp, address, word, sizeof(*word), 0);

	*word = le32toh(*word);
	return err;
}

static int answer_banner(struct xplorer *xp, FILE *out)
{
	uint32_t address = 0;
	const int err = read_word(xp, BANNER_POINTER, &address);

	if (err)
		return err;

	fprintf(out, "at %08x: ", address);
	return print_texts(xp, out, address, BANNER_SIZE);
}

static int answer_bios(struct xplorer *xp, FILE *out)
{
	uint32_t date = 0;
	const int err = read_word(xp, BIOS_DATE, &date);

	if (err)
		return err;

	fprintf(out, "date %08x: ", date);
	return print_texts(xp, out, BIOS_VERSION, 0x24);
}

/* Prints the runs of blocks that are not all zeros. Their contents stay out of the report. */
static void print_used(FILE *out, const uint8_t *bytes, uint32_t address, uint32_t len,
		       uint32_t block)
{
	uint32_t start = 0;

	fputs("in use:", out);
	for (uint32_t at = 0; at <= len; at += block) {
		if (at < len && !bytes_are_all(bytes + at, block, 0))
			continue;
		if (at > start)
			fprintf(out, " %08x-%08x", address + start, address + at - 1);
		start = at + block;
	}
}

static int map_ram(struct xplorer *xp, FILE *out, uint32_t address, uint32_t end, uint32_t block)
{
	uint8_t *bytes = malloc(end - address);
	int err;

	if (!bytes)
		return XPLORER_ERR_NO_MEMORY;

	err = xplorer_read(xp, address, bytes, end - address, 0);
	if (!err)
		print_used(out, bytes, address, end - address, block);
	free(bytes);

	return err;
}

static int answer_kernel_ram(struct xplorer *xp, FILE *out)
{
	return map_ram(xp, out, KERNEL_SPARE, USER_RAM, 0x40);
}

static int answer_menu_ram(struct xplorer *xp, FILE *out)
{
	return map_ram(xp, out, USER_RAM, RAM_END, 0x1000);
}

/* 57h 57h asks for the state. A command that the daemon sends would hide the lines' last levels. */
static int sample_after_reply(struct xplorer *xp, uint8_t *status)
{
	uint8_t command[] = { 0x57, 0x57 }, state;
	int err;

	err = xplorer_wire(xp, XPLORER_WIRE_TX, 0, command, sizeof(command));
	if (!err)
		err = xplorer_wire(xp, XPLORER_WIRE_RX, 0, &state, 1);
	if (!err)
		err = xplorer_wire(xp, XPLORER_WIRE_STATUS, 0, status, 1);
	return err;
}

static int answer_version_bit(struct xplorer *xp, FILE *out)
{
	uint8_t status = 0;
	int err = xplorer_lock(xp);

	if (err)
		return err;

	err = sample_after_reply(xp, &status);
	if (!err && status & SLCT)
		fputs("high", out);
	else if (!err)
		fputs("low", out);
	xplorer_unlock(xp);

	return err;
}

static const struct question {
	const char *name, *text;
	/* What `xplorer info` has to say for it to be asked. NULL stands for anything. */
	const char *firmware, *state, *capability;
	bool needs_playstation;
	answer_fn *answer;
	const char *trial; /* for the owner, where there is no @answer */
} questions[] = {
	{ "banner", "Which release is the firmware?", .firmware = STOCK, .answer = answer_banner },
	{ "version-bit", "What is the level of SLCT after a reply?", .firmware = STOCK,
	  .answer = answer_version_bit },
	{ "menu-ram", "Where has the menu its code, heap and stack?", .firmware = STOCK,
	  .state = "menu", .answer = answer_menu_ram },
	{ "kernel-ram", "Which of the kernel's RAM from C000h on is in use?",
	  .needs_playstation = true, .answer = answer_kernel_ram },
	{ "bios", "Which BIOS has the console?", .needs_playstation = true, .answer = answer_bios },
	{ "terminal", "Does a program's printf reach the PC?", .needs_playstation = true,
	  .trial = "Run the template of the first guide with `xplorer run --tty hello.elf`." },
	{ "card-slots", "Do the firmware's sector commands tell the slots apart?",
	  .firmware = STOCK,
	  .trial =
		  "Put in two cards, and compare `xplorer memcard ls 2` with and without --method stock." },
	{ "cheat-table", "Does command 41h fill a table that runs in a game?", .firmware = STOCK,
	  .trial =
		  "In a game, run `xplorer --json cheat on` with a code of type 80, and see if it works." },
	{ "flash", "Which flash chips has the cart?", .capability = "flash",
	  .trial = "Run `xplorer flash info`." },
	{ "start", "Does the cart start what it is sent?", .capability = "run",
	  .trial = "Start a program or ROM that you know with `xplorer run`." },
};

static bool has_part(const json_t *info, const char *key, const char *part)
{
	const char *value = json_string_value(json_object_get(info, key));

	return !part || (value && strstr(value, part));
}

static bool has_capability(const json_t *info, const char *name)
{
	const json_t *list = json_object_get(info, "capabilities");

	for (size_t i = 0; i < json_array_size(list); i++)
		if (!strcmp(json_string_value(json_array_get(list, i)), name))
			return true;
	return false;
}

static bool applies(const struct question *question, const struct xplorer *xp, const json_t *info)
{
	if (question->needs_playstation && xplorer_get_console(xp) != XPLORER_CONSOLE_PLAYSTATION)
		return false;
	if (question->capability && !has_capability(info, question->capability))
		return false;
	return has_part(info, "firmware", question->firmware) &&
	       has_part(info, "state", question->state);
}

static int add_answer(struct xplorer *xp, const struct question *question, json_t *row)
{
	char *text = NULL;
	size_t len;
	FILE *out = open_memstream(&text, &len);
	int failed, err;

	if (!out)
		return -1;

	failed = question->answer(xp, out);
	err = fclose(out);
	if (!err && failed)
		err = json_object_set_new(row, "message", text_json(xplorer_error_message(xp)));
	if (!err && !failed)
		err = json_object_set_new(row, "answer", text_json(text));
	free(text);

	return err;
}

json_t *questions_ask(struct xplorer *xp, const json_t *info)
{
	json_t *rows = json_array();

	for (const struct question *q = questions; q < questions + ARRAY_SIZE(questions); q++) {
		json_t *row;

		if (!applies(q, xp, info))
			continue;

		row = json_pack("{s:s, s:s, s:s*}", "name", q->name, "question", q->text, "try",
				q->trial);
		if (json_array_append_new(rows, row) || (q->answer && add_answer(xp, q, row))) {
			json_decref(rows);
			return NULL;
		}
	}
	return rows;
}
