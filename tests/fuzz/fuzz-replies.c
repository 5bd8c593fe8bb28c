// SPDX-License-Identifier: GPL-2.0-or-later
/* The library's side of the socket: the input is all that the daemon sends after its welcome. */
#include "libclient/xplorer.h"
#include "protocol/message.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Every text is walked to its end, so that the sanitizer sees one that has none. */
static volatile size_t walked;

static void on_finding(void *data __attribute__((unused)), const struct xplorer_finding *finding)
{
	walked = strlen(finding->check) + finding->verdict + strlen(finding->text) +
		 strlen(finding->cure);
}

static void make_calls(struct xplorer *xp)
{
	struct xplorer_event *event;
	struct xplorer_info *info;
	uint8_t bytes[4];
	size_t len;

	if (!xplorer_get_info(xp, &info)) {
		walked = strlen(xplorer_info_get_cart(info)) +
			 strlen(xplorer_info_get_port_kind(info)) +
			 strlen(xplorer_state_name(xplorer_info_get_state(info)));
		xplorer_info_free(info);
	}
	walked = strlen(xplorer_strerror(xplorer_read(xp, 0, bytes, sizeof(bytes), 0)));
	walked = strlen(xplorer_error_message(xp)) + strlen(xplorer_error_hint(xp));
	xplorer_diagnose(xp, on_finding, NULL);
	xplorer_command_run(xp, "", NULL, 0, bytes, sizeof(bytes));
	xplorer_wire(xp, XPLORER_WIRE_RX, 0, bytes, sizeof(bytes));

	while (xplorer_event_next(xp, &event) > 0) {
		const void *data = xplorer_event_get_data(event, &len);

		walked = !memchr(data, 0xff, len);
		xplorer_event_free(event);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct message welcome = { MESSAGE_REPLY, .word = { MESSAGE_VERSION } };
	struct xplorer *xp = xplorer_new();
	uint8_t head[MESSAGE_MAX_HEAD];
	int pair[2];

	if (!xp || socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, pair) ||
	    write(pair[1], head, message_encode_head(&welcome, head)) < 0 ||
	    write(pair[1], data, size) < 0 || shutdown(pair[1], SHUT_WR) ||
	    xplorer_connect_fd(xp, pair[0], 0))
		abort();

	make_calls(xp);
	xplorer_free(xp);
	close(pair[1]);
	return 0;
}
