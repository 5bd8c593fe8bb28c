/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a crash is called, and its report. @symbols may be NULL. */
#ifndef TOOLS_CLI_TERMINAL_CRASH_REPORT_H
#define TOOLS_CLI_TERMINAL_CRASH_REPORT_H

#include "tools/cli/args.h"

/* GDB's number of the signal that Unix would send. */
int crash_signal(const struct xplorer_event *stop);

void crash_print(const struct xplorer_event *stop, const struct xplorer_symbols *symbols);

/* Returns NULL when memory runs out. */
json_t *crash_json(const struct xplorer_event *stop, const struct xplorer_symbols *symbols);

#endif
