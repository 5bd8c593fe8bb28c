// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/session/noise.h"

#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

struct noise_counts noise_count(struct cli *cli)
{
	return (struct noise_counts){ session_get_count(cli, XPLORER_COUNTER_UNCHECKED),
				      session_get_count(cli, XPLORER_COUNTER_DAMAGED_WRITES) };
}

void noise_warn(struct cli *cli, struct noise_counts before)
{
	const struct noise_counts now = noise_count(cli);

	if (now.unchecked > before.unchecked)
		report_warning(
			cli,
			"I/O ports, memory that changes, and transfers with --method stock are not read again to compare. `xplorer doctor` checks the cable.",
			"the cable is noisy, and this transfer could not be checked: some bytes may be wrong");
	if (now.damaged_writes > before.damaged_writes)
		report_warning(
			cli,
			"If the console misbehaves, reset it. `xplorer doctor` checks the cable.",
			"the cable damaged a write: it was repeated, but the first try may have written elsewhere");
}
