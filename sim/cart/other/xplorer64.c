// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The Xplorer64, as its six known builds behave. In its menu it takes no first byte but 57h,
 * answers the state query with 36h, and leaves the version bit up after each Rx. After a wrong
 * checksum it says "CF", and is deaf until a reset.
 *
 * An upload over the largest build or its stack stops the console. So does a call of a cached
 * address, since the firmware flushes no cache. Its pictures and its heap are not simulated.
 *
 * Command 55h identifies the chips as 1.067E does at 800133B4h, programs each page that differs as
 * if they were SST's, and compares. After "FF" it drops every other opcode, until a reset.
 */
#include "sim/cart/commands.h"

#include "sim/cart/board/xplorer64.h"
#include "sim/cart/handler.h"
#include "sim/machine.h"
#include "sim/n64/bus.h"

#define OP_BURN 0x55

#define PAGE_SIZE 256 /* of both chips together */
#define ACCESS_NS (8 * SIM_US)

#define ENTER_ID_NS (55 * SIM_MS)
#define REREAD_NS   (27 * SIM_US)
#define AT29C010A   0xd5d5 /* the device, of both chips */
#define MAKER_SST   0xbfbf

/* Physical addresses: the end of the largest build with its variables, and its stack. */
#define FIRMWARE_END 0x1317e0u
#define STACK_START  0x3ff000u

/* It does not acknowledge any other byte. */
static bool is_called(struct sim *sim)
{
	return sim->cable.at_cart == (SIM_SEL | SIM_PREFIX);
}

static enum sim_progress receive_opcode(struct sim *sim, uint64_t n)
{
	uint8_t opcode;

	if (!n)
		return sim_step_receive(sim);

	opcode = sim_step_received(sim, SIM_FRAMING);
	if (sim->firmware.takes_only_burns && opcode != OP_BURN)
		opcode = 0;
	return sim_handler_dispatch(sim, opcode);
}

static enum sim_progress receive_upload(struct sim *sim, uint64_t n)
{
	const uint32_t addr = sim->firmware.args[SIM_ARG_ADDRESS] + n - 1;
	const uint32_t physical = addr & SIM_PHYSICAL;

	if (!n || (physical >= FIRMWARE_END && physical < STACK_START))
		return sim_step_write(sim, n);

	sim_console_stop(sim, "an upload to %08Xh overwrote the firmware or its stack", addr);
	return SIM_STEP_BUSY;
}

/* After "CF" it loops for good. Before a call it flushes no cache. */
static enum sim_progress call(struct sim *sim, uint64_t n)
{
	const uint32_t addr = sim->firmware.args[SIM_ARG_ADDRESS];

	(void)n;
	if (sim_command_has_bad_sum(sim)) {
		sim_console_wait_until(sim, SIM_NEVER);
	} else if (!(addr & SIM_N64_UNCACHED)) {
		sim_console_stop(sim, "the code at %08Xh was still in the data cache", addr);
	} else {
		sim_command_mark_done(sim);
		sim_n64_call(sim, addr);
	}
	return SIM_STEP_BUSY;
}

static enum sim_progress refuse_bad_sum(struct sim *sim, uint64_t n)
{
	if (sim->firmware.sum == sim->firmware.pc_sum)
		return SIM_STEP_DONE;
	if (sim_step_write_verdict(sim, n) == SIM_STEP_DONE)
		sim_console_wait_until(sim, SIM_NEVER);
	return SIM_STEP_BUSY;
}

/* @offset is in the chips' order. */
static uint16_t wanted_at(struct sim *sim, uint32_t offset)
{
	const uint32_t addr =
		sim->firmware.args[SIM_ARG_ADDRESS] + sim_xplorer64_unscramble(offset);
	uint8_t bytes[2] = { 0 };

	sim_read_memory(sim, addr, bytes, sizeof(bytes));
	return sim_big_endian_get(bytes, sizeof(bytes));
}

static bool page_is_right(struct sim *sim, uint32_t page)
{
	for (uint32_t offset = page; offset < page + PAGE_SIZE; offset += 2) {
		sim->console.ns += ACCESS_NS;
		if (sim_xplorer64_read_chips(sim, offset, sim->console.ns) !=
		    wanted_at(sim, offset))
			return false;
	}
	return true;
}

static void put(struct sim *sim, uint32_t offset, uint16_t value)
{
	sim->console.ns += ACCESS_NS;
	sim_xplorer64_write_chips(sim, offset, value, sim->console.ns);
}

static void put_command(struct sim *sim, uint16_t command)
{
	put(sim, 2 * 0x5555, 0xaaaa);
	put(sim, 2 * 0x2aaa, 0x5555);
	put(sim, 2 * 0x5555, command);
}

/* It means to ask by the command of six bytes, but has AAh for the fifth. */
static bool shows_sst(struct sim *sim)
{
	put_command(sim, 0x8080);
	put(sim, 2 * 0x5555, 0xaaaa);
	put(sim, 2 * 0x2aaa, 0xaaaa);
	put(sim, 2 * 0x5555, 0x6060);
	sim->console.ns += REREAD_NS;
	return sim_xplorer64_read_chips(sim, 0, sim->console.ns) == MAKER_SST;
}

/* Chips that it does not recognise stay in ID mode. */
static enum sim_progress identify_chips(struct sim *sim, uint64_t n)
{
	if (!n) {
		put_command(sim, 0x9090);
		return sim_step_pause(sim, sim->console.ns + ENTER_ID_NS);
	}
	if (sim_xplorer64_read_chips(sim, 2, sim->console.ns) == AT29C010A || shows_sst(sim))
		put_command(sim, 0xf0f0);
	return SIM_STEP_DONE;
}

static void load_page(struct sim *sim, uint32_t page)
{
	put_command(sim, 0xa0a0);
	for (uint32_t offset = page; offset < page + PAGE_SIZE; offset += 2)
		put(sim, offset, wanted_at(sim, offset));
}

static enum sim_progress program_pages(struct sim *sim, uint64_t n)
{
	struct sim_burn *const burn = &sim->firmware.burn;

	if (!n)
		*burn = (struct sim_burn){ .done = 0 };

	sim_flash_catch_up(sim, sim->console.ns);
	if (sim->flash.due_ns != SIM_NEVER)
		return sim_step_pause(sim, sim->flash.due_ns);
	if (burn->done >= sim->firmware.args[SIM_ARG_LENGTH])
		return SIM_STEP_DONE;

	if (!page_is_right(sim, burn->done))
		load_page(sim, burn->done);
	burn->done += PAGE_SIZE;
	return sim_step_pause(sim, sim->console.ns);
}

static enum sim_progress compare_pages(struct sim *sim, uint64_t n)
{
	if (n * PAGE_SIZE >= sim->firmware.args[SIM_ARG_LENGTH])
		return SIM_STEP_DONE;

	sim->firmware.burn.failed |= !page_is_right(sim, n * PAGE_SIZE);
	return sim_step_pause(sim, sim->console.ns);
}

static enum sim_progress send_burn_verdict(struct sim *sim, uint64_t n)
{
	sim->firmware.takes_only_burns |= sim->firmware.burn.failed;
	if (sim->firmware.burn.failed)
		return sim_step_reply(sim, n, SIM_TEXT('F', 'F'), 2);
	return sim_step_reply(sim, n, SIM_TEXT('O', 'F'), 2);
}

#define MENU SIM_ANY_VERSION, SIM_IN_MENU

static const struct sim_command commands[] = {
	{ 0x55, MENU, "burn the flash",
	  SIM_STEPS(sim_step_count_burn, sim_step_arg32, sim_step_arg32, receive_upload,
		    sim_step_exchange_sums, refuse_bad_sum, identify_chips, program_pages,
		    compare_pages, send_burn_verdict) },
	{ 0x57, MENU, "state", SIM_STEPS(sim_step_send_state) },
	{ 0x58, MENU, "write and call",
	  SIM_STEPS(sim_step_arg32, sim_step_arg32, receive_upload, sim_step_exchange_sums,
		    sim_step_write_verdict, call) },
	{ 0 },
};

const struct sim_protocol sim_xplorer64_protocol = {
	.is_called = is_called,
	.greeting = SIM_STEPS(sim_step_prefix, receive_opcode),
	.commands = commands,
};
