/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The console's registers and the Xplorer's, for C and assembly alike. */
#ifndef CONSOLE_HARDWARE_H
#define CONSOLE_HARDWARE_H

#define CART_PORTS  0xbf060000
#define CART_DATA   1 /* reads the PC's data lines, and writes the latch */
#define CART_SELECT 2 /* bit 0 is /SEL */

/* The latch's low bits, as they reach the PC. */
#define LATCH_SLCT 0x1
#define LATCH_PE   0x2
#define LATCH_BUSY 0x4
#define LATCH_ACK  0x8

#define SCRATCHPAD	0x1f800000
#define SCRATCHPAD_SIZE 0x400

/* Its low byte has the cart's wait states: for reads in the high nibble, for writes in the low. */
#define CART_DELAY 0xbf801008

/* The BIOS has 1 in this field, and games have 3. Only the cart and the BIOS's ROM go by it. */
#define COMMON_DELAY	  0xbf801020
#define COMMON_FLOAT_MASK 0xf00
#define COMMON_FLOAT_BIOS 0x100

#define IRQ_STATUS   0xbf801070
#define IRQ_MASK     0xbf801074
#define IRQ_VBLANK   0x001
#define IRQ_ALL	     0x7ff	/* the other bits of I_STAT and I_MASK read as garbage */
#define DMA_CONTROL  0xbf801088 /* of channel 0; the others follow, 16 bytes apart */
#define DMA_CHANNELS 7

/* The three root counters. Their interrupts are bits 4 to 6. */
#define TIMER(number)	  (0x1f801100 + 16 * (number))
#define TIMER_IRQ(number) (0x10 << (number))
#define TIMER_MODE	  4
#define TIMER_TARGET	  8

#define JOY_PORT   0x1f801040 /* pads and memory cards */
#define GPU_DATA   0x1f801810
#define GPU_STATUS 0x1f801814

#define UNCACHED 0x20000000 /* from KSEG0 to KSEG1 */

#define CACHE_CONTROL	 0xfffe0130
#define CACHE_WRITE_TAGS 0x804
#define CACHE_SIZE	 0x1000
#define CACHE_LINE	 16

#define COP0_BREAK_PC	     $3
#define COP0_BREAK_DATA	     $5
#define COP0_ADDRESS	     $8
#define COP0_BREAK_DATA_MASK $9
#define COP0_BREAK_PC_MASK   $11
#define COP0_CAUSE	     $13
#define COP0_EPC	     $14

#define COP0_DEBUG     $7
#define COP0_STATUS    $12
#define STATUS_ISOLATE 0x00010000
#define STATUS_GTE     0x40000000

#define CAUSE_CODE_BITS 0x7c

#define GTE_COMMAND	  0x25 /* in the top seven bits of an instruction */
#define GTE_COMMAND_SHIFT 25

#endif
