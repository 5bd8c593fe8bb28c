// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/menu-lost.h"

#include "tools/cli/progress.h"
#include "tools/cli/report.h"

uint64_t menu_count_losses(struct cli *cli)
{
	uint64_t count;

	if (xplorer_get_counter(cli->xp, XPLORER_COUNTER_PARKINGS, &count))
		return 0;
	return count;
}

int menu_report_loss(struct cli *cli, uint64_t before)
{
	const bool gone = menu_count_losses(cli) > before;

	if (gone && !cli->json) {
		progress_erase();
		fputs("xplorer: note: that RAM held the cart's menu, so the menu is gone\n"
		      "  The console still answers. `xplorer reboot` brings the menu back.\n",
		      stderr);
	}
	return report_field(cli, "menu_gone", json_boolean(gone));
}
