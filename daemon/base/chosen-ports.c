// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/base/chosen-ports.h"
#include "daemon/base/log.h"

#include <ctype.h>
#include <libkmod.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define MODULE	    "xplorer"
#define PARAMETER   "parport="
#define BLANKS	    " \t"
#define LAST_NUMBER 999

static bool contains(const unsigned int *numbers, unsigned int count, unsigned long number)
{
	for (unsigned int i = 0; i < count; i++)
		if (numbers[i] == number)
			return true;
	return false;
}

/* A list with any flaw chooses nothing, since a guess might be the printer's port. */
static unsigned int read_list(const char *list, unsigned int *numbers, unsigned int room)
{
	const char *at = list;
	unsigned int count = 0;
	unsigned long number;
	char *end;

	while (isdigit((unsigned char)*at) && count < room) {
		number = strtoul(at, &end, 0);
		if (number > LAST_NUMBER)
			break;
		if (!contains(numbers, count, number))
			numbers[count++] = number;
		if (!*end || strchr(BLANKS, *end))
			return count;
		if (*end != ',')
			break;
		at = end + 1;
	}

	log_line(LOG_WARNING, NULL,
		 "\"options " MODULE " " PARAMETER "%.*s\" is no list of up to %u port numbers",
		 (int)strcspn(list, BLANKS), list, room);
	return 0;
}

/* As in the kernel, the last of several values counts. */
static const char *last_list(const char *options, const char *list)
{
	while (*options) {
		options += strspn(options, BLANKS);
		if (!strncmp(options, PARAMETER, strlen(PARAMETER)))
			list = options + strlen(PARAMETER);
		options += strcspn(options, BLANKS);
	}
	return list;
}

unsigned int chosen_ports(unsigned int *numbers, unsigned int room)
{
	struct kmod_ctx *kmod = kmod_new(NULL, NULL);
	struct kmod_config_iter *line = NULL;
	const char *list = NULL;
	unsigned int count = 0;

	if (kmod)
		line = kmod_config_get_options(kmod);
	if (!line)
		log_line(LOG_WARNING, NULL, "cannot read modprobe's configuration");
	while (line && kmod_config_iter_next(line))
		if (!strcmp(kmod_config_iter_get_key(line), MODULE))
			list = last_list(kmod_config_iter_get_value(line), list);

	if (list)
		count = read_list(list, numbers, room);
	kmod_config_iter_free_iter(line);
	kmod_unref(kmod);
	return count;
}
