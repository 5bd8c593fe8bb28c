/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One line on standard error that shows how far a command is, if a terminal is there. */
#ifndef TOOLS_CLI_OUTPUT_PROGRESS_H
#define TOOLS_CLI_OUTPUT_PROGRESS_H

#include <stddef.h>

/* An xplorer_progress_fn. It needs no @data. */
void progress_update(void *data, size_t done, size_t total);

/* Shows @text until the bar takes its place. */
void progress_note(const char *text);

void progress_erase(void);

#endif
