/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What Sony's BIOS and OpenBIOS both keep at fixed addresses, and the functions that we call. */
#ifndef CONSOLE_BIOS_H
#define CONSOLE_BIOS_H

#define BIOS_ROM      0xbfc00000
#define BIOS_ROM_SIZE 0x80000

/* The kernel's code and data end below this. */
#define BIOS_RAM_END 0x8000df80

#define BIOS_DEBUG_VECTOR   0x80000040
#define BIOS_GENERAL_VECTOR 0x80000080

/* A function is called through one of these, with its number in t1. */
#define BIOS_A 0xa0
#define BIOS_B 0xb0
#define BIOS_C 0xc0

#define BIOS_A_TABLE	   0x80000200
#define BIOS_A_TABLE_WORDS 0xb5
#define BIOS_B_TABLE_WORDS 0x5e
#define BIOS_C_TABLE_WORDS 0x1e

/* Each is the address of an array of control blocks, followed by its size in bytes. */
#define BIOS_CHAINS    0x80000100
#define BIOS_PROCESSES 0x80000108
#define BIOS_THREADS   0x80000110
#define BIOS_EVENTS    0x80000120
#define BIOS_FILES     0x80000140

/* The address of the devices' control blocks. OpenBIOS has no size behind it. */
#define BIOS_DEVICES	  0x80000150
#define BIOS_DEVICES_SIZE (10 * 0x50)

/* The BIOS allocates the first four from here, each behind a word of its own. */
#define BIOS_HEAP	 0x8000e000
#define BIOS_HEAP_SIZE	 0x2000
#define BIOS_THREAD_SIZE 0xc0
#define BIOS_EVENT_SIZE	 0x1c
#define BIOS_HEAP_FIXED	 0x38 /* the chains, the process, and those words */

/* The first word of a thread's block. */
#define THREAD_FREE 0x1000
#define THREAD_USED 0x4000

#define A_EXIT		  0x06
#define A_ATOF		  0x0b /* OpenBIOS sets bit 0 of this entry, to make itself known */
#define A_LAST_EXIT	  0x3a
#define A_INSTALL_VECTORS 0x45
#define A_SET_CONF	  0x9c

#define B_OPEN_EVENT	   0x08
#define B_OPEN_THREAD	   0x0e
#define B_RESET_ENTRY_INT  0x18
#define B_EXIT		   0x38
#define B_ADD_DEVICE	   0x47
#define B_GET_C_TABLE	   0x56
#define B_GET_B_TABLE	   0x57
#define B_CHANGE_CLEAR_PAD 0x5b

#define C_ENQUEUE_TIMERS	    0x00
#define C_ENQUEUE_SYSCALLS	    0x01
#define C_EXCEPTION_HANDLER	    0x06
#define C_INSTALL_EXCEPTION_HANDLER 0x07
#define C_ENQUEUE_INTERRUPTS	    0x0c
#define C_INSTALL_DEVICES	    0x12
#define C_ADJUST_A_TABLE	    0x1c

#if defined(__mips__) && !defined(__ASSEMBLER__)
#include <stdint.h>

/*
 * OpenBIOS reads the code that follows a call for the B or the C table. It takes that for a patch
 * of Sony's libraries, and halts on one that it does not know. It lets four nops pass.
 */
static inline uint32_t bios_call(uint32_t vector, uint32_t number, uint32_t argument)
{
	register uint32_t t1 __asm__("t1") = number;
	register uint32_t a0 __asm__("a0") = argument;
	register uint32_t result __asm__("v0");

	__asm__ volatile(".set push; .set noreorder\n"
			 "jalr %3; addiu $sp, -16\n"
			 "nop; nop; nop; nop\n"
			 "addiu $sp, 16\n"
			 ".set pop"
			 : "=r"(result), "+r"(t1), "+r"(a0)
			 : "r"(vector)
			 : "at", "v1", "a1", "a2", "a3", "t0", "t2", "t3", "t4", "t5", "t6", "t7",
			   "t8", "t9", "ra", "hi", "lo", "memory");
	return result;
}
#endif

#endif
