// SPDX-License-Identifier: GPL-2.0-or-later
/* The flash commands that leave the cart as it is. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/flash/firmware.h"
#include "formats/flash/image.h"
#include "formats/flash/length.h"
#include "formats/flash/plan.h"
#include "formats/wording.h"
#include "tools/cli/file/backup.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/file/output-file.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cmd/flash/common.h"

static json_t *describe(const struct xplorer_flash_info *info)
{
	const char *refusal = xplorer_flash_info_get_refusal(info);
	const char *doubt = xplorer_flash_info_get_doubt(info);
	const json_int_t size = xplorer_flash_info_get_size(info);
	json_t *doubt_text = NULL;

	if (doubt)
		doubt_text = text_json(doubt);
	return json_pack("{s:o, s:o, s:I, s:I, s:b, s:I, s:b, s:o?, s:b, s:o*}", "board",
			 text_json(xplorer_flash_info_get_board(info)), "chips",
			 flash_json_chips(info), "size", size, "banks", size / FLASH_BANK_SIZE,
			 "mirrored", xplorer_flash_info_is_mirrored(info), "sram_size",
			 (json_int_t)xplorer_flash_info_get_sram_size(info), "writable", !refusal,
			 "refusal", text_json_or_null(refusal), "unfinished",
			 xplorer_flash_info_is_unfinished(info), "doubt", doubt_text);
}

static void print_info(const struct xplorer_flash_info *info)
{
	const char *refusal = xplorer_flash_info_get_refusal(info);
	const char *doubt = xplorer_flash_info_get_doubt(info);
	const size_t size = xplorer_flash_info_get_size(info);
	const size_t sram = xplorer_flash_info_get_sram_size(info);

	text_print_line(stdout, "board:     ", xplorer_flash_info_get_board(info));
	flash_print_chips(info);
	printf("flash:     %zu KB in %zu bank%s%s\n", size >> 10, size / FLASH_BANK_SIZE,
	       text_if(size > FLASH_BANK_SIZE, "s"),
	       text_if(xplorer_flash_info_is_mirrored(info), ", mirrored"));
	if (sram)
		printf("sram:      %zu KB\n", sram >> 10);
	else
		puts("sram:      none");
	if (refusal)
		text_print_line(stdout, "writable:  no: ", refusal);
	else if (doubt)
		text_print_line(stdout, "writable:  with --force: ", doubt);
	else
		puts("writable:  yes");
	if (xplorer_flash_info_is_unfinished(info))
		puts("warning:   a write has failed: write again before any reset");
}

static int show_cart(struct cli *cli)
{
	struct xplorer_flash_info *info;
	int err = session_open(cli);

	if (!err)
		err = check_call(cli, xplorer_flash_get_info(cli->xp, &info));
	if (err)
		return err;

	if (cli->json)
		err = report_result(cli, describe(info));
	else
		print_info(info);
	xplorer_flash_info_free(info);

	return err;
}

static const char *format_name(bool fcd)
{
	if (fcd)
		return "fcd";
	return "rom";
}

static json_t *describe_image(const struct flash_firmware *firmware, size_t len, bool fcd)
{
	json_t *boards = json_array();

	for (size_t i = 0; i < FIRMWARE_MAX_BOARDS && firmware->boards[i]; i++)
		json_array_append_new(boards, json_string(firmware->boards[i]));

	return json_pack("{s:o, s:s, s:I, s:o}", "firmware", flash_json_firmware(firmware),
			 "format", format_name(fcd), "length", (json_int_t)len, "talks_on", boards);
}

static void print_image(const struct flash_firmware *firmware, size_t len, bool fcd)
{
	if (firmware->is_known)
		printf("firmware:  %s\n", firmware->name);
	else
		puts("firmware:  unknown");
	if (fcd)
		printf("image:     %zu bytes, encrypted\n", len);
	else
		printf("image:     %zu bytes, plain\n", len);
	fputs("talks on: ", stdout);
	for (size_t i = 0; i < FIRMWARE_MAX_BOARDS && firmware->boards[i]; i++)
		printf(" %s", firmware->boards[i]);
	puts(text_if(!firmware->boards[0], " no board, as far as this tool knows"));
	if (firmware->setup)
		printf("note:      %s\n", firmware->setup);
}

static int show_image(struct cli *cli, struct bytes file)
{
	const bool fcd = flash_image_form(file.data, file.len) == FLASH_FORM_FCD;
	struct flash_firmware firmware;
	struct format_error why;
	int err;

	flash_image_make_plain(file.data, file.len);
	flash_firmware_identify(file.data, file.len, &firmware);
	if (!firmware.is_known && flash_image_check(file.data, file.len, &why))
		return fail(cli, XPLORER_ERR_BAD_FILE, why.next, "%s: %s", input_name(cli->args[0]),
			    why.what);
	if (flash_image_check_whole(file.data, file.len, &why) ||
	    flash_image_check(file.data, file.len, &why))
		report_warning(cli, why.next, "%s", why.what);

	if (!cli->json)
		print_image(&firmware, file.len, fcd);
	err = report_result(cli, describe_image(&firmware, file.len, fcd));
	if (err)
		return err;

	return report_file(cli, cli->args[0]);
}

static int show_info(struct cli *cli)
{
	struct bytes file;
	int err;

	if (!cli->arg_count)
		return show_cart(cli);

	err = flash_input(cli, false, &file);
	if (!err)
		err = show_image(cli, file);
	free(file.data);

	return err;
}

/* That file may be the only copy of another firmware. */
static int keep_replaced(struct cli *cli, const struct output *output, struct bytes image)
{
	struct bytes old;
	int err = backup_read_replaced(cli, output, image, &old);

	if (!err && old.len) {
		const bool fcd = flash_image_form(old.data, old.len) == FLASH_FORM_FCD;
		const char *suffix = ".rom";

		if (fcd)
			suffix = ".fcd";
		err = backup_keep(cli, "flash", basename(output->name), suffix, old);
	}
	free(old.data);

	return err;
}

/* Takes a plain @image, and writes it in the form that is asked for. */
static int save(struct cli *cli, struct output *output, const char *path, struct bytes image,
		bool fcd)
{
	struct format_error why;
	int err;

	if (fcd && flash_image_make_encrypted(image.data, image.len, &why))
		return fail(cli, XPLORER_ERR_BAD_FILE, why.next, "%s", why.what);

	err = report_result(cli, json_pack("{s:s, s:I, s:n}", "format", format_name(fcd), "length",
					   (json_int_t)image.len, "backup"));
	if (!err)
		err = keep_replaced(cli, output, image);
	if (!err)
		err = output_write(cli, output, image.data, image.len);
	if (err)
		return err;

	return report_file(cli, path);
}

static int read_and_save(struct cli *cli, struct output *output, const char *path)
{
	const char *suffix = strrchr(path, '.');
	const bool fcd = suffix && !strcasecmp(suffix, ".fcd");
	uint8_t *data = malloc(XPLORER_FLASH_MAX);
	int len, err;

	if (!data)
		return fail_no_memory(cli);

	len = xplorer_flash_read(cli->xp, data, XPLORER_FLASH_MAX);
	if (len < 0)
		err = check_call(cli, len);
	else
		err = save(cli, output, path, (struct bytes){ data, len }, fcd);
	if (!err)
		report_written(cli, output->name, len);
	free(data);

	return err;
}

static int backup(struct cli *cli)
{
	struct output output;
	int err = output_open(cli, cli->args[0], &output);

	if (!err)
		err = session_open(cli);
	if (!err)
		err = read_and_save(cli, &output, cli->args[0]);
	output_close(&output);

	return err;
}

static int verify(struct cli *cli)
{
	struct bytes file;
	int err = flash_input(cli, false, &file);

	if (!err)
		err = session_open(cli);
	if (!err)
		err = flash_check_call(cli, xplorer_flash_verify(cli->xp, file.data, file.len));
	if (!err && !cli->json) {
		text_print(stdout, input_name(cli->args[0]));
		printf(": the flash holds all %zu bytes\n", file.len);
	}
	if (!err)
		err = report_result(cli, json_pack("{s:I}", "length", (json_int_t)file.len));
	free(file.data);
	if (err)
		return err;

	return report_file(cli, cli->args[0]);
}

static int convert(struct cli *cli, bool fcd)
{
	struct output output;
	struct bytes file;
	int err = flash_input(cli, true, &file);

	if (!err) {
		flash_image_make_plain(file.data, file.len);
		err = output_open(cli, cli->args[1], &output);
		if (!err)
			err = save(cli, &output, cli->args[1], file, fcd);
		output_close(&output);
	}
	free(file.data);

	return err;
}

static int to_plain(struct cli *cli)
{
	return convert(cli, false);
}

static int to_fcd(struct cli *cli)
{
	return convert(cli, true);
}

static const struct command flash_info = {
	.name = "flash info",
	.args = "[FILE]",
	.max_args = 1,
	.summary = "show the chips, banks and SRAM, or an image's firmware",
	.details =
		"It changes nothing, and a game goes on afterwards. With a FILE it needs no cart,\n"
		"and tells on which boards this tool can talk to that firmware.\n",
	.run = show_info,
};

static const struct command flash_backup = {
	.name = "flash backup",
	.args = "FILE",
	.min_args = 1,
	.max_args = 1,
	.summary = "copy all of the flash to a file",
	.details =
		"The flash is read twice and compared. A FILE that ends in .fcd is encrypted, and\n"
		"- is standard output. A file that it replaces is kept among the backups.\n"
		"\n"
		"    xplorer flash backup cart.rom\n",
	.run = backup,
};

static const struct command flash_verify = {
	.name = "flash verify",
	.args = "FILE",
	.min_args = 1,
	.max_args = 1,
	.summary = "compare the flash with an image",
	.details =
		"It fails at a difference, and names the first. Flash beyond the end of a smaller\n"
		"image is not compared. A difference only in the firmware's settings says so.\n",
	.run = verify,
};

static const struct command flash_decrypt = {
	.name = "flash decrypt",
	.args = "IN OUT",
	.min_args = 2,
	.max_args = 2,
	.summary = "turn an .fcd into a plain image",
	.details = "An image that is plain already is copied. It needs no cart.\n",
	.run = to_plain,
};

static const struct command flash_encrypt = {
	.name = "flash encrypt",
	.args = "IN OUT",
	.min_args = 2,
	.max_args = 2,
	.summary = "turn a plain image into an .fcd",
	.details = "An image that is an .fcd already is copied. It needs no cart.\n",
	.run = to_fcd,
};

const struct command command_flash = {
	.name = "flash",
	.summary = "back up, verify and write the cart's firmware",
	.details = "An image may be plain or an .fcd, which is told by its content.\n"
		   "\n"
		   "    xplorer flash write --dry-run new.fcd\n",
	.subcommands =
		(const struct command *const[]){ &flash_info, &flash_backup, &flash_verify,
						 &command_flash_write, &flash_decrypt,
						 &flash_encrypt, &command_flash_chips, NULL },
};
