/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The SH-2's instructions, without its cache, exceptions and peripherals.
 *
 * It is our own because no packaged core fits. Unicorn has no SuperH. QEMU, MAME, Mednafen and
 * Yabause are programs with a state and a clock of their own, whereas the simulator is one block of
 * shared memory that advances with each access to the port. tests/real/sh2.bats compares this core
 * with QEMU's on random instructions.
 */
#ifndef SIM_SATURN_SH2_H
#define SIM_SATURN_SH2_H

#include <stdbool.h>
#include <stdint.h>

#define SH2_SR_T    0x001u
#define SH2_SR_S    0x002u
#define SH2_SR_MASK 0x0f0u /* of interrupts */
#define SH2_SR_Q    0x100u
#define SH2_SR_M    0x200u

#define SH2_SP 15

struct sh2 {
	uint32_t r[16];
	uint32_t pc, pr, sr, gbr, vbr, mach, macl;
	uint32_t in_slot; /* the instruction at pc is a delay slot; a word, to leave no padding */
	uint32_t target;  /* where the code goes on after that slot */
};

/* @size is 1, 2 or 4. A read's result has no bits beyond it. */
struct sh2_bus {
	uint32_t (*read)(void *context, uint32_t addr, unsigned int size);
	void (*write)(void *context, uint32_t addr, unsigned int size, uint32_t value);
	void *context;
};

/*
 * Carries out @opcode as the instruction at cpu->pc, and sets *@cycles to its time without the
 * bus's. Returns false where the SH-2 would take an exception or sleep: for an illegal instruction,
 * a branch in a delay slot, TRAPA and SLEEP.
 */
bool sh2_execute(struct sh2 *cpu, const struct sh2_bus *bus, uint16_t opcode, unsigned int *cycles);

#endif
