// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/base/service.h"
#include "daemon/base/limits.h"
#include "daemon/base/log.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#define TEXT_SIZE 256

static bool attached;

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static struct description {
	const void *port;
	char text[TEXT_SIZE];
} descriptions[LIMIT_CARTS];

void service_attach(void)
{
	attached = getenv("NOTIFY_SOCKET");
}

bool service_is_attached(void)
{
	return attached;
}

void service_notify(const char *state)
{
	if (attached)
		sd_notify(0, state);
}

static struct description *description_of(const void *port)
{
	unsigned int i;

	for (i = 0; i < LIMIT_CARTS; i++)
		if (!descriptions[i].port || descriptions[i].port == port)
			return &descriptions[i];
	return NULL;
}

static void send_status(void)
{
	char status[LIMIT_CARTS * (TEXT_SIZE + sizeof("STATUS="))];
	const char *prefix = "STATUS=";
	unsigned int i;
	size_t len = 0;

	for (i = 0; i < LIMIT_CARTS && descriptions[i].port; i++) {
		len += snprintf(status + len, sizeof(status) - len, "%s%s", prefix,
				descriptions[i].text);
		prefix = "; ";
	}
	service_notify(status);
}

void service_describe(const void *port, const char *name, int priority, const char *text)
{
	struct description *description;

	if (!attached)
		return;

	pthread_mutex_lock(&mutex);
	description = description_of(port);
	if (description && strncmp(description->text, text, TEXT_SIZE - 1) != 0) {
		description->port = port;
		snprintf(description->text, TEXT_SIZE, "%s", text);
		log_line(priority, name, "%s", text);
		send_status();
	}
	pthread_mutex_unlock(&mutex);
}
