// SPDX-License-Identifier: GPL-2.0-or-later
/* The first character of its input chooses what it does. */
#include "tests/debug/programs/bios.h"

#define irq_status	(*(volatile unsigned int *)0x1f801070)
#define gpu_dma_control (*(volatile unsigned int *)0x1f8010a8)
#define DMA_START	0x01000401

int table[4];
volatile int zero;

static int load_from(const char *address)
{
	return *(const volatile int *)address;
}

/* As programs do that want nothing of the BIOS. */
static int count_frames(void)
{
	int frames;

	for (frames = 0; frames < 5; frames++) {
		while (!(irq_status & 1))
			;
		irq_status = ~1;
	}
	return frames;
}

int main(void)
{
	switch (bios_getchar()) {
	case 'a':
		return load_from((char *)table + 5);
	case 'b':
		return load_from((char *)0x9e000000);
	case 'd':
		return 1000 / zero;
	case 'g':
		gpu_dma_control = DMA_START;
		return 0;
	case 'h':
		return bios_init_heap();
	case 'j':
		return ((int (*)(void))0x9e000000)();
	case 'p':
		return count_frames();
	default:
		return 256;
	}
}
