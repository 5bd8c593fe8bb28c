// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cart/exchange.h"

#include "sim/cart/handler.h"
#include "sim/machine.h"

enum sim_progress sim_exchange_until(struct sim *sim, uint64_t n, uint64_t count)
{
	if (n == count)
		return SIM_STEP_DONE;
	sim_link_start(sim, SIM_AWAIT_FLAG, 0);
	return SIM_STEP_BUSY;
}

void sim_exchange_answer(struct sim *sim, uint8_t byte, enum sim_byte_kind kind)
{
	sim->console.ns += sim->faults.latency_ns - SIM_NOTICE_NS;
	sim_adapter_answer(sim, byte ^ sim_noise_byte(sim, kind), sim->console.ns);
}

static uint8_t exchange(struct sim *sim, uint8_t answer)
{
	const uint8_t byte = sim_step_received(sim, SIM_FRAMING);

	sim_exchange_answer(sim, answer, SIM_FRAMING);
	return byte;
}

enum sim_progress sim_exchange_reply(struct sim *sim, uint64_t n, uint32_t value, unsigned int size)
{
	if (n)
		exchange(sim, value >> 8 * (size - n));
	return sim_exchange_until(sim, n, size);
}

enum sim_progress sim_exchange_number(struct sim *sim, uint64_t n, uint32_t *number,
				      unsigned int size, bool echoes)
{
	if (n) {
		*number = *number << 8 | sim_step_received(sim, SIM_FRAMING);
		if (echoes)
			sim_exchange_answer(sim, *number, SIM_FRAMING);
		else
			sim_exchange_answer(sim, 0, SIM_FRAMING);
	} else {
		*number = 0;
	}
	return sim_exchange_until(sim, n, size);
}

enum sim_progress sim_exchange_arg(struct sim *sim, uint64_t n, unsigned int size, bool echoes)
{
	struct sim_firmware *const firmware = &sim->firmware;
	uint32_t *const arg = &firmware->args[firmware->arg_count];

	if (sim_exchange_number(sim, n, arg, size, echoes) == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;
	sim_handler_entry(sim)->args[firmware->arg_count++] = *arg;
	return SIM_STEP_DONE;
}

enum sim_progress sim_exchange_expect(struct sim *sim, uint64_t n, uint8_t wanted, uint8_t answer)
{
	if (n && exchange(sim, answer) != wanted)
		return sim_handler_reject(sim);
	return sim_exchange_until(sim, n, 1);
}

/* A greeting has no arguments, and counts the bytes that matched in their place. */
enum greeting_arg {
	GREETING_MATCHED,
};

enum sim_progress sim_exchange_greet(struct sim *sim, uint64_t n, const char wanted[2],
				     const char answers[2])
{
	uint32_t *const matched = &sim->firmware.args[GREETING_MATCHED];

	if (n && exchange(sim, answers[*matched]) == (uint8_t)wanted[*matched])
		++*matched;
	else
		*matched = 0;
	return sim_exchange_until(sim, *matched, 2);
}

enum sim_progress sim_exchange_opcode(struct sim *sim, uint64_t n)
{
	if (!n)
		return sim_exchange_until(sim, n, 1);
	return sim_handler_dispatch(sim, exchange(sim, 0));
}

enum sim_progress sim_exchange_send_memory(struct sim *sim, uint64_t n, uint32_t addr,
					   uint32_t size)
{
	uint8_t byte;

	if (n) {
		sim_step_received(sim, SIM_FRAMING);
		if (!sim_step_load(sim, addr + n - 1, &byte))
			return SIM_STEP_BUSY;
		sim_exchange_answer(sim, byte, SIM_PAYLOAD);
	}
	return sim_exchange_until(sim, n, size);
}

enum sim_progress sim_exchange_read(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	return sim_exchange_send_memory(sim, n, args[SIM_ARG_ADDRESS], args[SIM_ARG_LENGTH]);
}

enum sim_progress sim_exchange_receive_sum(struct sim *sim, uint64_t n, bool echoes)
{
	struct sim_firmware *const firmware = &sim->firmware;
	uint32_t sum = firmware->pc_sum;
	const enum sim_progress progress = sim_exchange_number(sim, n, &sum, 2, echoes);

	firmware->pc_sum = sum;
	firmware->sum &= SIM_SUM_12_BITS;
	return progress;
}

enum sim_progress sim_exchange_verdict(struct sim *sim, uint64_t n)
{
	if (sim->firmware.sum == sim->firmware.pc_sum)
		return sim_exchange_reply(sim, n, SIM_TEXT('O', 'K'), 2);
	sim_handler_entry(sim)->outcome = SIM_COMMAND_BAD_SUM;
	return sim_exchange_reply(sim, n, SIM_TEXT('B', 'C'), 2);
}
