/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The Saturn while it runs code that the cart has called: one SH-2, and what that reaches.
 *
 * There are no interrupts, no BIOS, no second CPU and no video. Their registers read 0, so a
 * program that waits for a frame waits for ever, and one that calls the BIOS crashes. There is no
 * cache either: a cached access to RAM takes no time, and all others take estimated times.
 */
#ifndef SIM_SATURN_SATURN_H
#define SIM_SATURN_SATURN_H

#include <stddef.h>

#include "sim/saturn/sh2.h"

struct sim;

#define SIM_SATURN_CYCLE_NS 35

#define SIM_BACKUP_RAM_SIZE 0x8000u

/* The part of the cart's flash that Datel's firmware keeps saves in. All below it is firmware. */
#define SIM_CART_SAVES_AT   0x20000u
#define SIM_CART_SAVES_SIZE 0x20000u

struct sim_saturn {
	struct sh2 cpu;
	/* Since this was last cleared, code has stored, or has read what changes by itself. */
	bool has_effect;
	bool wants_reset;
	char crash[96]; /* why the code has stopped, or empty */
	uint64_t crash_ns;
};

/* run.c */
void sim_saturn_call(struct sim *sim, uint32_t addr);
void sim_saturn_run(struct sim *sim, uint64_t until_ns);
void sim_saturn_crash(struct sim *sim, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* bus.c. These are a struct sh2_bus whose context is the simulator. */
uint32_t sim_saturn_read(void *context, uint32_t addr, unsigned int size);
void sim_saturn_write(void *context, uint32_t addr, unsigned int size, uint32_t value);
uint16_t sim_saturn_fetch(struct sim *sim, uint32_t addr);

/* backup-ram.c. An @offset is on the bus. The first returns 0, or -1 with the reason in @why. */
int sim_backup_ram_init(struct sim *sim, char *why, size_t why_size);
uint8_t sim_backup_ram_read(const struct sim *sim, uint32_t offset);
void sim_backup_ram_write(struct sim *sim, uint32_t offset, uint8_t byte);
/* Brings its file up to date. */
void sim_backup_ram_save(struct sim *sim);

#endif
