// SPDX-License-Identifier: LGPL-2.1-or-later
/* A program under the monitor: its input, its stops, and the debugger's calls. */
#include "libclient/handle.h"

int xplorer_tty_write(struct xplorer *xp, const void *buf, size_t len)
{
	struct message m = { MESSAGE_TTY_WRITE, .bytes = buf, .len = MIN(len, PIECE_SIZE) };
	const size_t offered = m.len;
	const int err = xp_ask(xp, &m);

	if (err)
		return err;
	return MIN(m.word[TTY_WRITE_REPLY_TAKEN], offered);
}

static uint32_t register_in(const uint8_t *frame, size_t len, unsigned int number)
{
	if (number >= len / 4)
		return 0;
	return message_get32(frame + 4 * (size_t)number);
}

uint32_t xplorer_event_get_register(const struct xplorer_event *event, unsigned int number)
{
	if (event->word[EVENT_TYPE] & (XPLORER_EVENT_STOP | XPLORER_EVENT_FILE))
		return register_in(event->data, event->len, number);
	return 0;
}

int xplorer_debug_attach(struct xplorer *xp)
{
	return xp_ask_word(xp, MESSAGE_DEBUG_ATTACH, 0);
}

int xplorer_debug_detach(struct xplorer *xp)
{
	return xp_ask_word(xp, MESSAGE_DEBUG_DETACH, 0);
}

int xplorer_debug_halt(struct xplorer *xp)
{
	return xp_ask_word(xp, MESSAGE_DEBUG_HALT, 0);
}

int xplorer_debug_continue(struct xplorer *xp)
{
	return xp_ask_word(xp, MESSAGE_DEBUG_GO, false);
}

int xplorer_debug_step(struct xplorer *xp)
{
	return xp_ask_word(xp, MESSAGE_DEBUG_GO, true);
}

static int ask_registers(struct xplorer *xp, enum message_type type, uint32_t *registers,
			 size_t count)
{
	struct message m = { .type = type };
	const int err = xp_ask(xp, &m);

	if (err)
		return err;

	for (size_t i = 0; i < count; i++)
		registers[i] = register_in(m.bytes, m.len, i);
	return 0;
}

int xplorer_debug_get_registers(struct xplorer *xp, uint32_t *registers, size_t count)
{
	return ask_registers(xp, MESSAGE_DEBUG_GET_REGISTERS, registers, count);
}

int xplorer_snapshot_registers(struct xplorer *xp, uint32_t *registers, size_t count)
{
	return ask_registers(xp, MESSAGE_SNAPSHOT, registers, count);
}

int xplorer_debug_get_gte(struct xplorer *xp, uint32_t *registers, size_t count)
{
	return ask_registers(xp, MESSAGE_DEBUG_GTE, registers, count);
}

int xplorer_debug_set_gte(struct xplorer *xp, unsigned int number, uint32_t value)
{
	struct message m = { MESSAGE_DEBUG_GTE, .word = { [DEBUG_GTE_SETS] = true,
							  [DEBUG_GTE_NUMBER] = number,
							  [DEBUG_GTE_VALUE] = value } };

	return xp_ask(xp, &m);
}

int xplorer_debug_set_register(struct xplorer *xp, unsigned int number, uint32_t value)
{
	struct message m = {
		MESSAGE_DEBUG_SET_REGISTER,
		.word = { [SET_REGISTER_NUMBER] = number, [SET_REGISTER_VALUE] = value }
	};

	return xp_ask(xp, &m);
}

static int set_point(struct xplorer *xp, enum xplorer_point kind, uint32_t address, size_t len,
		     bool add)
{
	struct message m = { MESSAGE_DEBUG_POINT,
			     .word = { [DEBUG_POINT_KIND] = kind,
				       [DEBUG_POINT_ADDRESS] = address,
				       [DEBUG_POINT_LENGTH] = MIN(len, UINT32_MAX),
				       [DEBUG_POINT_ADD] = add } };

	return xp_ask(xp, &m);
}

int xplorer_debug_point_add(struct xplorer *xp, enum xplorer_point kind, uint32_t address,
			    size_t len)
{
	return set_point(xp, kind, address, len, true);
}

int xplorer_debug_point_remove(struct xplorer *xp, enum xplorer_point kind, uint32_t address,
			       size_t len)
{
	return set_point(xp, kind, address, len, false);
}
