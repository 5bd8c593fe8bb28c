// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/base/log.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The place in the source would be this file's for every entry. */
#define SD_JOURNAL_SUPPRESS_LOCATION
#include <systemd/sd-journal.h>

static int threshold = LOG_NOTICE;
static bool journal;

void log_set_threshold(int priority)
{
	threshold = priority;
}

/* The variable is inherited, also by a process whose standard error has been sent elsewhere. */
void log_prefer_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat file;
	char ours[48];

	if (!stream || fstat(STDERR_FILENO, &file))
		return;
	snprintf(ours, sizeof(ours), "%llu:%llu", (unsigned long long)file.st_dev,
		 (unsigned long long)file.st_ino);
	journal = !strcmp(stream, ours);
}

/* Returns 0 or -errno. */
static int send_to_journal(int priority, const char *port, const char *message)
{
	/* Without a port this ends the list of fields. */
	const char *port_field = NULL;

	if (port)
		port_field = "XPLORER_PORT=%s";

	return sd_journal_send("MESSAGE=%s", message, "PRIORITY=%d", priority,
			       "SYSLOG_IDENTIFIER=xplorerd", port_field, port, NULL);
}

void log_line(int priority, const char *port, const char *format, ...)
{
	char text[768], message[1024];
	va_list args;

	if (priority > threshold)
		return;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	if (port && !strstr(text, port))
		snprintf(message, sizeof(message), "%s: %s", port, text);
	else
		snprintf(message, sizeof(message), "%s", text);

	if (!journal || send_to_journal(priority, port, message))
		fprintf(stderr, "xplorerd: %s\n", message);
}
