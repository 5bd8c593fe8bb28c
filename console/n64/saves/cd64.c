// SPDX-License-Identifier: GPL-2.0-or-later
/* A CD64's BIOS reads the cartridge's SRAM in the mode in which it calls the program. */
#include "console/n64/saves/memory.h"

void game_connect(void)
{
}

void game_disconnect(void)
{
}
