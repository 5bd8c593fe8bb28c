// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memory/transfer.h"

#include <stdlib.h>

#include "tools/cli/output/hex.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/menu-lost.h"
#include "tools/cli/session/noise.h"
#include "tools/cli/session/session.h"

int transfer_read(struct cli *cli, struct range range, unsigned int flags, uint8_t **data)
{
	struct noise_counts noise;
	int err;

	*data = malloc(range.len);
	if (!*data)
		return fail_no_memory(cli);

	err = session_open(cli);
	if (err)
		return err;

	noise = noise_count(cli);
	err = check_call(cli, xplorer_read(cli->xp, range.address, *data, range.len, flags));
	if (err)
		return err;

	noise_warn(cli, noise);
	return 0;
}

int transfer_write(struct cli *cli, uint32_t address, struct bytes bytes)
{
	struct noise_counts noise;
	unsigned int flags;
	uint64_t losses;
	int err;

	err = arg_transfer_flags(cli, &flags);
	if (!err)
		err = session_open(cli);
	if (err)
		return err;

	losses = menu_count_losses(cli);
	noise = noise_count(cli);
	err = check_call(cli, xplorer_write(cli->xp, address, bytes.data, bytes.len, flags));
	if (!err)
		err = report_result(cli, hex_json_range(address, NULL, bytes.len));
	if (err)
		return err;

	noise_warn(cli, noise);
	return menu_report_loss(cli, losses);
}
