// SPDX-License-Identifier: GPL-2.0-or-later
/* GP1, the status and the video timing; vram.c has GP0. */
#include "sim/device/gpu/gpu.h"

#include "sim/machine.h"

#define STATUS_ODD_FIELD   0x00002000u
#define STATUS_DISPLAY_OFF 0x00800000u
#define STATUS_DMA_REQUEST 0x02000000u
#define STATUS_IDLE	   0x04000000u
#define STATUS_HAS_DATA	   0x08000000u
#define STATUS_TAKES_DATA  0x10000000u
#define STATUS_ODD_LINE	   0x80000000u

enum dma_direction {
	DMA_OFF,
	DMA_FIFO,
	DMA_TO_GPU,
	DMA_TO_CPU,
};

#define FIRST_ENVIRONMENT_INFO 2
#define VERSION_INFO	       7
#define ZERO_INFO	       8
#define VERSION		       2

#define INTERLACED (SIM_MODE_INTERLACE | SIM_MODE_480_LINES)

enum control {
	RESET,
	CLEAR_FIFO,
	DISPLAY_OFF = 3,
	DMA_DIRECTION,
	DISPLAY_START,
	HORIZONTAL_RANGE,
	VERTICAL_RANGE,
	DISPLAY_MODE,
	GET_INFO = 0x10,
};

/* Not interlaced: 59.826 Hz and 49.761 Hz. */
static const struct standard {
	uint32_t frame_cycles, lines, blank_lines;
} ntsc = { 566122, 263, 23 }, pal = { 680629, 314, 26 };

static const struct sim_display display_after_reset = {
	.x1 = 0x200,
	.x2 = 0xc00,
	.y1 = 0x10,
	.y2 = 0x100,
};

/* In the order of SIM_DISPLAYS. */
static const struct picture {
	uint8_t mode;
	uint16_t clocks, lines;
} pictures[] = {
	{ 1, 2560, 240 },
	{ 0, 2560, 240 },
	{ SIM_MODE_368_WIDE, 2576, 240 },
	{ 2, 2560, 240 },
	{ 3, 2560, 240 },
	{ 3 | INTERLACED, 2560, 240 },
	{ 1 | SIM_MODE_PAL, 2560, 256 },
	{ 3 | INTERLACED | SIM_MODE_PAL, 2560, 256 },
};

static const struct standard *standard_of(const struct sim_gpu *gpu)
{
	if (gpu->display.mode & SIM_MODE_PAL)
		return &pal;
	return &ntsc;
}

static void reset(struct sim_gpu *gpu)
{
	*gpu = (struct sim_gpu){ .display = display_after_reset, .vblank_at = gpu->vblank_at };
}

void sim_gpu_reset(struct sim *sim)
{
	reset(&sim->gpu);
	sim->gpu.vblank_at = sim->cpu.cycles + ntsc.frame_cycles;
}

void sim_gpu_show(struct sim *sim)
{
	const struct picture *const picture = &pictures[sim->store.spec.display];
	struct sim_display *const display = &sim->gpu.display;

	*display = display_after_reset;
	display->mode = picture->mode;
	if (sim->store.spec.is_24_bit)
		display->mode |= SIM_MODE_24_BIT;
	display->x2 = display->x1 + picture->clocks;
	display->y2 = display->y1 + picture->lines;
	display->on = true;
}

uint32_t sim_gpu_frame_cycles(const struct sim *sim)
{
	return standard_of(&sim->gpu)->frame_cycles;
}

void sim_gpu_catch_up(struct sim *sim)
{
	struct sim_gpu *const gpu = &sim->gpu;
	const uint32_t frame_cycles = sim_gpu_frame_cycles(sim);
	uint64_t frames;

	if (sim->cpu.cycles < gpu->vblank_at)
		return;
	frames = (sim->cpu.cycles - gpu->vblank_at) / frame_cycles + 1;
	gpu->vblank_at += frames * frame_cycles;
	gpu->odd_frame ^= frames % 2;
	sim_io_request(sim, SIM_IRQ_VBLANK);
}

static void get_info(struct sim_gpu *gpu, unsigned int index)
{
	if (index - FIRST_ENVIRONMENT_INFO < SIM_COUNT(gpu->environment))
		gpu->last_read = gpu->environment[index - FIRST_ENVIRONMENT_INFO];
	else if (index == VERSION_INFO)
		gpu->last_read = VERSION;
	else if (index == ZERO_INFO)
		gpu->last_read = 0;
}

void sim_gpu_control(struct sim *sim, uint32_t word)
{
	struct sim_gpu *const gpu = &sim->gpu;
	struct sim_display *const display = &gpu->display;

	switch (word >> 24 & 0x3f) {
	case RESET:
		reset(gpu);
		break;
	case CLEAR_FIFO:
		gpu->packet_words = 0;
		gpu->upload = (struct sim_transfer){ 0 };
		gpu->download = gpu->upload;
		break;
	case DISPLAY_OFF:
		display->on = !(word & 1);
		break;
	case DMA_DIRECTION:
		gpu->dma_direction = word & 3;
		break;
	case DISPLAY_START:
		display->x = word % SIM_VRAM_WIDTH;
		display->y = (word >> 10) % SIM_VRAM_HEIGHT;
		break;
	case HORIZONTAL_RANGE:
		display->x1 = word & 0xfff;
		display->x2 = word >> 12 & 0xfff;
		break;
	case VERTICAL_RANGE:
		display->y1 = word & 0x3ff;
		display->y2 = word >> 10 & 0x3ff;
		break;
	case DISPLAY_MODE:
		display->mode = word;
		break;
	case GET_INFO ... GET_INFO + 0xf:
		get_info(gpu, word & 0xf);
		break;
	default:
		break;
	}
}

static bool on_odd_line(const struct sim *sim)
{
	const struct sim_gpu *const gpu = &sim->gpu;
	const struct standard *const standard = standard_of(gpu);
	const uint64_t left = gpu->vblank_at - sim_min(sim->cpu.cycles, gpu->vblank_at);
	const uint64_t lines_left = left * standard->lines / standard->frame_cycles;

	if (lines_left >= standard->lines - standard->blank_lines)
		return false;
	if (sim_display_is_tall(&gpu->display))
		return gpu->odd_frame;
	return lines_left % 2;
}

bool sim_gpu_has_data(const struct sim *sim)
{
	const struct sim_gpu *const gpu = &sim->gpu;

	return gpu->download.done < gpu->download.size && sim->cpu.cycles >= gpu->download_at;
}

static uint32_t readiness(const struct sim_gpu *gpu)
{
	if (gpu->download.done < gpu->download.size)
		return 0;
	if (gpu->packet_words || gpu->upload.done < gpu->upload.size)
		return STATUS_TAKES_DATA;
	return STATUS_TAKES_DATA | STATUS_IDLE;
}

static bool requests_dma(enum dma_direction direction, uint32_t status)
{
	if (direction == DMA_TO_GPU)
		return status & STATUS_TAKES_DATA;
	if (direction == DMA_TO_CPU)
		return status & STATUS_HAS_DATA;
	return direction == DMA_FIFO;
}

uint32_t sim_gpu_status(const struct sim *sim)
{
	const struct sim_gpu *const gpu = &sim->gpu;
	const uint32_t mode = gpu->display.mode;
	uint32_t status = readiness(gpu) | gpu->draw_mode | gpu->mask_mode << 11 |
			  (mode & SIM_MODE_368_WIDE) << 10 | (mode & 0x3f) << 17 |
			  (uint32_t)gpu->dma_direction << 29;

	if (!(mode & SIM_MODE_INTERLACE) || gpu->odd_frame)
		status |= STATUS_ODD_FIELD;
	if (!gpu->display.on)
		status |= STATUS_DISPLAY_OFF;
	if (sim_gpu_has_data(sim))
		status |= STATUS_HAS_DATA;
	if (requests_dma(gpu->dma_direction, status))
		status |= STATUS_DMA_REQUEST;
	if (on_odd_line(sim))
		status |= STATUS_ODD_LINE;
	return status;
}
