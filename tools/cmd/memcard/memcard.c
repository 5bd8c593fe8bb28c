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
		"CARD is a slot, or a file, which needs no console and is told by its content.\n"
		"\n"
		"    PlayStation  1, 2              raw cards, .gme .vmp .vgs; .mcs .psx .psv\n"
		"    Saturn       internal (1),     .bkr .bcr, expanded images (Yabause, MiSTer),\n"
		"                 cart (2)          an Action Replay's .ar; .bup\n"
		"    N64          pak1 (1) to pak4  .mpk .n64 .srm; .note\n"
		"                 sram, flashram,   .sra .fla, in the console's byte order .ram\n"
		"                 eeprom            .flash; .eep .srm\n"
		"\n"
		"In a file with several memories, FILE:SLOT names one, such as game.srm:pak2.\n"
		"NAME is a save's name, or what `ls` shows under AT, such as @7.\n"
		"\n"
		"Before a card is changed, a dated copy of it goes to\n"
		"$XDG_STATE_HOME/xplorer/memcards, by default below ~/.local/state.\n",
	.subcommands = subcommands,
};
