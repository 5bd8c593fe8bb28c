/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The GPU: fills, VRAM transfers, the display area and the vertical blank. It draws no shapes. */
#ifndef SIM_DEVICE_GPU_GPU_H
#define SIM_DEVICE_GPU_GPU_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

#define SIM_VRAM_WIDTH	1024
#define SIM_VRAM_HEIGHT 512

/* GP1(08h). */
#define SIM_MODE_WIDTH	   0x03
#define SIM_MODE_480_LINES 0x04
#define SIM_MODE_PAL	   0x08
#define SIM_MODE_24_BIT	   0x10
#define SIM_MODE_INTERLACE 0x20
#define SIM_MODE_368_WIDE  0x40

/* A rectangle of VRAM, walked pixel by pixel. */
struct sim_transfer {
	uint16_t x, y, width;
	uint32_t done, size;
};

struct sim_display {
	bool on;
	uint8_t mode;
	uint16_t x, y;		 /* in VRAM */
	uint16_t x1, x2, y1, y2; /* on the screen, in video clocks and lines */
};

struct sim_gpu {
	uint32_t packet[4];
	uint8_t packet_words;
	struct sim_transfer upload, download;
	uint64_t download_at; /* the cycle from which it has data */
	uint32_t last_read;
	uint32_t environment[4]; /* GP0(E2h) to GP0(E5h) */
	uint16_t draw_mode;
	uint8_t mask_mode, dma_direction;
	struct sim_display display;
	uint64_t vblank_at; /* the cycle of the next one */
	bool odd_frame;
};

/* Whether the two fields show different lines. */
static inline bool sim_display_is_tall(const struct sim_display *display)
{
	return display->mode & SIM_MODE_INTERLACE && display->mode & SIM_MODE_480_LINES;
}

/* A console reset. */
void sim_gpu_reset(struct sim *sim);

/* The values of the key "display". */
#define SIM_DISPLAYS "320x240|256x240|368x240|512x240|640x240|640x480|320x256|640x512"

/* Switches the display on, as the spec describes it. */
void sim_gpu_show(struct sim *sim);

uint32_t sim_gpu_frame_cycles(const struct sim *sim);
bool sim_gpu_has_data(const struct sim *sim);

/* Requests the interrupt if a vertical blank has begun by the CPU's present cycle. */
void sim_gpu_catch_up(struct sim *sim);

void sim_gpu_write(struct sim *sim, uint32_t word);
uint32_t sim_gpu_read(struct sim *sim);
void sim_gpu_control(struct sim *sim, uint32_t word);
uint32_t sim_gpu_status(const struct sim *sim);

#endif
