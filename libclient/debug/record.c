// SPDX-License-Identifier: LGPL-2.1-or-later
/* Traces and profiles, and their events. */
#include "formats/cheat/code.h"
#include "formats/machine/psx-disassemble.h"
#include "libclient/handle.h"

/* As an instruction's upper half: addiu zero, zero. With any lower half, that does nothing. */
#define DOES_NOTHING 0x2400

int xplorer_trace_start(struct xplorer *xp, enum xplorer_point access, uint32_t address, size_t len)
{
	struct message m = { MESSAGE_RECORD, .word = { [RECORD_EVENT] = XPLORER_EVENT_ACCESS,
						       [RECORD_ACCESS] = access,
						       [RECORD_ADDRESS] = address,
						       [RECORD_LENGTH] = MIN(len, UINT32_MAX) } };

	return xp_ask(xp, &m);
}

int xplorer_profile_start(struct xplorer *xp)
{
	return xp_ask_word(xp, MESSAGE_RECORD, XPLORER_EVENT_SAMPLES);
}

int xplorer_record_stop(struct xplorer *xp)
{
	return xp_ask_word(xp, MESSAGE_RECORD, 0);
}

uint32_t xplorer_event_get_pc(const struct xplorer_event *event)
{
	if (event->word[EVENT_TYPE] != XPLORER_EVENT_ACCESS)
		return 0;
	return event->word[ACCESS_EVENT_PC];
}

uint32_t xplorer_event_get_opcode(const struct xplorer_event *event)
{
	if (event->word[EVENT_TYPE] != XPLORER_EVENT_ACCESS || event->len < sizeof(uint32_t))
		return 0;
	return message_get32(event->data);
}

int xplorer_trace_make_cheat(struct xplorer *xp, const struct xplorer_event *event, char **codes)
{
	const uint32_t upper_half = xplorer_event_get_pc(event) + 2;
	struct format_error why;
	struct rows rows = { 0 };
	int err;

	if (!psx_is_store(xplorer_event_get_opcode(event)))
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the event is not of a store");

	err = codes_make_write(&machines[MACHINE_PLAYSTATION], upper_half, 2, DOES_NOTHING, &rows,
			       &why);
	if (err == -ERANGE)
		return xp_fail(xp, XPLORER_ERR_RANGE, "", "%s", why.what);

	*codes = NULL;
	if (!err)
		*codes = rows_format(&rows);
	rows_free(&rows);
	if (!*codes)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	return 0;
}

size_t xplorer_event_get_sample_count(const struct xplorer_event *event)
{
	if (event->word[EVENT_TYPE] != XPLORER_EVENT_SAMPLES)
		return 0;
	return event->len / sizeof(uint32_t);
}

uint32_t xplorer_event_get_sample(const struct xplorer_event *event, size_t index)
{
	if (index >= xplorer_event_get_sample_count(event))
		return 0;
	return message_get32(event->data + index * sizeof(uint32_t));
}
