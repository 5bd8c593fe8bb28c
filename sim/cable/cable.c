// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cable/cable.h"

#include "sim/base/random.h"
#include "sim/machine.h"

/*
 * What an open input reads. The port has pull-ups. The cart's /SEL must read low, or its handler
 * would hang whenever no cable is attached.
 */
#define OPEN_AT_PC   SIM_NIBBLE
#define OPEN_AT_CART SIM_DATA

static void settle(struct sim_lines *lines, uint64_t now_ns)
{
	lines->next_ns = SIM_NEVER;
	for (unsigned int moving = lines->driven ^ lines->settled; moving; moving &= moving - 1) {
		const int line = __builtin_ctz(moving);

		if (lines->due_ns[line] <= now_ns)
			lines->settled ^= 1u << line;
		else
			lines->next_ns = sim_min(lines->next_ns, lines->due_ns[line]);
	}
}

static void drive(struct sim *sim, struct sim_lines *lines, uint16_t pins, uint64_t at_ns)
{
	const uint64_t skew_ns = sim->faults.skew_ns;
	unsigned int changed = lines->driven ^ pins;

	lines->driven = pins;
	if (!skew_ns) {
		lines->settled = pins;
		return;
	}
	for (; changed; changed &= changed - 1)
		lines->due_ns[__builtin_ctz(changed)] =
			at_ns + sim_random(&sim->cable.random) % (skew_ns + 1);
	settle(lines, at_ns);
}

static uint16_t far_end(const struct sim_lines *lines)
{
	return (lines->settled | lines->stuck_high) & ~lines->stuck_low;
}

static void reach_cart(struct sim *sim)
{
	const uint16_t pins = far_end(&sim->cable.to_cart);

	if (pins == sim->cable.at_cart)
		return;
	sim->cable.at_cart = pins;
	if (sim->console.runner == SIM_RUN_HANDLER)
		sim_link_pins_changed(sim);
}

static void reach_pc(struct sim *sim)
{
	const uint8_t pins = far_end(&sim->cable.to_pc);

	if (pins & ~sim->cable.at_pc & SIM_ACK) {
		sim->count.ack_rises++;
		if (sim->port.control & SIM_CONTROL_IRQ)
			sim->port.irqs_pending++;
	}
	sim->cable.at_pc = pins;
}

static void settle_at_pc(struct sim *sim, uint64_t now_ns)
{
	if (sim->cable.to_pc.next_ns > now_ns)
		return;
	settle(&sim->cable.to_pc, now_ns);
	reach_pc(sim);
}

static void release_output(struct sim *sim)
{
	struct sim_cable *const cable = &sim->cable;
	const uint64_t at_ns = cable->output_ns[cable->first];

	settle_at_pc(sim, at_ns);
	drive(sim, &cable->to_pc, cable->output[cable->first], at_ns);
	reach_pc(sim);
	cable->first = (cable->first + 1) % SIM_OUTPUTS_AHEAD;
	cable->waiting--;
}

static void break_lines(struct sim_lines *lines, const uint8_t *faults, unsigned int count,
			bool unplugged, uint16_t open_level)
{
	lines->stuck_high = 0;
	lines->stuck_low = 0;
	for (unsigned int line = 0; line < count; line++) {
		enum sim_line_fault fault = faults[line];
		const uint16_t bit = 1u << line;

		if (unplugged)
			fault = SIM_LINE_CUT;

		if (fault == SIM_LINE_HIGH || (fault == SIM_LINE_CUT && open_level & bit))
			lines->stuck_high |= bit;
		else if (fault != SIM_LINE_OK)
			lines->stuck_low |= bit;
	}
}

void sim_cable_init(struct sim_cable *cable)
{
	cable->to_cart.next_ns = SIM_NEVER;
	cable->to_pc.next_ns = SIM_NEVER;
}

void sim_cable_apply_faults(struct sim *sim)
{
	const struct sim_faults *const faults = &sim->faults;

	break_lines(&sim->cable.to_cart, faults->to_cart, SIM_LINES_TO_CART, faults->unplugged,
		    OPEN_AT_CART);
	break_lines(&sim->cable.to_pc, faults->to_pc, SIM_LINES_TO_PC, faults->unplugged,
		    OPEN_AT_PC);
	reach_cart(sim);
	reach_pc(sim);
}

void sim_cable_drive(struct sim *sim, uint16_t pins)
{
	drive(sim, &sim->cable.to_cart, pins, sim->now_ns);
	reach_cart(sim);
}

void sim_cable_present(struct sim *sim, uint16_t pins)
{
	sim->cable.to_cart.driven = pins;
	sim->cable.to_cart.settled = pins;
	reach_cart(sim);
}

void sim_cable_answer(struct sim *sim, uint8_t nibble, uint64_t at_ns)
{
	struct sim_cable *const cable = &sim->cable;
	unsigned int slot;

	if (cable->waiting == SIM_OUTPUTS_AHEAD)
		release_output(sim);
	slot = (cable->first + cable->waiting++) % SIM_OUTPUTS_AHEAD;
	cable->output[slot] = nibble;
	cable->output_ns[slot] = at_ns;
}

void sim_cable_run(struct sim *sim)
{
	struct sim_cable *const cable = &sim->cable;

	while (cable->waiting && cable->output_ns[cable->first] <= sim->now_ns)
		release_output(sim);
	settle_at_pc(sim, sim->now_ns);
	if (cable->to_cart.next_ns <= sim->now_ns) {
		settle(&cable->to_cart, sim->now_ns);
		reach_cart(sim);
	}
}
