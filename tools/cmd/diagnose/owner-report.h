/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The file of `xplorer doctor --report`: what the owner of a physical cart should send us. */
#ifndef TOOLS_CMD_DIAGNOSE_OWNER_REPORT_H
#define TOOLS_CMD_DIAGNOSE_OWNER_REPORT_H

#include "tools/cli/file/output-file.h"

/* owner-report.c. It goes on from doctor's result in cli->result and cli->negative. */
int owner_report_write(struct cli *cli, struct output *output);

/* questions.c. @info is the result of `xplorer info`. Returns NULL for a lack of memory. */
json_t *questions_ask(struct xplorer *xp, const json_t *info);

/* redact.c. Takes out users, hosts, paths and serial numbers. Returns 0 or a negative errno. */
int redact_report(const struct cli *cli, json_t *report);

#endif
