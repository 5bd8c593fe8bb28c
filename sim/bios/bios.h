/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The BIOS, in C: it takes over when the CPU fetches from ROM. */
#ifndef SIM_BIOS_BIOS_H
#define SIM_BIOS_BIOS_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/inspect.h"

/* Places in the ROM besides the functions. At most of them a routine goes on after a call. */
enum sim_bios_label {
	SIM_AT_EXCEPTION,
	SIM_AT_ELEMENT,
	SIM_AFTER_FIRST,
	SIM_AFTER_SECOND,
	SIM_AT_SYSCALL,
	SIM_AFTER_BAD_SYSCALL,
	SIM_AFTER_CRASH_EVENT,
	SIM_AT_VBLANK,
	SIM_AFTER_VBLANK_EVENT,
	SIM_AT_VBLANK_END,
	SIM_AT_OTHER_IRQ,
	SIM_AFTER_IRQ_EVENT,
	SIM_AFTER_CALLBACK,
	SIM_AFTER_EXEC,
	SIM_AFTER_PROGRAM,
	SIM_AFTER_OPEN,
	SIM_AFTER_CLOSE,
	SIM_AFTER_TRANSFER,
	SIM_AFTER_IOCTL,
	SIM_AFTER_INIT,
	SIM_AFTER_REMOVE,
	SIM_AFTER_RESET_STEP,
	SIM_AFTER_GETC,
	SIM_AFTER_GETCHAR,
	SIM_AFTER_PUTCHAR,
	SIM_AFTER_PUTS_CHAR,
	SIM_AFTER_PRINTF_CHAR,
	SIM_AT_NOTHING,
	SIM_AFTER_CHANGE,
	SIM_AFTER_SEARCH,
};

enum sim_bios_table {
	SIM_BIOS_A,
	SIM_BIOS_B,
	SIM_BIOS_C,
};

/* The ROM's entry points. All but the first are our own. */
#define SIM_BIOS_RESET			 0xbfc00000u
#define SIM_BIOS_LABEL(label)		 (0xbfc00400u + 4 * (label))
#define SIM_BIOS_FUNCTION(table, number) (0xbfc00800u + 0x400 * (table) + 4 * (number))

#define SIM_A(number) SIM_BIOS_FUNCTION(SIM_BIOS_A, number)
#define SIM_B(number) SIM_BIOS_FUNCTION(SIM_BIOS_B, number)
#define SIM_C(number) SIM_BIOS_FUNCTION(SIM_BIOS_C, number)

/* The words of Exec's header. */
enum sim_exec_field {
	SIM_EXEC_PC,
	SIM_EXEC_GP,
	SIM_EXEC_TEXT_START,
	SIM_EXEC_TEXT_SIZE,
	SIM_EXEC_FILL_START = 6,
	SIM_EXEC_FILL_SIZE,
	SIM_EXEC_STACK_BASE,
	SIM_EXEC_STACK_OFFSET,
	SIM_EXEC_SAVED,
	SIM_EXEC_WORDS = SIM_EXEC_SAVED + 5,
};

struct sim_bios {
	bool installed;
	/* A bit for each KB of the kernel's RAM that was stored to since its last check. */
	uint64_t written;

	/* The cart's handler runs inside an exception, and no other has come and gone since. */
	bool has_context;

	uint32_t exit_hook;
	uint8_t counters_unacknowledged; /* a bit for each root counter */
	uint16_t irqs_acknowledged;
	uint8_t column; /* of the terminal */
};

typedef void sim_bios_routine(struct sim *sim);

/* Runs the ROM at the CPU's pc. */
void sim_bios_enter(struct sim *sim);

#endif
