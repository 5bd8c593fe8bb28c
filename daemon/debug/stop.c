// SPDX-License-Identifier: GPL-2.0-or-later
/* Why the program has stopped, and telling the clients. */
#include "daemon/debug/inside.h"

/* Exception codes. */
#define CODE_BAD_LOAD  4
#define CODE_BAD_STORE 5

/* Compilers guard a division with `break 7` for a zero and `break 6` for an overflow. */
#define BREAK_NUMBER(opcode)   ((opcode) >> 16)
#define BREAK_OVERFLOW	       6
#define BREAK_DIVISION_BY_ZERO 7

void stop_encode_registers(const uint32_t frame[FRAME_WORDS], uint8_t bytes[4 * FRAME_WORDS])
{
	for (unsigned int i = 0; i < FRAME_WORDS; i++)
		message_put32(bytes + 4 * i, frame[i]);
}

void stop_report(struct worker *worker, bool output_is_sent)
{
	const struct debug *debug = debug_of(worker);
	uint8_t registers[sizeof(debug->frame)];
	struct message event = { MESSAGE_EVENT, .bytes = registers, .len = sizeof(registers) };
	struct debug_client *client;
	struct session *session;

	if (debug->stop != NO_STOP) {
		event.word[EVENT_TYPE] = XPLORER_EVENT_STOP;
		event.word[STOP_EVENT_REASON] = debug->stop;
		event.word[STOP_EVENT_VALUE] = debug->stop_value;
		event.word[STOP_EVENT_ADDRESS] = debug->stop_address;
	} else if (waits_for_file(debug)) {
		event.word[EVENT_TYPE] = XPLORER_EVENT_FILE;
		event.word[FILE_EVENT_PROGRAM] = debug->program;
		event.word[FILE_EVENT_CODE] = debug->stop_value;
		event.word[FILE_EVENT_CALL] = debug->stop_serial;
	} else {
		return;
	}

	stop_encode_registers(debug->frame, registers);
	if (debug->stop == XPLORER_STOP_GONE)
		event.len = 0;

	LIST_FOREACH(session, &worker->sessions, link) {
		client = debug_client_of(session);
		if (!(session->subscription & event.word[EVENT_TYPE]) ||
		    client->reported_stop == debug->stop_serial)
			continue;
		/* A terminal hears of the stop only after the program's last output. */
		if (session->subscription & XPLORER_EVENT_OUTPUT && !output_is_sent)
			continue;

		session_send(session, &event);
		client->reported_stop = debug->stop_serial;
	}
}

static bool is_division_check(uint32_t opcode)
{
	return is_break(opcode) && (BREAK_NUMBER(opcode) == BREAK_OVERFLOW ||
				    BREAK_NUMBER(opcode) == BREAK_DIVISION_BY_ZERO);
}

/* Whether the break exception at @address, where @opcode is now, is a stop for the debugger. */
static bool is_software_breakpoint(const struct worker *worker, uint32_t address, uint32_t opcode)
{
	const struct debug *debug = debug_of(worker);

	/* The monitor removes our breaks when the program stops, so this was one of them. */
	if (!is_break(opcode))
		return true;
	if (points_find(worker->cart, &debug->points, address) < debug->points.count)
		return true;
	return debug->debugger && !is_division_check(opcode);
}

static void classify_trap(struct worker *worker, uint32_t hits, uint32_t address, uint32_t opcode)
{
	struct debug *debug = debug_of(worker);
	const uint32_t code = CAUSE_CODE(debug->frame[FRAME_CAUSE]);

	if (code != CODE_BREAK) {
		debug->stop = XPLORER_STOP_CRASH;
		debug->stop_value = code;
		debug->stop_address = address;
		if (code == CODE_BAD_LOAD || code == CODE_BAD_STORE)
			debug->stop_address = debug->frame[FRAME_ADDRESS];
	} else if (hits & DCIC_HIT_DATA) {
		debug->stop = XPLORER_STOP_WATCHPOINT;
		debug->stop_address = debug->points.watched;
	} else if (hits & DCIC_HIT_PC && debug->step.active) {
		debug->stop = XPLORER_STOP_STEP;
	} else if (hits & DCIC_HIT_PC || is_software_breakpoint(worker, address, opcode)) {
		debug->stop = XPLORER_STOP_BREAKPOINT;
	} else {
		debug->stop = XPLORER_STOP_CRASH;
		if (is_division_check(opcode))
			debug->stop_value = XPLORER_CRASH_DIVISION;
		else
			debug->stop_value = CODE_BREAK;
		debug->stop_address = address;
	}
}

static void classify(struct worker *worker, uint32_t hits, uint32_t address, uint32_t opcode)
{
	struct debug *debug = debug_of(worker);

	debug->stop_pc = debug->frame[FRAME_PC];
	debug->stop_address = debug->stop_pc;
	debug->stop_value = 0;

	switch (debug->news.why) {
	case MONITOR_FILE_CALL:
		debug->stop = NO_STOP;
		debug->stop_value = BREAK_CODE(opcode);
		break;
	case MONITOR_EXITED:
		debug->stop = XPLORER_STOP_EXIT;
		debug->stop_value = debug->frame[R_A0];
		break;
	case MONITOR_HALTED:
		debug->stop = XPLORER_STOP_HALT;
		break;
	default:
		classify_trap(worker, hits, address, opcode);
	}
}

static bool is_displaced(uint32_t pc)
{
	return pc >= IN_BOX(plan.aside[0]) && pc <= IN_BOX(plan.aside[1]);
}

static int fetch_frame(struct worker *worker, uint32_t *hits)
{
	struct debug *debug = debug_of(worker);
	uint32_t words[BOX_HITS + 1];
	const int err = box_read_words(worker->cart, IN_BOX(frame), words, WORDS(words));

	if (err)
		return err;

	memcpy(debug->frame, words, sizeof(debug->frame));
	*hits = words[BOX_HITS];
	if (debug->step.displaced && is_displaced(debug->frame[FRAME_PC]))
		return box_set_register(worker, FRAME_PC, debug->step.origin);
	return 0;
}

int stop_examine(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	uint32_t hits, address, opcode;
	int err;

	err = fetch_frame(worker, &hits);
	if (err)
		return err;

	address = debug->frame[FRAME_PC];
	if (debug->frame[FRAME_CAUSE] & CAUSE_IN_SLOT)
		address += 4;
	err = box_read_opcode(worker->cart, address, &opcode);
	if (err)
		return err;

	classify(worker, hits, address, opcode);
	if (debug->stop == XPLORER_STOP_STEP && debug->step.then_continue) {
		err = resume_running(worker);
		if (err)
			return err;
	}

	debug->examined = debug->news.stops;
	debug->stop_serial++;
	return 0;
}
