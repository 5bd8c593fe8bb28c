// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Assumed, where the sources are silent:
 * - 41h fills the table that the notes found at 700h. It takes the lowest free row, or answers FFh.
 *   A reset empties it. It runs after each call of the handler, so not while frozen, and a command
 *   sees what the game stored since.
 * - Rows of 30h and 80h store bytes, at any alignment. The walk stops at any other row, also at one
 *   with a key. An unmapped address crashes the console.
 */
#include "sim/cart/stock/cheats.h"

#include <string.h>

#include "sim/machine.h"

#define TABLE_FULL 0xff
#define ROW_CYCLES 30

#define WRITE_8	 0x30
#define WRITE_16 0x80

#define KIND(code)    ((code) >> 24)
#define KEY(code)     ((code) >> 24 & 7)
#define ADDRESS(code) (SIM_KSEG0 | ((code)&0x00ffffffu))

/* The table stores bytes, so an odd address does no harm. */
static bool run_row(struct sim *sim, const struct sim_cheat *row)
{
	unsigned int size = 1;
	const uint32_t addr = ADDRESS(row->code);

	if (KIND(row->code) == WRITE_16)
		size = 2;

	sim->cpu.cycles += ROW_CYCLES;
	for (unsigned int i = 0; i < size; i++) {
		if (!sim_bus_write(sim, addr + i, 1, (uint8_t)(row->value >> 8 * i))) {
			sim_console_stop(sim, "a cheat code crashed the engine at %08Xh", addr);
			return false;
		}
	}
	return true;
}

static bool ends_walk(const struct sim_cheat *row)
{
	return KIND(row->code) != WRITE_8 && KIND(row->code) != WRITE_16;
}

unsigned int sim_get_cheats(const struct sim *sim, struct sim_cheat rows[SIM_CHEAT_SLOTS])
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < SIM_CHEAT_SLOTS; i++) {
		if (sim->firmware.cheats_used >> i & 1)
			rows[count++] = sim->store.cheats[i];
	}
	return count;
}

bool sim_cheats_run(struct sim *sim)
{
	struct sim_cheat rows[SIM_CHEAT_SLOTS];
	const unsigned int count = sim_get_cheats(sim, rows);
	bool alive = true;

	sim_console_sync_cpu(sim);
	for (size_t i = 0; alive && i < count && !ends_walk(&rows[i]); i++)
		alive = run_row(sim, &rows[i]);
	sim_console_leave_cpu(sim);
	return alive && sim_firmware_survives(sim);
}

static uint8_t add(struct sim *sim, struct sim_cheat row)
{
	uint32_t *const used = &sim->firmware.cheats_used;
	unsigned int index;

	if (KEY(row.code))
		sim->count.encrypted_cheats++;
	if (KEY(row.code) == 7)
		sim->count.key7_cheats++;

	if ((uint64_t)__builtin_popcount(*used) == sim_readings(sim)->cheat_rows) {
		sim->count.cheats_dropped++;
		return TABLE_FULL;
	}
	index = __builtin_ctz(~*used);
	*used |= 1u << index;
	sim->store.cheats[index] = row;
	sim->count.cheats_added++;

	switch (sim_readings(sim)->cheat_reply) {
	case SIM_REPLY_COUNT:
		return __builtin_popcount(*used);
	case SIM_REPLY_ZERO:
		return 0;
	default:
		return index;
	}
}

enum add_arg {
	ADD_CODE,
	ADD_VALUE,
};

enum sim_progress sim_step_add_cheat(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	if (n)
		return SIM_STEP_DONE;
	return sim_step_send(sim, add(sim, (struct sim_cheat){ args[ADD_CODE], args[ADD_VALUE] }),
			     true);
}

enum delete_arg {
	DELETE_INDEX,
};

enum sim_progress sim_step_delete_cheat(struct sim *sim, uint64_t n)
{
	const uint32_t index = sim->firmware.args[DELETE_INDEX];
	struct sim_cheat *const rows = sim->store.cheats;
	uint32_t *const used = &sim->firmware.cheats_used;

	(void)n;
	if (index >= SIM_CHEAT_SLOTS || !(*used >> index & 1))
		return SIM_STEP_DONE;

	if (sim_readings(sim)->delete_leaves_hole) {
		*used &= ~(1u << index);
	} else {
		memmove(&rows[index], &rows[index + 1],
			(SIM_CHEAT_SLOTS - 1 - index) * sizeof(*rows));
		*used >>= 1;
	}
	return SIM_STEP_DONE;
}
