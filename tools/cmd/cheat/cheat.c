// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/cheat/selection.h"

static const struct command *const subcommands[] = {
	&cheat_ls,   &cheat_explain, &cheat_on,	     &cheat_off,     &cheat_active,
	&cheat_save, &cheat_decrypt, &cheat_encrypt, &cheat_convert, NULL,
};

const struct command command_cheat = {
	.name = "cheat",
	.summary = "use, explain and convert cheat codes",
	.details = SELECTION_HELP
	"FILE is pasted text, an emulator's list, or a cart's firmware image; - is\n"
	"standard input. NAME is a cheat's name, a part of it, or its number in\n"
	"`cheat ls`. Rows such as 800A4C52 0063 are for an Xplorer, a GameShark or\n"
	"Caetla. Only on, off, active and save need a daemon.\n",
	.subcommands = subcommands,
};
