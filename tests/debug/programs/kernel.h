/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The places in the kernel that litter.c hooks, and that tidy.c looks at. */
#ifndef TESTS_DEBUG_PROGRAMS_KERNEL_H
#define TESTS_DEBUG_PROGRAMS_KERNEL_H

#include "tests/debug/programs/bios.h"

#define HOOK 0x80100000

#define A_PRINTF  0x3f
#define B_PUTCHAR 0x3d
#define C_ENQUEUE 0x02
#define C_HANDLER 0x06

#define EVENT_VBLANK   0xf2000003
#define SPEC_INTERRUPT 0x0002
#define MODE_CALLBACK  0x1000
#define MODE_FLAG      0x2000
#define COUNTER_VBLANK 3
#define THREAD_USED    0x4000

static inline uint32_t *a_table(void)
{
	return (uint32_t *)0x80000200;
}

static inline uint32_t *patch_slots(void)
{
	return (uint32_t *)(c_table()[C_HANDLER] + 0x70);
}

static inline uint32_t *second_thread(void)
{
	return (uint32_t *)(*(uint32_t *)0x80000110 + 0xc0);
}

#endif
