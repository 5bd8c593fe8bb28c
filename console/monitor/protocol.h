/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The monitor stays beside a program, and answers the stock firmware's commands for state, reading,
 * writing, calling and freezing. All else goes through its box, which the PC polls.
 *
 * It has four images. The core serves the cable. The overlay lies in RAM that the helper borrows
 * from a frozen console, so the core does not call it during a freeze. The same goes for the
 * extras, which record and reach the GTE. They lie where the loader does, and are sent when first
 * needed. The setup runs once, and then the terminal's output takes its place.
 *
 * If the program was started from a game, the cart's own handler goes on listening after each
 * interrupt, and now and then takes a command in the monitor's place. That does no harm unless the
 * command touches a watched address.
 *
 * A stock command may arrive twice, so an order is a count to reach, and never a step to take.
 */
#ifndef CONSOLE_MONITOR_PROTOCOL_H
#define CONSOLE_MONITOR_PROTOCOL_H

#include "console/layout.h"

#define MONITOR_STATE 0x9a /* its reply to the state query */

/*
 * Nothing guards a stock command's opcode, address and length, and one damaged bit there can crash
 * the console. So on a noisy cable the PC begins its commands in this way:
 *
 *	Tx(57h, MONITOR_CHECKED) Rx(state) Tx(opcode, address32, length32, check32) Rx(state)
 *
 * The data and the checksum follow as ever. The second reply comes only if the check is right.
 * The cart's firmware never gives the first, so it gets no byte of the header.
 */
#define MONITOR_CHECKED 0xa9 /* no firmware has this opcode, or one a bit away from it */
#define MONITOR_HEADER_CHECK(opcode, address, len) \
	((((opcode)*0x9e3779b1U + (address)) * 0x9e3779b1U + (len)) * 0x9e3779b1U)

/* After a silence of this length the monitor has given up any command. */
#define MONITOR_SILENCE_MS 1500

/* Functions that the PC calls. Any handler may take that command. */
#define MONITOR_ATTACH	 MONITOR_SETUP_BASE   /* hooks in beside a game that runs */
#define MONITOR_DETACH	 MONITOR_OVERLAY_BASE /* undoes that */
#define MONITOR_COPY_GTE MONITOR_EXTRAS_BASE  /* see struct monitor_gte */

#define MONITOR_UNHOOK (MONITOR_BASE + 8)  /* a function that gives the BIOS its hooks back */
#define MONITOR_EXIT   (MONITOR_BASE + 20) /* its exit() */

/* The other ways in lie between that and this. */
#define MONITOR_ENTRIES_END (MONITOR_BASE + 0x80)

/* The BIOS's entry for exit(). The monitor is resident while that holds MONITOR_EXIT. */
#define MONITOR_SIGN 0x80000218

/* The registers after r0 to r31, in GDB's order. */
#define FRAME_STATUS  32
#define FRAME_LO      33
#define FRAME_HI      34
#define FRAME_ADDRESS 35
#define FRAME_CAUSE   36
#define FRAME_PC      37
#define FRAME_WORDS   38

/* The words of struct monitor_box that assembly uses. */
#define BOX_HITS	(FRAME_WORDS + 0)
#define BOX_BUSY	(FRAME_WORDS + 1)
#define BOX_HAS_VBLANK	(FRAME_WORDS + 2)
#define BOX_NEXT	(FRAME_WORDS + 3)
#define BOX_LOGGED	(FRAME_WORDS + 9)
#define BOX_LOST	(FRAME_WORDS + 10)
#define BOX_LOG_FETCHED (FRAME_WORDS + 18)
#define BOX_TIMER	(FRAME_WORDS + 20)
#define BOX_TIMER_IRQ	(FRAME_WORDS + 21)
#define BOX_RANDOM	(FRAME_WORDS + 22)
#define BOX_PAGE	(FRAME_WORDS + 23)

/*
 * Fetching the samples takes most of the profiler's time, so each is 16 bits: the pc's word within
 * its page. Where the page changes, its number comes first, marked with SAMPLE_IS_PAGE.
 */
#define SAMPLE_PAGE_SHIFT 17
#define SAMPLE_IS_PAGE	  0x8000

#ifdef __ASSEMBLER__
#define BOX(word) % lo(MONITOR_BOX + 4 * (word))
#endif

/* COP0's breakpoint control register. */
#define DCIC_HIT_PC   0x00000002
#define DCIC_HIT_DATA 0x00000004
#define DCIC_HITS     0x0000003f
#define DCIC_ON_PC    0x01000000
#define DCIC_ON_DATA  0x02000000
#define DCIC_ON_READ  0x04000000
#define DCIC_ON_WRITE 0x08000000
#define DCIC_TRAP     0xe0800000

/* Exception codes. The CPU has neither of the last two. */
#define CODE_INTERRUPT 0x00
#define CODE_SYSCALL   0x08
#define CODE_BREAK     0x09
#define CODE_VISIT     0x1e
#define CODE_EXIT      0x1f

#ifndef __ASSEMBLER__
#include <stdbool.h>
#include <stdint.h>

#define CAUSE_CODE(cause) ((cause) >> 2 & 0x1f)
#define CAUSE_IN_SLOT	  0x80000000 /* the instruction after the pc is the one */

#define BREAK_OPCODE(code) ((code) << 6 | 0x0d)
#define BREAK_CODE(opcode) ((opcode) >> 6)
#define BREAK_OURS	   0xdb9
#define BREAK_FILES	   0x100 /* with any low byte, a PCdrv call */

#define MONITOR_POINTS_MAX    64
#define MONITOR_HOOKS	      8
#define MONITOR_GTE_REGISTERS 64 /* 32 of data, then 32 of control */

enum monitor_why {
	MONITOR_RUNS = 0,
	MONITOR_HALTED = 1,
	MONITOR_TRAPPED = 2, /* the frame's cause tells more */
	MONITOR_FILE_CALL = 3,
	MONITOR_EXITED = 4,  /* with the status in a0 */
	MONITOR_LEAVING = 5, /* the program needs its RAM for control blocks */
};

enum monitor_listener {
	MONITOR_TERMINAL = 1 << 0, /* a full ring makes the program wait */
	MONITOR_FILES = 1 << 1,	   /* a PCdrv call stops it */
	MONITOR_DEBUGGER = 1 << 2,
};

enum monitor_recording {
	MONITOR_RECORDS_NOTHING = 0,
	MONITOR_RECORDS_ACCESSES = 1, /* the log gets a struct monitor_access for each */
	MONITOR_RECORDS_SAMPLES = 2,  /* the log gets the pc at each interrupt of a timer */
};

/* The monitor writes these. The counts only rise. */
struct monitor_news {
	uint32_t why; /* enum monitor_why */
	uint32_t stops;
	uint32_t written;   /* bytes of output */
	uint32_t taken;	    /* bytes of input */
	uint32_t logged;    /* bytes of the log */
	uint32_t lost;	    /* samples for which the log had no room */
	uint32_t recording; /* enum monitor_recording */
	uint32_t is_guest;  /* it was attached to a game, and is to go when nobody needs it */
};

/* The PC writes these, at any time. */
struct monitor_orders {
	uint32_t listeners;   /* enum monitor_listener; the monitor clears them for a silent PC */
	uint32_t fetched;     /* bytes of output */
	uint32_t given;	      /* bytes of input */
	uint32_t halt;	      /* the number of a stop that is to come */
	uint32_t release;     /* the number of a stop that is to end */
	uint32_t log_fetched; /* bytes of the log */
	uint32_t record; /* enum monitor_recording; between any two comes MONITOR_RECORDS_NOTHING */
};

/* The PC writes these while nothing is recorded. */
struct monitor_recorder {
	uint32_t timer, timer_irq; /* TIMER() and TIMER_IRQ() */
	uint32_t random;	   /* not 0; it varies the timer's period */
	uint32_t page;		   /* of the last sample */
	uint32_t address_mask;	   /* the bits that are the same in every segment and mirror */
	uint32_t start, end;	   /* the accesses' range, under that mask */
	uint32_t mask, control;	   /* for the COP0 breakpoint around that range */
};

struct monitor_access {
	uint32_t pc, opcode, address, value;
};

/* MONITOR_COPY_GTE sets one register if @sets, and then copies all 64 to MONITOR_GTE. */
struct monitor_gte {
	uint32_t sets, number, value;
};

/* The PC writes these during a stop, and they take effect at its end. */
struct monitor_plan {
	uint32_t points; /* addresses at MONITOR_POINTS, each of which gets a break */
	uint32_t control, pc, data, data_mask; /* for the COP0 breakpoints */
	uint32_t aside[2];		       /* room to run an instruction out of its place */
};

/*
 * The monitor's core lies at the top of the kernel's heap. Control blocks that would reach it are
 * left out of the kernel's tables while they are free. These are their sizes in bytes.
 */
struct monitor_withheld {
	uint32_t events, threads;
};

struct monitor_box {
	uint32_t frame[FRAME_WORDS];
	uint32_t hits;	     /* COP0's breakpoint control, as the exception found it */
	uint32_t busy;	     /* the frame is in use */
	uint32_t has_vblank; /* it is the monitor's, since the program has not claimed it */
	uint32_t next;	     /* where the way out leads */
	uint32_t timeout_s;  /* seconds of silence after which the PC counts as gone */
	struct monitor_news news;
	struct monitor_orders orders;
	struct monitor_recorder recorder;
	struct monitor_plan plan;
	struct monitor_gte gte;
	struct monitor_withheld withheld;

	/* From here on, the PC writes only the first zeros. */
	uint32_t handled;	/* the exception is no business of the BIOS */
	uint32_t commands_left; /* that a running program still waits for */
	uint32_t frozen;
	uint32_t damaged; /* the last write failed its checksum, so the box may be wrong */
	uint32_t planted;
	uint32_t old_vector[4], old_debug_vector[2];
	uint32_t old_timer_mode, old_timer_target;
	uint32_t old_pc, old_pc_mask, old_data, old_data_mask; /* of COP0's breakpoints */
	struct monitor_hook {
		uint32_t address, old, ours;
	} hooks[MONITOR_HOOKS];
};

_Static_assert(sizeof(struct monitor_box) <= MONITOR_BOX_ROOM, "the box must fit its place");
#endif

#endif
