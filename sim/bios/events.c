// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/bios/events.h"

#include "sim/bios/call.h"
#include "sim/bios/kernel.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define HANDLE	      0xf1000000u
#define MODE_CALLBACK 0x1000
#define MODE_MARK     0x2000
#define DRIVE_EVENTS  5

enum field {
	CLASS = 0x00,
	STATUS = 0x04,
	SPEC = 0x08,
	MODE = 0x0c,
	CALLBACK = 0x10,
};

enum status {
	FREE = 0,
	DISABLED = 0x1000,
	BUSY = 0x2000,
	READY = 0x4000,
};

enum local {
	LOCAL_CLASS,
	LOCAL_SPEC,
	LOCAL_NEXT_EVENT,
};

static uint32_t block(struct sim *sim, uint32_t handle)
{
	return sim_bios_get(sim, SIM_EVENTS_POINTER) + (handle & 0xffff) * SIM_EVENT_SIZE;
}

static uint32_t count_events(struct sim *sim)
{
	return sim_bios_get(sim, SIM_EVENTS_POINTER + 4) / SIM_EVENT_SIZE;
}

void sim_bios_install_events(struct sim *sim, uint32_t blocks)
{
	for (uint32_t index = 0; index < DRIVE_EVENTS; index++)
		sim_kernel_put_word(sim, blocks + index * SIM_EVENT_SIZE + STATUS, DISABLED);
}

void sim_bios_open_event(struct sim *sim)
{
	const uint32_t *const r = sim->cpu.r;

	for (uint32_t index = 0; index < count_events(sim); index++) {
		const uint32_t event = block(sim, index);

		if (sim_bios_get(sim, event + STATUS) != FREE)
			continue;
		sim_bios_put(sim, event + CLASS, r[MIPS_A0]);
		sim_bios_put(sim, event + STATUS, DISABLED);
		sim_bios_put(sim, event + SPEC, r[MIPS_A1]);
		sim_bios_put(sim, event + MODE, r[MIPS_A2]);
		sim_bios_put(sim, event + CALLBACK, r[MIPS_A3]);
		sim_bios_return(sim, HANDLE | index);
		return;
	}
	sim_bios_return(sim, SIM_BIOS_FAILED);
}

static void set_status(struct sim *sim, enum status status)
{
	const uint32_t event = block(sim, sim->cpu.r[MIPS_A0]);

	if (sim_bios_get(sim, event + STATUS) != FREE)
		sim_bios_put(sim, event + STATUS, status);
	sim_bios_return(sim, 1);
}

static uint32_t get_status(struct sim *sim)
{
	return sim_bios_get(sim, block(sim, sim->cpu.r[MIPS_A0]) + STATUS);
}

void sim_bios_close_event(struct sim *sim)
{
	set_status(sim, FREE);
}

void sim_bios_enable_event(struct sim *sim)
{
	set_status(sim, BUSY);
}

void sim_bios_disable_event(struct sim *sim)
{
	set_status(sim, DISABLED);
}

void sim_bios_test_event(struct sim *sim)
{
	if (get_status(sim) == READY)
		set_status(sim, BUSY);
	else
		sim_bios_return(sim, 0);
}

/* While the event is busy the pc stays here, so that interrupts can come. */
void sim_bios_wait_event(struct sim *sim)
{
	if (get_status(sim) == BUSY)
		sim->cpu.cycles += SIM_BIOS_CALL_CYCLES;
	else
		sim_bios_test_event(sim);
}

static void deliver_from(struct sim *sim, uint32_t class, uint32_t spec, uint32_t index)
{
	for (uint32_t event = block(sim, index); index < count_events(sim);
	     index++, event += SIM_EVENT_SIZE) {
		uint32_t mode, callback;

		if (sim_bios_get(sim, event + STATUS) != BUSY ||
		    sim_bios_get(sim, event + CLASS) != class ||
		    sim_bios_get(sim, event + SPEC) != spec)
			continue;
		mode = sim_bios_get(sim, event + MODE);
		callback = sim_bios_get(sim, event + CALLBACK);
		if (mode == MODE_MARK) {
			sim_bios_put(sim, event + STATUS, READY);
		} else if (mode == MODE_CALLBACK && callback) {
			const struct sim_locals locals = {
				.word[LOCAL_CLASS] = class,
				.word[LOCAL_SPEC] = spec,
				.word[LOCAL_NEXT_EVENT] = index + 1,
			};

			sim_bios_call(sim, callback, SIM_AFTER_CALLBACK, locals);
			return;
		}
	}
	sim_bios_return(sim, 0);
}

void sim_bios_deliver_event(struct sim *sim)
{
	deliver_from(sim, sim->cpu.r[MIPS_A0], sim->cpu.r[MIPS_A1], 0);
}

void sim_bios_after_callback(struct sim *sim)
{
	const struct sim_locals locals = sim_bios_pop_frame(sim);

	deliver_from(sim, locals.word[LOCAL_CLASS], locals.word[LOCAL_SPEC],
		     locals.word[LOCAL_NEXT_EVENT]);
}
