/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the monitor's parts share. */
#ifndef CONSOLE_MONITOR_INSIDE_H
#define CONSOLE_MONITOR_INSIDE_H

#include "console/bios.h"
#include "console/hardware.h"
#include "console/monitor/protocol.h"

/* A program that runs link.c beside the monitor needs a box of its own. */
#ifndef BOX_ADDRESS
#define BOX_ADDRESS MONITOR_BOX
#endif

#define box	    (*(struct monitor_box *)BOX_ADDRESS)
#define cart	    ((volatile uint8_t *)CART_PORTS)
#define word_at(at) (*(uint32_t *)(at))
#define port_at(at) (*(volatile uint32_t *)(at))

/* Of a loop that looks at the cart, at about 16 cycles each. */
#define ROUNDS_PER_SECOND 0x200000

#define COMMAND_PREFIX 0x57

#define DEBUG_VECTOR   ((uint32_t *)BIOS_DEBUG_VECTOR)
#define GENERAL_VECTOR ((uint32_t *)BIOS_GENERAL_VECTOR)

#define PHYSICAL_MASK 0x1fffffff

/* The instruction that jumps to @function. */
#define JUMP_TO(function) (0x08000000 | (uintptr_t)(function) % 0x10000000 / 4)

#define STATUS_ENABLED	   0x001
#define STATUS_WAS_ENABLED 0x004
#define STATUS_HARDWARE	   0x400
#define STATUS_INTERRUPTS  (STATUS_ENABLED | STATUS_HARDWARE)

/* The second bit is the light gun's, and shows that the mask is still the monitor's. */
#define OUR_IRQ_MASK (IRQ_VBLANK | 0x400)

/* The places in box.hooks. */
enum hook {
	HOOK_B_EXIT,
	HOOK_LAST_EXIT,
	HOOK_EXIT,
	HOOK_TERMINAL,
	HOOK_TERMINAL_IOCTL,
	HOOK_SET_CONF,
	HOOK_OPEN_EVENT,
	HOOK_OPEN_THREAD,
};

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

#ifdef PORT_EXCHANGES
#include "console/resident/serve-datel.h"
#define pc_offers_command datel_link_is_offered
#else
/* Lines that float, or a PC that is off, do not look like this. */
static inline __attribute__((always_inline)) bool pc_offers_command(void)
{
	return cart[CART_SELECT] & 1 && cart[CART_DATA] == COMMAND_PREFIX;
}
#endif

static inline bool is_openbios(void)
{
	return word_at(BIOS_A_TABLE + 4 * A_ATOF) & 1;
}

/* The core */

/* start.S */
void monitor_exception(void);
void monitor_trap(void);
void monitor_resume(void);
void monitor_return(void);
void monitor_flush_cache(void);
/* Enters the monitor as an exception would. */
void monitor_visit(void);
/* Leaves a command from any depth, for monitor_attend(). */
_Noreturn void monitor_give_up(void);

/* attend.c. Serves the PC until the program can run, and returns where the way out leads. */
uint32_t monitor_attend(void);

/* link.c: one command, whose prefix is on the lines. @state answers the state query. */
void monitor_serve(uint8_t state);

/* unhook.c */
void monitor_unhook(void);

/* The overlay */

/* exception.c. It ends in monitor_attend(). */
uint32_t monitor_handle(void);

/* stop.c */
void monitor_stop(enum monitor_why why);
void monitor_go_on(void);
/* The exception ends in the monitor: the BIOS will not see it. */
void monitor_keep_from_bios(void);
void monitor_fail_file_call(void);
void monitor_forget_pc(void);

/* detach.c. It needs interrupts off, and no breakpoint in memory. */
void monitor_detach(void);

/* blocks.c: these stand in for the BIOS's functions. */
uint32_t monitor_set_conf(uint32_t events, uint32_t threads, uint32_t stack);
uint32_t monitor_open_event(uint32_t a0, uint32_t a1, uint32_t a2, uint32_t a3);
uint32_t monitor_open_thread(uint32_t a0, uint32_t a1, uint32_t a2, uint32_t a3);

/* tty.c: two functions of the BIOS's terminal. */
uint32_t monitor_in_out(const uint32_t *file, uint32_t direction);
int32_t monitor_ioctl(const uint32_t *file, uint32_t request);

/* device.S: the control block of pcdrv:, and the instruction by which its functions call the PC. */
extern const uint32_t monitor_device[];
extern uint32_t monitor_device_break;

/* The setup */

/* setup.c. The first hooks in beside a game, and the second before a program's entry point. */
void monitor_attach(void);
void monitor_begin(void);

/* The extras */

/* extras.S */
void monitor_sample(void);
/* Executes @opcode with its arguments in a0 and a1, and returns a1. */
uint32_t monitor_execute(uint32_t a0, uint32_t a1, uint32_t opcode);

/* record.c */
void monitor_update_recording(void);
void monitor_record_access(void);

/* gte.c */
void monitor_copy_gte(void);

#endif
