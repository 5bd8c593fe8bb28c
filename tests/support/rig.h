/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A cart's driver on a simulated port, in this process and without a daemon around it. */
#ifndef TESTS_SUPPORT_RIG_H
#define TESTS_SUPPORT_RIG_H

#include "tests/support/test.h"

#include "daemon/cart/cart.h"
#include "sim/inspect.h"

/* RAM that no firmware and no game uses. */
#define FREE_RAM 0x80080000

struct rig {
	char spec[200];
	struct port *port;
	struct sim *sim;
	struct cart *cart;
	char journal[64]; /* empty without one */
};

/* Every firmware in menu and game. */
extern const char *const every_console[6];

__attribute__((format(printf, 2, 3))) void rig_open(struct rig *rig, const char *spec, ...);
void rig_close(struct rig *rig);
void rig_faults(struct rig *rig, const char *spec);

/* Starts the driver anew with a journal file, which rig_kill_during() needs. */
void rig_keep_journal(struct rig *rig);

/*
 * Runs @work, but kills the driver when it has made @accesses port accesses, and puts a successor
 * in its place that has nothing but the journal. Returns whether it came to that.
 */
bool rig_kill_during(struct rig *rig, uint64_t accesses, int (*work)(struct rig *rig));

/* Runs @work, and returns how many of its accesses rig_kill_during() would count. */
uint64_t rig_count_kill_points(struct rig *rig, int (*work)(struct rig *rig));

/* Whole ranges, chunk after chunk. They return 0 or the first error. */
int rig_read(struct rig *rig, uint32_t address, void *buf, uint32_t len, uint32_t flags);
int rig_write(struct rig *rig, uint32_t address, const void *buf, uint32_t len);

/* Loads @code at @address, and starts it there with gp 1234h and sp 801FF000h. */
int rig_run(struct rig *rig, uint32_t address, const void *code, uint32_t len, uint32_t flags);

int rig_info(struct rig *rig);

/* Whether the stand-in game advances in the next tenth of a second. */
bool rig_game_runs(struct rig *rig);

#define assert_done(rig, call)                                                                \
	do {                                                                                  \
		const int ret_ = (call);                                                      \
		expect(ret_ >= 0, "%s: %s: %s", (rig)->spec, #call, (rig)->cart->fault.what); \
	} while (0)

#endif
