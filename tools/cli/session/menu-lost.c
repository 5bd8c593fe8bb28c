// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/session/menu-lost.h"

#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

uint64_t menu_count_losses(struct cli *cli)
{
	return session_get_count(cli, XPLORER_COUNTER_PARKINGS);
}

int menu_report_loss(struct cli *cli, uint64_t before)
{
	const bool gone = menu_count_losses(cli) > before;

	if (gone)
		report_note(cli,
			    "The console still answers. `xplorer reboot` brings the menu back.",
			    "that RAM held the cart's menu, so the menu is gone");
	return report_field(cli, "menu_gone", json_boolean(gone));
}
