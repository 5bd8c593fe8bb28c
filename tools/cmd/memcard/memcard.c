// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/memcard.h"

static const struct command *const subcommands[] = {
	&memcard_ls,
	&memcard_get,
	&memcard_put,
	&memcard_rm,
	&memcard_cp,
	&memcard_backup,
	&memcard_restore,
	&memcard_convert,
	&memcard_check,
	&memcard_format,
	NULL,
};

const struct command command_memcard = {
	.name = "memcard",
	.summary = "read and change memory cards, in a slot or in a file",
	.details =
		"CARD is slot 1 or 2, or a file, which needs no console. Files are told by their\n"
		"content: raw cards, also as RetroArch compresses them, .gme, .vmp and .vgs, and\n"
		"saves as .mcs, .psx, .psv or raw.\n"
		"NAME is a save's name, or what `ls` shows under AT, such as @7.\n"
		"\n"
		"Before a card is changed, a dated copy of it goes to\n"
		"$XDG_STATE_HOME/xplorer/memcards, by default below ~/.local/state.\n",
	.subcommands = subcommands,
};
