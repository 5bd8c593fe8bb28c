/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A MIPS CPU on Unicorn, with an Xplorer's cable. The CPU runs only while the PC's clock is ahead
 * of its own, so every time-out is in emulated time and a run is repeatable.
 */
#ifndef TESTS_REAL_RIG_MIPS_H
#define TESTS_REAL_RIG_MIPS_H

#include "daemon/port/backend.h"

#include <ucontext.h>
#include <unicorn/unicorn.h>

struct mips_rig;

/* What one console adds to the CPU. */
struct mips_board {
	uc_mode byte_order;
	uint32_t instruction_ns;
	uint32_t port_ns; /* of an access to the cart's port */

	/* Each is optional. @exception returns whether the code may go on. */
	void (*frame)(struct mips_rig *rig);
	void (*block)(struct mips_rig *rig, uint32_t address, uint32_t size);
	bool (*exception)(struct mips_rig *rig, uint32_t number);
};

struct mips_rig {
	const struct mips_board *board;
	uc_engine *uc;
	uint32_t entry;
	uint32_t block; /* the address of the last that began */

	uint64_t pc_ns;
	uint64_t cpu_ns;
	uint64_t frames;

	/* Levels on the cable. */
	uint8_t data;
	bool select;
	uint8_t latch;

	/* For a board that has a PPA between those data lines and its cart. */
	struct {
		uint8_t control, to_cart, to_pc;
		bool reversed, byte_waits;
	} ppa;

	/* A fault: D0 is wrong during this strobe of /SEL, from 1. 0 is none. */
	uint64_t damaged_strobe;
	uint64_t strobes;

	ucontext_t pc_side;
	ucontext_t cpu_side;
	void *cpu_stack;
	char stopped[128]; /* why, or "" */
};

/* The board then maps its memory and sets @entry. port->state must be @rig. */
int mips_rig_init(struct mips_rig *rig, const struct mips_board *board, struct fault *fault);
void mips_rig_release(struct mips_rig *rig);

/* Fills @bytes from the start of a file, which must have at least @least bytes. */
int mips_rig_read_file(const char *path, void *bytes, size_t least, size_t size,
		       struct fault *fault);

/* A board calls this before the CPU sees or changes the cable. */
void mips_rig_access_port(struct mips_rig *rig);

void mips_rig_write_data(struct wire *w, uint8_t value);
void mips_rig_write_control(struct wire *w, uint8_t value);
uint8_t mips_rig_read_status(struct wire *w);
uint64_t mips_rig_now_ns(struct wire *w);
int mips_rig_sleep(struct wire *w, uint32_t ns);
void mips_rig_idle(struct port *port, uint64_t ns);
int mips_rig_check_console(struct port *port, struct fault *fault);

/* The part of a struct port_ops that all boards share. */
#define MIPS_RIG_OPS                                       \
	.pins = { .write_data = mips_rig_write_data,       \
		  .write_control = mips_rig_write_control, \
		  .read_status = mips_rig_read_status,     \
		  .now_ns = mips_rig_now_ns,               \
		  .sleep = mips_rig_sleep,                 \
		  .yield = port_yield },                   \
	.idle = mips_rig_idle, .check_console = mips_rig_check_console

#endif
