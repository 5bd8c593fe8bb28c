// SPDX-License-Identifier: GPL-2.0-or-later
#include "formats/wording.h"
#include "tools/cli/args.h"
#include "tools/cli/command.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

static const struct choice capabilities[] = {
	{ "read", XPLORER_CAN_READ },	  { "write", XPLORER_CAN_WRITE },
	{ "call", XPLORER_CAN_CALL },	  { "run", XPLORER_CAN_RUN },
	{ "freeze", XPLORER_CAN_FREEZE }, { "reboot", XPLORER_CAN_REBOOT },
	{ "cards", XPLORER_CAN_CARDS },	  { "saves", XPLORER_CAN_SAVES },
	{ "vram", XPLORER_CAN_VRAM },	  { "flash", XPLORER_CAN_FLASH },
	{ "cheat", XPLORER_CAN_CHEAT },	  { "reboot-hard", XPLORER_CAN_REBOOT_HARD },
	{ "debug", XPLORER_CAN_DEBUG },	  { "tty", XPLORER_CAN_TTY },
};

static json_t *capability_names(uint32_t set)
{
	json_t *names = json_array();

	for (size_t i = 0; i < ARRAY_SIZE(capabilities); i++)
		if (set & capabilities[i].value)
			json_array_append_new(names, json_string(capabilities[i].name));

	return names;
}

static json_t *describe(const struct xplorer_info *info)
{
	return json_pack("{s:o, s:s, s:o, s:b, s:o, s:o, s:o}", "cart",
			 text_json(xplorer_info_get_cart(info)), "state",
			 xplorer_state_name(xplorer_info_get_state(info)), "firmware",
			 text_json(xplorer_info_get_firmware(info)), "frozen",
			 xplorer_info_is_frozen(info), "port",
			 text_json(xplorer_info_get_port(info)), "port_kind",
			 text_json(xplorer_info_get_port_kind(info)), "capabilities",
			 capability_names(xplorer_info_get_capabilities(info)));
}

static void print_info(const struct xplorer_info *info)
{
	text_print_line(stdout, "cart:      ", xplorer_info_get_cart(info));
	text_print_line(stdout, "firmware:  ", xplorer_info_get_firmware(info));
	printf("state:     %s%s\n", xplorer_state_name(xplorer_info_get_state(info)),
	       text_if(xplorer_info_is_frozen(info), ", frozen"));
	text_print_line(stdout, "port:      ", xplorer_info_get_port(info));
	text_print_line(stdout, "port kind: ", xplorer_info_get_port_kind(info));

	fputs("can:      ", stdout);
	for (size_t i = 0; i < ARRAY_SIZE(capabilities); i++)
		if (xplorer_info_get_capabilities(info) & capabilities[i].value)
			printf(" %s", capabilities[i].name);
	putchar('\n');
}

static int show_info(struct cli *cli)
{
	struct xplorer_info *info;
	int err;

	err = session_open(cli);
	if (!err && cli->options[OPTION_AFTER_RESET])
		err = check_call(cli, xplorer_note_reset(cli->xp));
	if (!err)
		err = check_call(cli, xplorer_get_info(cli->xp, &info));
	if (err)
		return err;

	if (cli->json)
		err = report_result(cli, describe(info));
	else
		print_info(info);
	xplorer_info_free(info);

	return err;
}

const struct command command_info = {
	.name = "info",
	.args = "",
	.options = OPTION(AFTER_RESET),
	.summary = "show the cart, its firmware and the console's state",
	.details =
		"It changes nothing on the console. Give --after-reset only when an error asked\n"
		"for it, and you have reset the console since.\n",
	.run = show_info,
};
