/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Telling the user that a write has cost the cart its menu. */
#ifndef TOOLS_CLI_SESSION_MENU_LOST_H
#define TOOLS_CLI_SESSION_MENU_LOST_H

#include "tools/cli/cli.h"

/* How often that has happened so far; 0 for a daemon that does not count it. */
uint64_t menu_count_losses(struct cli *cli);

/* Adds "menu_gone" to the result, and warns if the count is no longer @before. */
int menu_report_loss(struct cli *cli, uint64_t before);

#endif
