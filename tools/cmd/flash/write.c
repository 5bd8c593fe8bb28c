// SPDX-License-Identifier: GPL-2.0-or-later
/* `xplorer flash write`: the plan, the question, the backup, and then the write. */
#include <stdlib.h>

#include "formats/flash/firmware.h"
#include "formats/flash/image.h"
#include "formats/flash/length.h"
#include "formats/wording.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/file/state-folder.h"
#include "tools/cli/output/confirm.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/progress.h"
#include "tools/cli/session/session.h"
#include "tools/cmd/flash/common.h"

static const struct choice burn_commands[] = {
	{ "55", 0 },
	{ "c7", XPLORER_FLASH_BY_C7 },
	{ NULL, 0 },
};

static const struct phase {
	const char *name, *action;
} phases[] = {
	[0] = { "other", "write" },
	[XPLORER_PHASE_FILL] = { "fill", "write, blank until now" },
	[XPLORER_PHASE_UNSIGN] = { "unsign", "erase the header" },
	[XPLORER_PHASE_BODY] = { "body", "write" },
	[XPLORER_PHASE_SIGN] = { "sign", "write the header" },
	[XPLORER_PHASE_CLEAR] = { "clear", "erase, blank from now on" },
};

#define WAY_BACK "The way back is then a flasher on a disc, or a chip programmer."

/* What the cart holds, and what it is to hold. */
struct change {
	struct flash_firmware old, new;
	bool is_cut;
	struct format_error cut; /* why, if the new one is */
};

/* Steps of one phase, on pages that follow each other. */
struct span {
	int phase;
	size_t offset, len;
};

/* Takes the span that begins at step *@index. Returns false if there is none. */
static bool next_span(const struct xplorer_flash_plan *plan, size_t *index, struct span *span)
{
	size_t offset, len;

	span->phase = xplorer_flash_plan_get_step(plan, *index, &span->offset, &span->len);
	if (!span->phase)
		return false;

	while (xplorer_flash_plan_get_step(plan, ++*index, &offset, &len) == span->phase &&
	       offset == span->offset + span->len)
		span->len += len;

	return true;
}

static const struct phase *phase_of(const struct span *span)
{
	if ((size_t)span->phase < ARRAY_SIZE(phases))
		return &phases[span->phase];
	return &phases[0];
}

/* The header's two steps are on the same pages. */
static size_t count_pages(const struct xplorer_flash_plan *plan)
{
	size_t count = 0, offset, len;
	int phase;

	for (size_t i = 0; (phase = xplorer_flash_plan_get_step(plan, i, &offset, &len)); i++)
		if (phase != XPLORER_PHASE_UNSIGN)
			count++;

	return count;
}

static json_t *json_steps(const struct xplorer_flash_plan *plan)
{
	json_t *steps = json_array();
	struct span span;

	for (size_t i = 0; next_span(plan, &i, &span);)
		json_array_append_new(steps,
				      json_pack("{s:s, s:I, s:I}", "phase", phase_of(&span)->name,
						"offset", (json_int_t)span.offset, "length",
						(json_int_t)span.len));

	return steps;
}

static bool burns_itself(const struct xplorer_flash_plan *plan)
{
	return flash_board_burns_itself(
		xplorer_flash_info_get_board(xplorer_flash_plan_get_info(plan)));
}

static void print_plan(const struct cli *cli, const struct xplorer_flash_plan *plan,
		       const struct change *change)
{
	struct span span;

	flash_print_chips(xplorer_flash_plan_get_info(plan));
	printf("goes:      %s\n", change->old.name);
	printf("comes:     %s\n", change->new.name);
	printf("pages:     %zu to write\n", count_pages(plan));
	for (size_t i = 0; next_span(plan, &i, &span);)
		printf("  %05zx-%05zx  %s\n", span.offset, span.offset + span.len - 1,
		       phase_of(&span)->action);
	if (cli->method == XPLORER_METHOD_STOCK)
		puts("With --method stock the firmware writes all of the image, in its own order.");
	else if (burns_itself(plan))
		puts("This cart's firmware writes those bytes in its own order.");
	puts("Nothing was changed.");
}

/* The path is printed at once: the user needs it if the write fails or the tool is killed. */
static int keep_backup(struct cli *cli, const struct xplorer_flash_plan *plan, char **path)
{
	const struct xplorer_flash_info *info = xplorer_flash_plan_get_info(plan);
	const bool unfinished = xplorer_flash_info_is_unfinished(info);
	size_t len;
	const void *bytes = xplorer_flash_plan_get_backup(plan, &len);
	int err;
	const char *label;

	if (!len)
		return 0;

	if (unfinished)
		label = "unfinished";
	else
		label = xplorer_flash_info_get_chip_name(info, 0);
	err = state_keep(cli, "flash", label, ".rom", bytes, len, path);
	if (err)
		return err;
	if (cli->json)
		return report_field(cli, "backup", text_json(*path));

	if (unfinished)
		text_print_line(stdout, "half-written flash saved as ", *path);
	else
		text_print_line(stdout, "backup saved as ", *path);

	return report_flush(cli);
}

static int announce_write(struct cli *cli)
{
	if (!cli->json)
		puts("writing: do not reset the console or switch it off");

	return report_flush(cli);
}

/* It comes before the question, and --yes does not silence it. */
static void warn_of_image(struct cli *cli, const struct change *change, const char *board)
{
	const struct flash_firmware *new = &change->new;

	if (change->is_cut)
		report_warning(cli, change->cut.next, "%s", change->cut.what);
	else if (new->looks_cut)
		report_warning(
			cli,
			"Get the file again. Half a firmware leaves a cart that does not start.",
			"the image looks cut short: %s is a multiple of 64 KB long", new->name);
	if (!new->is_known)
		report_warning(
			cli, WAY_BACK,
			"the image holds an unknown firmware, which this tool may be unable to talk to");
	else if (!flash_firmware_talks_on(new, board))
		report_warning(
			cli, WAY_BACK,
			"this tool cannot talk to %s on this cart, not even to write the flash again",
			new->name);
	else if (new->setup)
		report_warning(cli, new->setup, "%s may need setting up", new->name);
}

/* The write itself refuses too, but only after the question and the backup. */
static int check_forced(struct cli *cli, const struct xplorer_flash_info *info,
			const struct change *change, unsigned int flags)
{
	const char *doubt = xplorer_flash_info_get_doubt(info);

	if (flags & XPLORER_FLASH_FORCE)
		return 0;
	if (change->is_cut)
		return fail(cli, XPLORER_ERR_BAD_FILE, change->cut.next, "%s: %s",
			    input_name(cli->args[0]), change->cut.what);
	if (!doubt)
		return 0;
	return fail(cli, XPLORER_ERR_UNSUPPORTED,
		    "Nothing was changed. --force writes it all the same.", "%s", doubt);
}

static int confirm_and_write(struct cli *cli, const struct xplorer_flash_plan *plan,
			     const struct change *change, unsigned int flags, char **backup)
{
	const size_t pages = count_pages(plan);
	int err = confirm(
		cli, "replace the cart's firmware, %s, with %s from %s, which changes %zu page%s",
		change->old.name, change->new.name, input_name(cli->args[0]), pages,
		plural_s(pages));

	if (!err)
		err = keep_backup(cli, plan, backup);
	if (!err)
		err = announce_write(cli);
	if (err)
		return err;

	err = xplorer_flash_write(cli->xp, plan, flags);
	progress_erase();
	if (!err)
		return report_field(cli, "written", json_true());
	if (!*backup)
		return check_call(cli, err);
	return fail(cli, err, xplorer_error_hint(cli->xp), "%s; the flash as it was is in %s",
		    xplorer_error_message(cli->xp), *backup);
}

static int report_change(struct cli *cli, const struct change *change)
{
	const int err = report_field(cli, "old_firmware", flash_json_firmware(&change->old));

	if (err)
		return err;
	return report_field(cli, "new_firmware", flash_json_firmware(&change->new));
}

static int run_plan(struct cli *cli, const struct xplorer_flash_plan *plan,
		    const struct change *change, unsigned int flags)
{
	const struct xplorer_flash_info *info = xplorer_flash_plan_get_info(plan);
	const size_t pages = count_pages(plan);
	const bool dry = cli->options[OPTION_DRY_RUN];
	const bool writes = !dry && (pages || xplorer_flash_info_is_unfinished(info));
	char *backup = NULL;
	int err = report_result(cli, json_pack("{s:o, s:I, s:o, s:b, s:n, s:o}", "chips",
					       flash_json_chips(info), "pages", (json_int_t)pages,
					       "steps", json_steps(plan), "written", false,
					       "backup", "file", text_json(cli->args[0])));

	if (!err)
		err = report_change(cli, change);
	if (!err && writes)
		err = check_forced(cli, info, change, flags);
	if (!err && pages)
		warn_of_image(cli, change, xplorer_flash_info_get_board(info));
	if (!err && writes)
		err = confirm_and_write(cli, plan, change, flags, &backup);
	free(backup);
	if (err || cli->json)
		return err;

	if (dry)
		print_plan(cli, plan, change);
	else if (writes && burns_itself(plan))
		puts("written and verified; reset the console to start the new firmware");
	else if (writes)
		printf("%zu page%s written and verified; the console restarts\n", pages,
		       plural_s(pages));
	else
		puts("the flash holds this image already");
	return 0;
}

/* Decrypts @file in place. */
static struct change identify_change(const struct xplorer_flash_plan *plan, struct bytes file)
{
	struct change change;
	size_t len;
	const uint8_t *backup = xplorer_flash_plan_get_backup(plan, &len);

	flash_firmware_identify(backup, len, &change.old);
	flash_image_make_plain(file.data, file.len);
	flash_firmware_identify(file.data, file.len, &change.new);
	change.is_cut = flash_image_check_whole(file.data, file.len, &change.cut) != 0;

	return change;
}

static int write_image(struct cli *cli)
{
	struct xplorer_flash_plan *plan = NULL;
	struct bytes file = { 0 };
	unsigned int flags = 0;
	int err = arg_choice(cli, "--burn", cli->options[OPTION_BURN], burn_commands, &flags);

	if (!err && cli->options[OPTION_BURN] && cli->method != XPLORER_METHOD_STOCK)
		err = fail_usage(cli, NULL, "--burn needs --method stock");
	if (cli->options[OPTION_FLASH_FORCE])
		flags |= XPLORER_FLASH_FORCE;
	if (!err)
		err = flash_input(cli, true, &file);
	if (!err)
		err = session_open(cli);
	if (!err)
		err = flash_check_call(cli,
				       xplorer_flash_plan_new(cli->xp, file.data, file.len, &plan));
	if (!err) {
		const struct change change = identify_change(plan, file);

		err = run_plan(cli, plan, &change, flags);
	}
	xplorer_flash_plan_free(plan);
	free(file.data);

	return err;
}

const struct command command_flash_write = {
	.name = "flash write",
	.args = "FILE",
	.min_args = 1,
	.max_args = 1,
	.options = OPTION(DRY_RUN) | OPTION(BURN) | OPTION(FLASH_FORCE) | OPTION(YES),
	.summary = "replace the cart's firmware",
	.details =
		"A dated backup goes to ~/.local/state/xplorer/flash first. The console gets the\n"
		"whole image, writes the pages that differ, verifies and restarts, even if the PC\n"
		"goes away. Flash beyond the end of a smaller image stays as it is.\n"
		"\n"
		"Do not reset the console or switch it off meanwhile, or after a failure: it then\n"
		"waits for another write, of the image or of the backup.\n"
		"\n"
		"With --method stock the firmware's own command burns the image, from its menu\n"
		"and without those safeguards.\n"
		"\n"
		"    xplorer flash write new.fcd\n",
	.run = write_image,
};
