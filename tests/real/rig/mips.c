// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Unicorn cannot be stopped and restarted inside a port access or a delay slot. So the CPU is a
 * coroutine, which hands over to the PC from within Unicorn's callbacks.
 */
#include "tests/real/rig/mips.h"

#include <stdio.h>
#include <stdlib.h>

#define PC_ACCESS_NS 1000
#define FRAME_NS     (NS_PER_S / 60)

/* Code that leaves the port alone cannot see the PC, so it may run this far ahead. */
#define LEAD_NS 100000

#define CPU_STACK_SIZE MIB(1)

/* The PC's port inverts this bit on its way to /SEL. */
#define CONTROL_SELECT 0x08

/* makecontext() passes no pointer. */
static _Thread_local struct mips_rig *starting;

static void wait_for_pc(struct mips_rig *rig, uint64_t lead_ns)
{
	while (rig->cpu_ns > rig->pc_ns + lead_ns)
		swapcontext(&rig->cpu_side, &rig->pc_side);
}

void mips_rig_access_port(struct mips_rig *rig)
{
	rig->cpu_ns += rig->board->port_ns;
	wait_for_pc(rig, 0);
}

static void on_block(uc_engine *uc __always_unused, uint64_t address, uint32_t size, void *data)
{
	struct mips_rig *rig = data;
	const struct mips_board *board = rig->board;

	rig->block = address;
	if (board->block)
		board->block(rig, address, size);

	rig->cpu_ns += size / sizeof(uint32_t) * board->instruction_ns;
	wait_for_pc(rig, LEAD_NS);
	if (rig->cpu_ns < (rig->frames + 1) * FRAME_NS)
		return;

	rig->frames++;
	if (board->frame)
		board->frame(rig);
}

static void on_exception(uc_engine *uc, uint32_t number, void *data)
{
	struct mips_rig *rig = data;

	if (rig->board->exception && rig->board->exception(rig, number))
		return;

	snprintf(rig->stopped, sizeof(rig->stopped), "Unicorn's exception %u", number);
	uc_emu_stop(uc);
}

static void run_cpu(void)
{
	struct mips_rig *rig = starting;
	const uc_err err = uc_emu_start(rig->uc, rig->entry, UINT32_MAX, 0, 0);

	if (!*rig->stopped)
		snprintf(rig->stopped, sizeof(rig->stopped), "%s", uc_strerror(err));
}

static void pass_time(struct mips_rig *rig, uint64_t ns)
{
	rig->pc_ns += ns;
	starting = rig;
	if (!*rig->stopped && rig->cpu_ns <= rig->pc_ns)
		swapcontext(&rig->pc_side, &rig->cpu_side);
}

int mips_rig_init(struct mips_rig *rig, const struct mips_board *board, struct fault *fault)
{
	uc_hook hook;
	uc_err err;

	rig->board = board;
	rig->cpu_stack = malloc(CPU_STACK_SIZE);
	if (!rig->cpu_stack)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");

	getcontext(&rig->cpu_side);
	rig->cpu_side.uc_stack = (stack_t){ .ss_sp = rig->cpu_stack, .ss_size = CPU_STACK_SIZE };
	rig->cpu_side.uc_link = &rig->pc_side;
	makecontext(&rig->cpu_side, run_cpu, 0);

	err = uc_open(UC_ARCH_MIPS, UC_MODE_MIPS32 | board->byte_order, &rig->uc);
	if (!err)
		err = uc_hook_add(rig->uc, &hook, UC_HOOK_BLOCK, on_block, rig, 1, 0);
	if (!err)
		err = uc_hook_add(rig->uc, &hook, UC_HOOK_INTR, on_exception, rig, 1, 0);
	if (err)
		return fail(fault, XPLORER_ERR_SYSTEM, "", "Unicorn: %s", uc_strerror(err));
	return 0;
}

void mips_rig_release(struct mips_rig *rig)
{
	if (rig->uc)
		uc_close(rig->uc);
	free(rig->cpu_stack);
}

int mips_rig_read_file(const char *path, void *bytes, size_t least, size_t size,
		       struct fault *fault)
{
	FILE *file = fopen(path, "re");
	size_t got;

	if (!file)
		return fail(fault, XPLORER_ERR_INVALID, "", "cannot open %s: %m", path);

	got = fread(bytes, 1, size, file);
	fclose(file);
	if (got < least)
		return fail(fault, XPLORER_ERR_INVALID, "", "%s has fewer than %zu bytes", path,
			    least);
	return 0;
}

static struct mips_rig *access_from_pc(struct wire *w)
{
	struct mips_rig *rig = to_port(w)->state;

	pass_time(rig, PC_ACCESS_NS);
	return rig;
}

void mips_rig_write_data(struct wire *w, uint8_t value)
{
	access_from_pc(w)->data = value;
}

void mips_rig_write_control(struct wire *w, uint8_t value)
{
	struct mips_rig *rig = access_from_pc(w);
	const bool select = !(value & CONTROL_SELECT);

	if (select && !rig->select && ++rig->strobes == rig->damaged_strobe)
		rig->data ^= 1;
	rig->select = select;
}

uint8_t mips_rig_read_status(struct wire *w)
{
	return wire_status(access_from_pc(w)->latch);
}

uint64_t mips_rig_now_ns(struct wire *w)
{
	const struct mips_rig *rig = to_port(w)->state;

	return rig->pc_ns;
}

int mips_rig_sleep(struct wire *w, uint32_t ns)
{
	pass_time(to_port(w)->state, ns);
	return 0;
}

void mips_rig_idle(struct port *port, uint64_t ns)
{
	pass_time(port->state, ns);
}

int mips_rig_check_console(struct port *port, struct fault *fault)
{
	struct mips_rig *rig = port->state;

	if (!*rig->stopped)
		return 0;

	return fail(fault, XPLORER_ERR_NO_CONSOLE, "Start the rig again.",
		    "the rig's CPU stopped near %08Xh: %s", rig->block, rig->stopped);
}
