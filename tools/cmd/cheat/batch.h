/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Making of the chosen cheats those that `cheat on` sends, as a cart's menu would. */
#ifndef TOOLS_CMD_CHEAT_BATCH_H
#define TOOLS_CMD_CHEAT_BATCH_H

#include "tools/cmd/cheat/selection.h"

/*
 * Takes out of the selection what --all passes over, and puts an Xplorer's master codes before the
 * other cheats. Fails unless all that remains can run. It needs no daemon.
 */
int batch_prepare(struct cli *cli, struct selection *selection);

#endif
