// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A cart waits for a byte, reads it and writes its answer. So the answer can be read as soon as the
 * adapter is no longer busy, and until the next byte is answered.
 *
 * - The Comms Link follows the table of flags in Charles MacDonald's notes. A write counts only
 *   after a read, so the first exchange after power-on is lost, and the busy bit is set between
 *   exchanges.
 * - FiveWire is the cart's usual link, and a wire from /INIT to the reset. Its own transfers are
 *   undocumented, and not simulated.
 * - With cable=off a PPA is never busy and reads FFh, and a Comms Link stays busy.
 *
 * Assumed, with no effect on the drivers: the PPA is deaf while /INIT is low, and a Saturn that is
 * switched on while the Comms Link holds three or more set bits does not start.
 *
 * Assumed, and needed: a new byte replaces one that waits. The Saturn's cart never takes a stray
 * byte, so no tool could get past one otherwise. libcd64 strobes a busy PPA too, and MacDonald
 * clears a Comms Link while the console is off.
 */
#include "sim/cable/adapter.h"

#include "sim/machine.h"

#define ISA_STATUS 2
#define ISA_PORTS  4

/* This many high data lines power a Saturn that is off enough to keep it from starting. */
#define BACK_POWER_BITS 3

static void drive_cart_pins(struct sim *sim)
{
	uint16_t pins = sim->adapter.to_cart;

	if (sim->adapter.waits)
		pins |= SIM_SEL;
	sim_cable_present(sim, pins);
}

static void latch_byte(struct sim *sim, uint8_t byte, bool raises_flag)
{
	sim->adapter.to_cart = byte;
	sim->adapter.waits |= raises_flag;
	sim->cart.fresh_data = true;
	drive_cart_pins(sim);
}

static uint8_t apply_stuck_lines(const struct sim_lines *lines, uint8_t pins)
{
	return (pins | lines->stuck_high) & ~lines->stuck_low;
}

static void catch_up(struct sim *sim)
{
	struct sim_adapter *const adapter = &sim->adapter;
	const struct sim_lines *const back = &sim->cable.to_pc;

	if (!adapter->has_answer || adapter->answer_ns > sim->now_ns)
		return;
	adapter->has_answer = false;
	adapter->to_pc = adapter->answer;
	adapter->is_unread = true;

	/* A Comms Link hears of the answer by a pulse on pin 11. */
	if (!((back->stuck_high | back->stuck_low) & SIM_BUSY))
		adapter->pc_flag = adapter->waits;
}

void sim_adapter_answer(struct sim *sim, uint8_t byte, uint64_t at_ns)
{
	struct sim_adapter *const adapter = &sim->adapter;

	/* The PC may exit on any answer, so the files are brought up to date first. */
	if (sim->contents.unsaved_end)
		sim_contents_save(sim);
	sim_backup_ram_save(sim);
	catch_up(sim);
	if (adapter->waits)
		sim->count.exchanges++;
	adapter->waits = false;
	adapter->has_answer = true;
	adapter->answer = byte;
	adapter->answer_ns = at_ns;
	drive_cart_pins(sim);
}

static bool ppa_listens(const struct sim *sim)
{
	return sim->adapter.kind == SIM_PPA && !sim->faults.unplugged &&
	       sim->port.control & SIM_CONTROL_INIT;
}

uint8_t sim_adapter_data_pins(struct sim *sim)
{
	if (!sim_port_is_input(sim))
		return sim->port.data;
	if (!ppa_listens(sim) || !(sim->port.control & SIM_CONTROL_AUTOFEED))
		return SIM_DATA;
	catch_up(sim);
	sim->adapter.is_unread = false;
	return apply_stuck_lines(&sim->cable.to_cart, sim->adapter.to_pc);
}

void sim_adapter_control(struct sim *sim, uint8_t old)
{
	const bool begins = ~old & sim->port.control & SIM_CONTROL_STROBE;
	const bool ends = old & ~sim->port.control & SIM_CONTROL_STROBE;
	bool latches = ends;
	const bool is_blocked = sim->store.spec.needs_reply_read && sim->adapter.is_unread;

	if (sim->store.spec.latches_early)
		latches = begins;

	if (ppa_listens(sim) && latches)
		latch_byte(sim, sim_adapter_data_pins(sim), !is_blocked);
}

void sim_adapter_console_reset(struct sim *sim)
{
	if (!sim->store.spec.reset_drops_byte)
		return;
	sim->adapter.waits = false;
	drive_cart_pins(sim);
}

uint8_t sim_adapter_status_pins(struct sim *sim)
{
	const struct sim_adapter *const adapter = &sim->adapter;
	uint8_t pins = SIM_NIBBLE;

	if (adapter->kind != SIM_PPA)
		return SIM_NIBBLE;
	catch_up(sim);
	if (adapter->waits || adapter->has_answer)
		pins &= ~SIM_BUSY;
	return apply_stuck_lines(&sim->cable.to_pc, pins);
}

static bool decodes(struct sim *sim, uint16_t port)
{
	static const uint16_t bases[] = { 0x320, 0x300, 0x310, 0x330 };
	const bool is_ours = sim->adapter.kind == SIM_COMMS_LINK &&
			     port - port % ISA_PORTS == bases[sim->store.spec.base];

	if (!is_ours)
		sim->count.stray_accesses++;
	catch_up(sim);
	return is_ours;
}

void sim_adapter_write_isa(struct sim *sim, uint16_t port, uint8_t value)
{
	if (decodes(sim, port) && !(port & ISA_STATUS))
		latch_byte(sim, value, sim->adapter.pc_flag);
}

uint8_t sim_adapter_read_isa(struct sim *sim, uint16_t port)
{
	if (!decodes(sim, port))
		return SIM_OPEN_BUS;
	if (port & ISA_STATUS)
		return sim_one_bit(sim->adapter.pc_flag);
	sim->adapter.pc_flag = true;
	return apply_stuck_lines(&sim->cable.to_cart, sim->adapter.to_pc);
}

bool sim_adapter_back_powers_console(const struct sim *sim)
{
	return sim->adapter.kind == SIM_COMMS_LINK && sim->store.spec.cart == SIM_CART_SATURN &&
	       !sim->faults.unplugged &&
	       __builtin_popcount(sim->adapter.to_cart) >= BACK_POWER_BITS;
}
