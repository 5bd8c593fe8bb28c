// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cheats.h"

#include "sim/machine.h"
#include "sim/random.h"

#define TABLE_FULL 0xff
#define ROW_CYCLES 30

#define TYPE(code)	  ((code) >> 28)
#define KEY(code)	  ((code) >> 24 & 7)
#define OFF_BY_DEFAULT	  0x08000000u
#define ADDRESS(code)	  (SIM_KSEG0 | ((code)&0x00ffffffu))
#define SLIDE_COUNT(code) (((((code) >> 16) - 1) & 0xfff) + 1)
#define BLOCK_SIZE(value) ((value)&0xfffu)

enum type {
	WRITE_32 = 0x0,
	WRITE_8 = 0x3,
	SLOW_MOTION = 0x4,
	BLOCK = 0x5,
	IF_EQUAL = 0x7,
	WRITE_16 = 0x8,
	IF_UNEQUAL = 0x9,
	SLIDE = 0xb,
	WRITE_HIGH_8 = 0xe,
	ONLY_IF_EQUAL = 0xf,
};

static void crash(struct sim *sim, uint32_t addr)
{
	sim_console_stop(sim, "a cheat code crashed the engine at %08Xh", addr);
}

static bool has_crashed(const struct sim *sim)
{
	return sim->console.runner == SIM_RUN_NOBODY;
}

static void put(struct sim *sim, uint32_t addr, unsigned int size, uint32_t value)
{
	if (!has_crashed(sim) && (addr % size || !sim_bus_write(sim, addr, size, value)))
		crash(sim, addr);
}

static bool is_equal(struct sim *sim, const struct sim_cheat *row)
{
	const uint32_t addr = ADDRESS(row->code);
	uint32_t value = 0;

	if (addr % 2 || !sim_bus_read(sim, addr, 2, &value))
		crash(sim, addr);
	return value == row->value;
}

static void slide(struct sim *sim, const struct sim_cheat *head, const struct sim_cheat *seed)
{
	for (uint32_t i = 0; i < SLIDE_COUNT(head->code); i++)
		put(sim, ADDRESS(seed->code) + i * (int16_t)head->code, 2,
		    seed->value + i * head->value);
}

/* The menu puts a block's bytes beside the table. The PC cannot, so these are leftovers. */
static void copy_block(struct sim *sim, const struct sim_cheat *row)
{
	for (uint32_t i = 0; i < BLOCK_SIZE(row->value); i++)
		put(sim, ADDRESS(row->code) + i, 1, sim_filler(i));
}

static size_t rows_of(const struct sim_cheat *row)
{
	return TYPE(row->code) == SLIDE ? 2 : 1;
}

/* Returns the number of rows to go on by. */
static size_t run_code(struct sim *sim, const struct sim_cheat *row)
{
	const uint32_t addr = ADDRESS(row->code);

	switch (TYPE(row->code)) {
	case WRITE_32:
		put(sim, addr, 4, row->value);
		break;
	case WRITE_16:
		put(sim, addr, 2, row->value);
		break;
	case WRITE_8:
	case WRITE_HIGH_8:
		put(sim, addr + (TYPE(row->code) == WRITE_HIGH_8), 1, row->value);
		break;
	case SLOW_MOTION:
		sim->cpu.cycles += sim_ns_to_cycles(row->value % 16 * SIM_MS);
		break;
	case BLOCK:
		copy_block(sim, row);
		break;
	case SLIDE:
		slide(sim, row, row + 1);
		break;
	case IF_EQUAL:
	case IF_UNEQUAL:
		return is_equal(sim, row) == (TYPE(row->code) == IF_EQUAL) ? 1
									   : 1 + rows_of(row + 1);
	case ONLY_IF_EQUAL:
		return is_equal(sim, row) ? 1 : SIM_CHEAT_SLOTS;
	default:
		break;
	}
	return rows_of(row);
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
	/* A code that lacks its second row finds zeros. */
	struct sim_cheat rows[SIM_CHEAT_SLOTS + 1] = { 0 };
	const unsigned int count = sim_get_cheats(sim, rows);

	sim_console_sync_cpu(sim);
	for (size_t i = 0; i < count && !has_crashed(sim);) {
		sim->cpu.cycles += ROW_CYCLES;
		i += rows[i].code & OFF_BY_DEFAULT ? rows_of(&rows[i]) : run_code(sim, &rows[i]);
	}
	sim_console_leave_cpu(sim);
	return !has_crashed(sim) && sim_firmware_survives(sim);
}

static uint8_t add(struct sim *sim, struct sim_cheat row)
{
	uint32_t *const used = &sim->firmware.cheats_used;
	unsigned int index;

	sim->count.encrypted_cheats += KEY(row.code) != 0;
	sim->count.key7_cheats += KEY(row.code) == 7;
	if (*used == UINT32_MAX) {
		sim->count.cheats_dropped++;
		return TABLE_FULL;
	}
	index = __builtin_ctz(~*used);
	*used |= 1u << index;
	sim->store.cheats[index] = row;
	sim->count.cheats_added++;
	return index;
}

enum sim_progress sim_step_add_cheat(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	if (n)
		return SIM_STEP_DONE;
	return sim_step_give(sim, add(sim, (struct sim_cheat){ args[0], args[1] }), true);
}

enum sim_progress sim_step_delete_cheat(struct sim *sim, uint64_t n)
{
	const uint32_t index = sim->firmware.args[0];

	(void)n;
	if (index < SIM_CHEAT_SLOTS)
		sim->firmware.cheats_used &= ~(1u << index);
	return SIM_STEP_DONE;
}
