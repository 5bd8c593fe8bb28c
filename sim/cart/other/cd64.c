// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The CD64's BIOS, as libcd64 expects it. In the state "menu" it waits in "Pro Comms Link", and is
 * back there 1 s after a reset; in "game" it is deaf. The bus is in mode 0. A good checksum after X
 * starts a ROM, which is not run: the console is deaf until a reset.
 *
 * No image of the BIOS was found, so the keys echo, extra_byte, on_drop and after_code choose
 * between readings. Assumed under all: the BIOS is 256 KB. An address or length that is no multiple
 * of four, or a length of 0, ends the command. Data is stored a word at a time, and a write past
 * the DRAM's end wraps to its start. D and B stop the console outside the 4 MB of RAM.
 */
#include "sim/cart/commands.h"

#include "sim/base/random.h"
#include "sim/cart/exchange.h"
#include "sim/cart/handler.h"
#include "sim/machine.h"

#define WORD 4

static enum sim_progress synchronize(struct sim *sim, uint64_t n)
{
	static const uint8_t wanted[] = { 'W', 'B', 'B', 'B' }, answers[] = { 0, 'R', 'W', 0 };
	const unsigned int index = sim->firmware.step;

	return sim_exchange_expect(sim, n, wanted[index], answers[index]);
}

static enum sim_progress arg32(struct sim *sim, uint64_t n)
{
	return sim_exchange_arg(sim, n, 4, sim->store.spec.cd64_echoes);
}

static enum sim_progress give_up(struct sim *sim)
{
	sim_handler_end_command(sim);
	return SIM_STEP_BUSY;
}

/* RAM is reached by the CPU, and the cartridge bus through the PI. Neither reaches both. */
static enum sim_progress check_range(struct sim *sim, bool wants_ram)
{
	const uint32_t addr = sim->firmware.args[SIM_ARG_ADDRESS];
	const uint32_t length = sim->firmware.args[SIM_ARG_LENGTH];
	const uint64_t start = addr & SIM_PHYSICAL;

	if (!length || (addr | length) % WORD)
		return give_up(sim);
	if (wants_ram && start + length <= SIM_N64_RAM_SIZE)
		return SIM_STEP_DONE;
	if (!wants_ram && start >= SIM_N64_BUS)
		return SIM_STEP_DONE;
	sim_console_stop(sim, "command %c cannot reach %Xh bytes at %08Xh",
			 sim_handler_entry(sim)->opcode, length, addr);
	return SIM_STEP_BUSY;
}

static enum sim_progress check_ram(struct sim *sim, uint64_t n)
{
	(void)n;
	return check_range(sim, true);
}

static enum sim_progress check_bus(struct sim *sim, uint64_t n)
{
	(void)n;
	return check_range(sim, false);
}

static enum sim_progress send_sum(struct sim *sim, uint64_t n)
{
	return sim_exchange_reply(sim, n, sim->firmware.sum & SIM_SUM_12_BITS, 2);
}

static bool store_word(struct sim *sim, uint32_t offset, uint32_t word)
{
	const uint32_t start = sim->firmware.args[SIM_ARG_ADDRESS];
	const uint32_t in_dram = (start & SIM_PHYSICAL) - SIM_CD64_DRAM;
	uint32_t addr = start + offset;

	if (in_dram < SIM_CD64_DRAM_SIZE)
		addr = start - in_dram + (in_dram + offset) % SIM_CD64_DRAM_SIZE;
	for (unsigned int i = 0; i < WORD; i++) {
		if (!sim_step_store(sim, addr + i, word >> 8 * (WORD - 1 - i)))
			return false;
	}
	return true;
}

static bool drops_byte(struct sim *sim)
{
	return sim_count_down(&sim->faults.drop_after) ||
	       sim_chance(&sim->saturn_n64.random, sim->faults.drop);
}

/* The state of receive_block(), behind the two arguments. */
enum block_arg {
	BLOCK_WORD = SIM_ARG_LENGTH + 1,
	BLOCK_RECEIVED,
};

static enum sim_progress receive_block(struct sim *sim, uint64_t n)
{
	uint32_t *const word = &sim->firmware.args[BLOCK_WORD];
	uint32_t *const received = &sim->firmware.args[BLOCK_RECEIVED];

	if (!n) {
		*received = 0;
	} else if (sim->link.cycle == SIM_PAUSE) {
		if (!sim->store.spec.cd64_stays_after_drop)
			return give_up(sim);
	} else if (drops_byte(sim)) {
		sim->count.dropped_bytes++;
		return sim_step_pause(sim, sim->console.ns + sim->faults.drop_ns);
	} else {
		*word = *word << 8 | sim_step_received(sim, SIM_PAYLOAD);
		if (sim->store.spec.cd64_echoes)
			sim_exchange_answer(sim, *word, SIM_FRAMING);
		else
			sim_exchange_answer(sim, 0, SIM_FRAMING);
		++*received;
		if (*received % WORD == 0 && !store_word(sim, *received - WORD, *word))
			return SIM_STEP_BUSY;
	}
	return sim_exchange_until(sim, *received, sim->firmware.args[SIM_ARG_LENGTH]);
}

static enum sim_progress receive_sum(struct sim *sim, uint64_t n)
{
	return sim_exchange_receive_sum(sim, n, sim->store.spec.cd64_echoes);
}

/* libcd64 reads each answer by giving one more byte, so the BIOS may count on that byte. */
static enum sim_progress receive_extra_byte(struct sim *sim, uint64_t n)
{
	if (!sim->store.spec.cd64_takes_extra_byte)
		return SIM_STEP_DONE;
	return sim_exchange_reply(sim, n, 0, 1);
}

/* The pak menu stores its scratch RAM, wherever the write went. */
static enum sim_progress act_on_ram(struct sim *sim, uint64_t n)
{
	const struct sim_spec *const spec = &sim->store.spec;

	if (sim_command_has_bad_sum(sim) || (spec->cd64_stays_away && !spec->cd64_in_pak_menu))
		return sim_step_call(sim, n);

	sim_command_mark_done(sim);
	if (!spec->cd64_in_pak_menu) {
		sim_n64_call(sim, sim->firmware.args[SIM_ARG_ADDRESS]);
		return SIM_STEP_BUSY;
	}
	sim_n64_pak_store(sim, 0, sim_saturn_n64_ram_at(sim, SIM_CD64_SCRATCH), SIM_N64_PAK_SIZE);
	return SIM_STEP_DONE;
}

#define IN_MENU	    SIM_ANY_VERSION, SIM_IN_MENU
#define READ(check) arg32, arg32, check, sim_exchange_read, send_sum, receive_extra_byte
#define WRITE(check) \
	arg32, arg32, check, receive_block, receive_sum, sim_exchange_verdict, receive_extra_byte

static const struct sim_command commands[] = {
	{ 'B', IN_MENU, "write RAM and act on it", SIM_STEPS(WRITE(check_ram), act_on_ram) },
	{ 'D', IN_MENU, "read RAM", SIM_STEPS(READ(check_ram)) },
	{ 'G', IN_MENU, "read the bus", SIM_STEPS(READ(check_bus)) },
	{ 'T', IN_MENU, "write the bus", SIM_STEPS(WRITE(check_bus)) },
	{ 'X', IN_MENU, "write the bus and start", SIM_STEPS(WRITE(check_bus), sim_step_call) },
	{ 0 },
};

const struct sim_protocol sim_cd64_protocol = {
	.greeting =
		SIM_STEPS(synchronize, synchronize, synchronize, synchronize, sim_exchange_opcode),
	.commands = commands,
};
