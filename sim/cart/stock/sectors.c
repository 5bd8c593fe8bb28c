// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Assumed, where the sources are silent:
 * - Until 07h has come since the last reset, 0Bh finds no card, and 0Dh and 0Eh fail. 07h answers
 *   00h.
 * - 0Bh answers 00h for a PlayStation card, formatted or not, and 02h for none, a PS2 card or a
 *   slot above 1. Nothing tells of a swap. 1.091 answers for both slots, with the same values.
 * - 0Dh and 0Eh ignore the low nibble of their port, so 01h is slot 1.
 * - If 0Dh fails, it gives what its buffer held. After 0Eh the cart is deaf until the card has the
 *   sector. The firmware writes no sector of its own accord.
 */
#include "sim/cart/stock/sectors.h"

#include "sim/machine.h"

#define CARD_THERE   0x00
#define CARD_MISSING 0x02

#define PROBE_CYCLES  (4 * 1500)
#define SECTOR_CYCLES (140 * 1500 + SIM_LATE_ACK_CYCLES)

enum sector_arg {
	ARG_SLOT,
	ARG_SECTOR,
};

/* The BIOS serves one slot after each vertical blank, by turns. */
enum sim_progress sim_step_await_card(struct sim *sim, unsigned int slot, unsigned int count)
{
	uint64_t frames, end;

	sim_console_sync_cpu(sim);
	sim_gpu_catch_up(sim);
	if (sim->gpu.odd_frame == slot % 2)
		frames = 0;
	else
		frames = 1;
	if (count && sim_card_answers(sim, slot))
		end = (frames + 2 * (uint64_t)(count - 1)) * sim_gpu_frame_cycles(sim) +
		      SECTOR_CYCLES;
	else
		end = frames * sim_gpu_frame_cycles(sim) + PROBE_CYCLES;
	return sim_step_pause(sim, sim_cycles_to_ns(sim->gpu.vblank_at + end));
}

static uint8_t status_of(const struct sim *sim, unsigned int slot)
{
	/* Without its events the firmware never hears from the BIOS. */
	if (sim->firmware.card_events_open && sim_card_answers(sim, slot))
		return CARD_THERE;
	return CARD_MISSING;
}

enum sim_progress sim_step_open_card_events(struct sim *sim, uint64_t n)
{
	const struct sim_readings *const readings = sim_readings(sim);

	sim->firmware.card_events_open = true;
	if (!n)
		return sim_step_pause(sim, sim->console.ns + readings->events_ms * SIM_MS);
	if (!sim_firmware_release(sim)->is_new && !readings->old_events_reply)
		return SIM_STEP_DONE;
	return sim_step_reply(sim, n - 1, 0, 1);
}

enum sim_progress sim_step_card_status(struct sim *sim, uint64_t n)
{
	const unsigned int slot = sim->firmware.args[ARG_SLOT];

	if (!n)
		return sim_step_await_card(sim, slot, 0);
	return sim_step_reply(sim, n - 1, status_of(sim, slot), 1);
}

enum sim_progress sim_step_both_statuses(struct sim *sim, uint64_t n)
{
	if (n < SIM_SLOTS)
		return sim_step_await_card(sim, n, 0);
	return sim_step_reply(sim, n - SIM_SLOTS, status_of(sim, 0) << 8 | status_of(sim, 1), 2);
}

/* The BIOS names the slots 00h and 10h. */
static unsigned int slot_of_sector(const struct sim *sim)
{
	const uint32_t port = sim->firmware.args[ARG_SLOT];

	if (sim_readings(sim)->sector_port == SIM_PORT_LOW_BIT)
		return port & 1;
	return port >> 4;
}

static bool sector_exists(const struct sim *sim)
{
	return status_of(sim, slot_of_sector(sim)) == CARD_THERE &&
	       sim->firmware.args[ARG_SECTOR] < SIM_SECTORS;
}

/* A failure leaves the buffer as it was, and the command has no way to tell of it. */
enum sim_progress sim_step_load_sector(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	if (!n)
		return sim_step_await_card(sim, slot_of_sector(sim), 1);
	if (sector_exists(sim))
		sim_card_read(sim, slot_of_sector(sim), args[ARG_SECTOR], sim->store.buffer);
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_store_sector(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	if (!n)
		return sim_step_await_card(sim, slot_of_sector(sim), 1);
	if (sector_exists(sim))
		sim_card_write(sim, slot_of_sector(sim), args[ARG_SECTOR], sim->store.buffer,
			       sim->console.ns);
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_send_sector(struct sim *sim, uint64_t n)
{
	return sim_step_send_bytes(sim, n, sim->store.buffer, SIM_SECTOR_SIZE);
}

enum sim_progress sim_step_receive_sector(struct sim *sim, uint64_t n)
{
	return sim_step_receive_bytes(sim, n, sim->store.buffer, SIM_SECTOR_SIZE);
}
