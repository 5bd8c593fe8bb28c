// SPDX-License-Identifier: LGPL-2.1-or-later
/* Raw access: the firmware's own commands, and single cycles on the pins. */
#include "libclient/handle.h"

#include <stdlib.h>

struct listener {
	xplorer_command_fn fn;
	void *data;
};

static void pass_command(struct message *item, const void *data)
{
	const struct listener *listener = data;
	struct xplorer_command command = { .size = sizeof(command),
					   .opcode = item->word[COMMAND_ITEM_OPCODE],
					   .runnable = item->word[COMMAND_ITEM_RUNNABLE] };

	command.name = message_take_text(item);
	command.shape = message_take_text(item);
	listener->fn(listener->data, &command);
}

int xplorer_command_list(struct xplorer *xp, xplorer_command_fn fn, void *data)
{
	const struct listener listener = { fn, data };
	struct message m = { .type = MESSAGE_COMMAND_LIST };

	return xp_ask_items(xp, &m, pass_command, &listener);
}

int xplorer_command_run(struct xplorer *xp, const char *name, const void *args, size_t args_len,
			void *reply, size_t reply_size)
{
	const size_t name_size = strlen(name) + 1;
	struct message m = { MESSAGE_COMMAND_RUN, .len = name_size + args_len };
	char *bytes;
	int err;

	if (args_len > MESSAGE_MAX_BYTES || m.len > MESSAGE_MAX_BYTES)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "no command is that long");

	bytes = malloc(m.len);
	if (!bytes)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	memcpy(bytes, name, name_size);
	if (args_len)
		memcpy(bytes + name_size, args, args_len);

	m.bytes = bytes;
	err = xp_ask(xp, &m);
	free(bytes);
	if (err)
		return err;

	if (reply_size)
		memcpy(reply, m.bytes, MIN(m.len, reply_size));
	return m.len;
}

int xplorer_wire(struct xplorer *xp, enum xplorer_wire_cycle cycle, uint32_t arg, void *buf,
		 size_t len)
{
	struct message m = {
		MESSAGE_WIRE,
		.word = { [WIRE_CYCLE] = cycle, [WIRE_ARGUMENT] = arg, [WIRE_LENGTH] = len }
	};

	if (len > XPLORER_WIRE_MAX)
		return xp_fail(xp, XPLORER_ERR_LIMIT, "Split it into several cycles.",
			       "a cycle of %zu bytes is over the limit of %d", len,
			       XPLORER_WIRE_MAX);

	if (cycle == XPLORER_WIRE_TX || cycle == XPLORER_WIRE_DATA) {
		m.bytes = buf;
		m.len = len;
	}
	if (cycle == XPLORER_WIRE_TX || !len || !buf)
		return xp_ask(xp, &m);
	return xp_ask_bytes(xp, &m, buf, len);
}
