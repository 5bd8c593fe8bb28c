// SPDX-License-Identifier: GPL-2.0-or-later
/* An Xplorer64 has no port while it shows the game, so a job never ends in between. */
#include "console/n64/saves/memory.h"
#include "console/n64/xplorer64/protocol.h"

void game_connect(void)
{
	n64_cart_read(X64_SHOW_GAME);
}

void game_disconnect(void)
{
	n64_cart_read(X64_SHOW_SELF);
}
