/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the monitor's parts share. */
#ifndef CONSOLE_MONITOR_INSIDE_H
#define CONSOLE_MONITOR_INSIDE_H

#include "console/bios.h"
#include "console/hardware.h"
#include "console/monitor/protocol.h"

#define box	    (*(struct monitor_box *)MONITOR_BOX)
#define cart	    ((volatile uint8_t *)CART_PORTS)
#define word_at(at) (*(uint32_t *)(at))
#define port_at(at) (*(volatile uint32_t *)(at))

/* Of a loop that looks at the cart, at about 16 cycles each. */
#define ROUNDS_PER_SECOND 0x200000

#define COMMAND_PREFIX 0x57

#define STATUS_ENABLED	   0x001
#define STATUS_WAS_ENABLED 0x004
#define STATUS_HARDWARE	   0x400
#define IRQ_VBLANK	   0x001
#define IRQ_ALL		   0x7ff /* the other bits of I_STAT and I_MASK read as garbage */

#define STRING(text)   #text
#define COP0(register) STRING(register)

#define read_cop0(register)                                                          \
	({                                                                           \
		uint32_t value_;                                                     \
		__asm__ volatile("mfc0 %0, " COP0(register) "; nop" : "=r"(value_)); \
		value_;                                                              \
	})
#define write_cop0(register, value) \
	__asm__ volatile("mtc0 %0, " COP0(register) "; nop" : : "r"(value) : "memory")

/* Lines that float, or a PC that is off, do not look like this. */
static inline __attribute__((always_inline)) bool pc_knocks(void)
{
	return cart[CART_SELECT] & 1 && cart[CART_DATA] == COMMAND_PREFIX;
}

/* monitor-start.S */
void monitor_exception(void);
void monitor_trap(void);
void monitor_resume(void);
void monitor_return(void);
void monitor_flush_cache(void);
/* Enters the monitor as an exception would. */
void monitor_visit(void);
/* Leaves a command from any depth, for monitor_attend(). */
_Noreturn void monitor_give_up(void);

/* monitor.c. They return where the way out leads. */
uint32_t monitor_begin(void);
uint32_t monitor_handle(void);
uint32_t monitor_attend(void);

/* monitor-hooks.c */
void monitor_hook(void);
void monitor_unhook(void);

/* monitor-link.c: one command, whose prefix is on the lines. @state answers the state query. */
void monitor_serve(uint8_t state);

/* monitor-tty.c: in_out() of the BIOS's terminal. */
uint32_t monitor_in_out(const uint32_t *file, uint32_t direction);

#endif
