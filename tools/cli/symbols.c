// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The daemon knows no files. So a run leaves a link to its file in the state folder, and that file
 * counts as the running program's while it is unchanged and the console has its first instructions.
 */
#include "tools/cli/symbols.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/bytes.h"
#include "formats/program/program.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/file/state-folder.h"
#include "tools/cli/number.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

#define COMPARED_BYTES 256
#define NAME_MAX_LEN   512

#define IS_BREAK(opcode) (((opcode)&0xfc00003f) == 0x0d)

/* A PS-X EXE or a CPE has no symbols, but its linker leaves them beside it. */
static const char *const suffixes[] = { ".elf", ".sym", ".SYM", ".map", ".MAP" };

static int find_link(struct cli *cli, char link[PATH_MAX])
{
	char *folder;
	const int err = state_folder(cli, "programs", &folder);

	if (err)
		return err;

	snprintf(link, PATH_MAX, "%s/cart%u", folder, cli->cart);
	free(folder);
	return 0;
}

void symbols_remember(struct cli *cli, const char *path)
{
	char link[PATH_MAX], target[PATH_MAX];

	if (cli->options[OPTION_SIM] || !strcmp(path, "-") || !realpath(path, target))
		return;
	if (find_link(cli, link)) {
		report_forget_failure(cli);
		return;
	}

	unlink(link);
	(void)!symlink(target, link);
}

static int read_file(struct cli *cli, const char *path, struct bytes *file)
{
	return input_read(cli, path, PROGRAM_FILE_MAX, "Give the linker's map in its place.", file);
}

static int load(struct cli *cli, const char *path, struct xplorer_symbols **symbols)
{
	struct bytes file;
	int err;

	err = session_make_handle(cli);
	if (err)
		return err;

	err = read_file(cli, path, &file);
	if (err)
		return err;

	err = xplorer_symbols_new(cli->xp, file.data, file.len, symbols);
	free(file.data);
	if (err)
		return fail(cli, err, xplorer_error_hint(cli->xp), "%s: %s", input_name(path),
			    xplorer_error_message(cli->xp));
	return 0;
}

static bool is_unchanged_since_run(const char *link)
{
	struct stat file, run;

	if (stat(link, &file) || lstat(link, &run))
		return false;
	if (file.st_ctim.tv_sec != run.st_ctim.tv_sec)
		return file.st_ctim.tv_sec < run.st_ctim.tv_sec;
	return file.st_ctim.tv_nsec <= run.st_ctim.tv_nsec;
}

/* A debugger's breakpoints may stand among them. */
static bool has_first_instructions(struct cli *cli, const struct program *program)
{
	uint8_t memory[COMPARED_BYTES];

	for (size_t i = 0; i < program->count; i++) {
		const struct program_segment *segment = &program->segments[i];
		const uint32_t offset = (program->entry - segment->address) & MIPS_PHYSICAL_MASK;
		uint32_t len;

		if (!segment->data || offset >= segment->size)
			continue;

		len = MIN(segment->size - offset, sizeof(memory)) / 4 * 4;
		if (xplorer_read(cli->xp, program->entry, memory, len, 0))
			return false;
		for (uint32_t at = 0; at < len; at += 4)
			if (memcmp(memory + at, segment->data + offset + at, 4) != 0 &&
			    !IS_BREAK(bytes_le32(memory + at)))
				return false;
		return true;
	}
	return false;
}

static bool is_running(struct cli *cli, const char *path)
{
	struct program *program = NULL;
	struct format_error why;
	struct bytes file;
	bool runs;

	if (read_file(cli, path, &file))
		return false;

	runs = !program_parse(file.data, file.len, &program, &why) &&
	       has_first_instructions(cli, program);
	program_free(program);
	free(file.data);
	return runs;
}

static void load_for_program(struct cli *cli, const char *path, struct xplorer_symbols **symbols)
{
	const char *dot = strrchr(strrchr(path, '/'), '.');
	int stem = (int)strlen(path);
	char beside[PATH_MAX + sizeof(".elf")];

	if (dot)
		stem = (int)(dot - path);

	if (!load(cli, path, symbols))
		return;

	for (size_t i = 0; i < ARRAY_SIZE(suffixes); i++) {
		snprintf(beside, sizeof(beside), "%.*s%s", stem, path, suffixes[i]);
		if (!load(cli, beside, symbols))
			return;
	}
}

/* Sets *@path to the last run's file. Nobody has asked for that file, so nothing is an error. */
static bool find_last_run(struct cli *cli, char path[PATH_MAX])
{
	char link[PATH_MAX];
	const bool found = !cli->options[OPTION_SIM] && !find_link(cli, link) &&
			   is_unchanged_since_run(link) && realpath(link, path);

	report_forget_failure(cli);
	return found;
}

int symbols_open(struct cli *cli, struct xplorer_symbols **symbols)
{
	char path[PATH_MAX];
	int err;

	*symbols = NULL;
	if (cli->options[OPTION_SYMBOLS])
		return load(cli, cli->options[OPTION_SYMBOLS], symbols);
	if (!find_last_run(cli, path))
		return 0;

	err = session_open(cli);
	if (err)
		return err;

	if (is_running(cli, path))
		load_for_program(cli, path, symbols);
	report_forget_failure(cli);
	return 0;
}

int symbols_resolve(struct cli *cli, const char *text, uint32_t *address, uint32_t *size)
{
	const char *plus = strchr(text, '+');
	struct xplorer_symbols *symbols;
	char name[NAME_MAX_LEN];
	uint32_t offset = 0;
	bool found;
	int err;

	if (plus && number_parse_address(plus + 1, &offset))
		return fail_usage(cli, "An offset is hex: table+1c.", "'%s' is not an address",
				  text);
	snprintf(name, sizeof(name), "%.*s", (int)strcspn(text, "+"), text);

	err = symbols_open(cli, &symbols);
	if (err)
		return err;
	if (!symbols)
		return fail_usage(
			cli,
			"An address is hex: 80010000, 0x80010000, '$80010000' or 80010000h. A name needs --symbols FILE.",
			"'%s' is not an address", text);

	found = xplorer_symbols_find(symbols, name, address, size);
	xplorer_symbols_free(symbols);
	if (!found)
		return fail_usage(
			cli, "Case matters, C++ names are mangled, and a map lacks static names.",
			"'%s' is not an address, nor a symbol of the program", text);

	*address += offset;
	if (plus)
		*size = 0;
	return 0;
}

static bool describe(const struct xplorer_symbols *symbols, uint32_t address,
		     char text[NAME_MAX_LEN])
{
	uint32_t offset;
	const char *name = xplorer_symbols_get_name(symbols, address, &offset);

	if (!name)
		return false;

	if (offset)
		snprintf(text, NAME_MAX_LEN, "%s+0x%x", name, offset);
	else
		snprintf(text, NAME_MAX_LEN, "%s", name);
	return true;
}

void symbols_print(FILE *out, const struct xplorer_symbols *symbols, uint32_t address)
{
	char symbol[NAME_MAX_LEN];
	unsigned int line;
	const char *file = xplorer_symbols_get_source(symbols, address, &line);

	if (describe(symbols, address, symbol)) {
		fputs("  ", out);
		text_print(out, symbol);
	}
	if (file) {
		fputs("  ", out);
		text_print(out, file);
		fprintf(out, ":%u", line);
	}
}

json_t *symbols_add_json(json_t *object, const struct xplorer_symbols *symbols, uint32_t address)
{
	char symbol[NAME_MAX_LEN];
	unsigned int line;
	const char *file = xplorer_symbols_get_source(symbols, address, &line);
	int err = json_object_update_new(object,
					 json_pack("{s:n, s:n, s:n}", "symbol", "file", "line"));

	if (!err && describe(symbols, address, symbol))
		err = json_object_set_new(object, "symbol", text_json(symbol));
	if (!err && file)
		err = json_object_update_new(
			object,
			json_pack("{s:o, s:I}", "file", text_json(file), "line", (json_int_t)line));
	if (err) {
		json_decref(object);
		return NULL;
	}
	return object;
}
