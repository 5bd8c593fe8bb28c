// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The Saturn Action Replay's functions. fw=2.02 follows the code of Datel's firmware, and
 * fw=iapetus the source of that library, which Pseudo Saturn uses. Both poll once a frame, in menu
 * and game.
 *
 * Simplified, in what the driver never sends: 03h stores no cheat, and 05h only its byte. Iapetus
 * has Datel's 04h to 06h, and like it takes a length of 0 in 09h for 4 GB.
 */
#include "sim/cart/commands.h"

#include "sim/cart/exchange.h"
#include "sim/cart/handler.h"
#include "sim/machine.h"

/* What Datel's download gives in place of an address that it protects. */
#define ID_AREA 0x24000000u

/* Datel's menu passes the poll no state, so it tells whatever a register held. */
#define LEFTOVER 0x060ff5c3u

/* The work RAM that functions 04h to 06h reach. */
#define SENT_WORDS 0x00290000u
#define SENT_SIZE  20
#define KEPT_BYTE  0x060ffe23u /* the low byte of a word */
#define KEPT_WORDS 0x060fe000u
#define KEPT_SIZE  8

static bool is_datel(const struct sim *sim)
{
	return sim->store.spec.version == SIM_FW_SATURN;
}

/* The poll looks at the adapter's last byte, and not at whether that byte still waits. */
static bool is_called(struct sim *sim)
{
	return (uint8_t)sim->cable.at_cart == 'I';
}

static enum sim_progress greet(struct sim *sim, uint64_t n)
{
	return sim_exchange_greet(sim, n, "IN", "DO");
}

static uint32_t state_word(const struct sim *sim)
{
	if (is_datel(sim) && sim->firmware.game_mode)
		return 0;
	if (is_datel(sim))
		return LEFTOVER;
	if (sim->firmware.game_mode)
		return 2;
	return 1;
}

static enum sim_progress arg8(struct sim *sim, uint64_t n)
{
	return sim_exchange_arg(sim, n, 1, false);
}

/* Datel answers a number's second byte with its first, and the others with 0. */
static enum sim_progress receive_number(struct sim *sim, uint64_t n, uint32_t *number,
					uint8_t answer)
{
	if (!n) {
		*number = 0;
	} else {
		if (n == 2 && is_datel(sim))
			answer = *number;
		*number = *number << 8 | sim_step_received(sim, SIM_FRAMING);
		sim_exchange_answer(sim, answer, SIM_FRAMING);
	}
	return sim_exchange_until(sim, n, 4);
}

static enum sim_progress arg32(struct sim *sim, uint64_t n)
{
	struct sim_firmware *const firmware = &sim->firmware;
	uint32_t *const arg = &firmware->args[firmware->arg_count];

	if (receive_number(sim, n, arg, 0) == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;
	sim_handler_entry(sim)->args[firmware->arg_count++] = *arg;
	return SIM_STEP_DONE;
}

static enum sim_progress send_state(struct sim *sim, uint64_t n)
{
	return sim_exchange_reply(sim, n, state_word(sim), 4);
}

/* Datel's function 02h means to set a flag, but stores a word at address 1. */
static enum sim_progress set_flag(struct sim *sim, uint64_t n)
{
	(void)n;
	if (!is_datel(sim))
		return SIM_STEP_DONE;
	sim_console_stop(sim, "address error: function 02h wrote a word to 00000001h");
	return SIM_STEP_BUSY;
}

static enum sim_progress send_words(struct sim *sim, uint64_t n)
{
	return sim_exchange_send_memory(sim, n, SENT_WORDS, SENT_SIZE);
}

/* In a download iapetus answers each byte of the range with the one before it. */
static enum sim_progress receive_address(struct sim *sim, uint64_t n)
{
	uint32_t *const address = &sim->firmware.args[SIM_ARG_ADDRESS];

	if (is_datel(sim))
		return receive_number(sim, n, address, 0);
	return receive_number(sim, n, address, *address);
}

/* Both answer the length's first byte with the address's last. */
static enum sim_progress receive_length(struct sim *sim, uint64_t n)
{
	uint32_t *const length = &sim->firmware.args[SIM_ARG_LENGTH];

	if (n == 1)
		return receive_number(sim, n, length, sim->firmware.args[SIM_ARG_ADDRESS]);
	if (is_datel(sim))
		return receive_number(sim, n, length, 0);
	return receive_number(sim, n, length, *length);
}

/* The comparisons at 0200CA22h. They cover far more than the flash. */
static bool is_protected(uint32_t addr, uint32_t length)
{
	if (addr < 0x04000000)
		return addr >= 0x02000000 || addr + length >= 0x02000000;
	return addr >= 0x20000000 && addr <= ID_AREA;
}

static enum sim_progress send_block(struct sim *sim, uint64_t n)
{
	const uint32_t addr = sim->firmware.args[SIM_ARG_ADDRESS];
	const uint32_t length = sim->firmware.args[SIM_ARG_LENGTH];
	uint32_t source = addr;

	if (is_datel(sim) && is_protected(addr, length))
		source = ID_AREA;

	if (!n && length)
		memcpy(sim_handler_entry(sim)->args, sim->firmware.args, 2 * sizeof(addr));
	return sim_exchange_send_memory(sim, n, source, length);
}

/* Iapetus has the digit 0 for the letter O. */
static enum sim_progress send_ok(struct sim *sim, uint64_t n)
{
	if (is_datel(sim))
		return sim_exchange_reply(sim, n, SIM_TEXT('O', 'K'), 2);
	return sim_exchange_reply(sim, n, SIM_TEXT('0', 'K'), 2);
}

/* A block ends in its checksum, and the next follows. An empty one ends the function. */
static enum sim_progress end_block(struct sim *sim, uint64_t n)
{
	if (!sim->firmware.args[SIM_ARG_LENGTH])
		return send_ok(sim, n);
	if (sim_exchange_reply(sim, n, sim->firmware.sum, 1) == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;
	sim->firmware.sum = 0;
	sim_handler_continue_after(sim, send_state);
	return SIM_STEP_DONE;
}

static enum sim_progress store(struct sim *sim, uint64_t n, uint32_t addr, unsigned int size)
{
	if (n) {
		const uint8_t byte = sim_step_received(sim, SIM_PAYLOAD);

		sim_exchange_answer(sim, 0, SIM_FRAMING);
		if (!sim_step_store(sim, addr + n - 1, byte))
			return SIM_STEP_BUSY;
	}
	return sim_exchange_until(sim, n, size);
}

static enum sim_progress keep_byte(struct sim *sim, uint64_t n)
{
	return store(sim, n, KEPT_BYTE, 1);
}

static enum sim_progress keep_words(struct sim *sim, uint64_t n)
{
	return store(sim, n, KEPT_WORDS, KEPT_SIZE);
}

static enum sim_progress write_byte(struct sim *sim, uint64_t n)
{
	return store(sim, n, sim->firmware.args[SIM_ARG_ADDRESS], 1);
}

/* What an upload has behind its address and length: a flag, and the state of receive_block(). */
enum upload_arg {
	UPLOAD_CALL_FLAG = SIM_ARG_LENGTH + 1,
	UPLOAD_PREVIOUS_BYTE,
};

static enum sim_progress receive_block(struct sim *sim, uint64_t n)
{
	uint32_t *const previous = &sim->firmware.args[UPLOAD_PREVIOUS_BYTE];
	uint8_t byte = state_word(sim);

	if (n) {
		byte = sim_step_received(sim, SIM_PAYLOAD);
		sim_exchange_answer(sim, *previous, SIM_PAYLOAD);
		if (!sim_step_store(sim, sim->firmware.args[SIM_ARG_ADDRESS] + n - 1, byte))
			return SIM_STEP_BUSY;
	}
	*previous = byte;
	return sim_exchange_until(sim, n, sim_step_length(sim));
}

static enum sim_progress call_if_asked(struct sim *sim, uint64_t n)
{
	const uint8_t flag = sim->firmware.args[UPLOAD_CALL_FLAG];

	if (!flag || (is_datel(sim) && flag != 1))
		return SIM_STEP_DONE;
	sim_step_call(sim, n);
	sim_saturn_call(sim, sim->firmware.args[SIM_ARG_ADDRESS]);
	return SIM_STEP_BUSY;
}

#define ANY_TIME SIM_ANY_VERSION, SIM_IN_BOTH

static const struct sim_command commands[] = {
	{ 0x01, ANY_TIME, "download",
	  SIM_STEPS(send_state, receive_address, receive_length, send_block, end_block) },
	{ 0x02, ANY_TIME, "set a flag", SIM_STEPS(set_flag) },
	{ 0x03, ANY_TIME, "set a cheat", SIM_STEPS(arg32, arg32, arg32, arg32, arg32) },
	{ 0x04, ANY_TIME, "tell five words", SIM_STEPS(send_words) },
	{ 0x05, ANY_TIME, "keep a byte", SIM_STEPS(keep_byte) },
	{ 0x06, ANY_TIME, "keep two words", SIM_STEPS(keep_words) },
	{ 0x07, ANY_TIME, "tell the state", SIM_STEPS(send_state) },
	{ 0x08, ANY_TIME, "write a byte", SIM_STEPS(arg32, write_byte) },
	{ 0x09, ANY_TIME, "upload", SIM_STEPS(arg32, arg32, arg8, receive_block, call_if_asked) },
	{ 0 },
};

const struct sim_protocol sim_saturn_protocol = {
	.is_called = is_called,
	.greeting = SIM_STEPS(greet, sim_exchange_opcode),
	.commands = commands,
};
