/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The buffer of console/routine/vram.c, which moves one rectangle to or from video memory. */
#ifndef CONSOLE_ROUTINE_VRAM_H
#define CONSOLE_ROUTINE_VRAM_H

#include <stdint.h>

/* The most pixels that a read or a write carries: the longest row. */
#define VRAM_CALL_PIXELS 1024

enum vram_action {
	VRAM_READ = 1,
	VRAM_WRITE = 2,
	VRAM_FILL = 3, /* repeats the first two pixels */
};

struct vram_call {
	uint16_t action;
	uint16_t busy; /* out: the GPU did not come to an end of its work, or of ours */
	uint16_t x, y, width, height;
	uint32_t pairs[VRAM_CALL_PIXELS / 2];
};

#endif
