/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What runs on the console at each moment, from reset through the boot phases to menu or game. */
#ifndef SIM_CONSOLE_CONSOLE_H
#define SIM_CONSOLE_CONSOLE_H

#include <stdint.h>

#include "sim/inspect.h"

enum sim_runner {
	SIM_RUN_NOBODY,	 /* off, or stopped */
	SIM_RUN_TIMER,	 /* firmware that does not listen before wake_ns */
	SIM_RUN_HANDLER, /* firmware in a link cycle */
	SIM_RUN_CPU,	 /* MIPS code */
	SIM_RUN_N64,	 /* code on the VR4300 */
	SIM_RUN_SATURN,	 /* code on the SH-2 */
};

struct sim_console {
	enum sim_phase phase;
	enum sim_runner runner;
	uint64_t ns; /* the firmware's clock; the CPU has its own */
	uint64_t wake_ns;
	bool held_in_reset;
	uint8_t pre_boot_calls; /* still to come */
	char stopped[96];
};

void sim_console_init(struct sim *sim);
void sim_console_run(struct sim *sim, uint64_t until_ns);
void sim_console_reset(struct sim *sim, uint64_t at_ns);
void sim_console_power_off(struct sim *sim);

/* The reset line is pulled, or let go. */
void sim_console_hold_reset(struct sim *sim, bool held);

/* Nobody listens until then. */
void sim_console_wait_until(struct sim *sim, uint64_t ns);

/* The next vertical blank, by the firmware's clock. */
uint64_t sim_console_next_frame_ns(struct sim *sim);

/* A crash: nothing runs until a reset. */
void sim_console_stop(struct sim *sim, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* The command handler has returned. */
void sim_console_resume(struct sim *sim);

/* The kernel is about to return from an interrupt, where the cart may have its hook. */
void sim_console_end_interrupt(struct sim *sim);

/* Switch between firmware and CPU, and carry the time over from one clock to the other. */
void sim_console_sync_cpu(struct sim *sim);
void sim_console_start_cpu(struct sim *sim, const struct sim_registers *registers);
void sim_console_leave_cpu(struct sim *sim);

#endif
