/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The N64, as every program for it here uses it. */
#ifndef CONSOLE_N64_HARDWARE_H
#define CONSOLE_N64_HARDWARE_H

#define N64_KSEG0    0x80000000
#define N64_UNCACHED 0x20000000 /* the address bit that turns KSEG0 into KSEG1 */

#define N64_CODE_CACHE_SIZE 0x4000
#define N64_CODE_LINE	    32
#define N64_DATA_CACHE_SIZE 0x2000
#define N64_DATA_LINE	    16

/* Operations of the instruction CACHE. */
#define N64_CODE_INDEX_INVALIDATE	     0x00
#define N64_DATA_INDEX_WRITE_BACK_INVALIDATE 0x01
#define N64_DATA_HIT_INVALIDATE		     0x11

#define N64_COUNTS_PER_MS 46875

#define N64_PI_STATUS 0xa4600010
#define N64_PI_BUSY   0x3 /* with a DMA, or with a write of the CPU */

/* A cartridge's SRAM or FlashRAM, and the PI's latency, pulse, page and release for it. */
#define N64_SAVE_CHIP	    0xa8000000
#define N64_PI_SAVE_TIMINGS 0xa4600024
#define N64_PI_TIMINGS	    4
#define N64_SRAM_TIMINGS               \
	{                              \
		0x05, 0x0c, 0x0d, 0x02 \
	}

#ifndef __ASSEMBLER__

#include <stdint.h>

/* The program, which start.S calls. */
void n64_main(void);

/* Writes the data cache back to RAM, and empties both caches. */
void n64_flush_caches(void);

static inline uint32_t n64_read(uint32_t address)
{
	return *(volatile uint32_t *)(uintptr_t)address;
}

static inline void n64_write(uint32_t address, uint32_t word)
{
	*(volatile uint32_t *)(uintptr_t)address = word;
}

/* A busy PI drops a write to the cartridge bus, and answers a read with the wrong word. */
static inline void n64_await_pi(void)
{
	while (n64_read(N64_PI_STATUS) & N64_PI_BUSY)
		;
}

/* The cartridge bus takes whole words, at uncached addresses. */
static inline uint32_t n64_cart_read(uint32_t address)
{
	n64_await_pi();
	return n64_read(address);
}

static inline void n64_cart_write(uint32_t address, uint32_t word)
{
	n64_await_pi();
	n64_write(address, word);
}

/* The CPU's register Count, which wraps after 91 s. */
static inline uint32_t n64_count(void)
{
	uint32_t count;

	__asm__ volatile("mfc0 %0, $9" : "=r"(count));
	return count;
}

#endif

#endif
