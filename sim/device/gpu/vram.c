// SPDX-License-Identifier: GPL-2.0-or-later
/* GP0: the packets that fill, copy and transfer VRAM. Those that draw are read and ignored. */
#include "sim/device/gpu/gpu.h"

#include "sim/machine.h"

/* A packet's top three bits. */
enum family {
	MISC,
	POLYGON,
	LINE,
	RECTANGLE,
	COPY,
	UPLOAD,
	DOWNLOAD,
	ENVIRONMENT,
};

/* The words of a packet that works on a rectangle. A copy has a second corner before its size. */
enum packet_word {
	WORD_HEAD,
	WORD_CORNER,
	WORD_SIZE,
	WORD_COPY_TARGET = WORD_SIZE,
	WORD_COPY_SIZE,
};

#define FILL	  0x02
#define DRAW_MODE 0xe1
#define WINDOW	  0xe2
#define OFFSET	  0xe5
#define MASK_MODE 0xe6

/* From a download's last argument to its first word. */
#define DOWNLOAD_CYCLES 32

#define TEXTURED       0x04000000u
#define MORE_VERTICES  0x08000000u
#define SHADED	       0x10000000u
#define RECTANGLE_SIZE 0x18000000u

#define ENDS_POLYLINE(word) (((word)&0xf000f000) == 0x50005000)

#define MASK_BIT   0x8000
#define SETS_MASK  1
#define OBEYS_MASK 2

static uint16_t *pixel_at(struct sim *sim, unsigned int x, unsigned int y)
{
	return &sim->store.vram[y % SIM_VRAM_HEIGHT][x % SIM_VRAM_WIDTH];
}

static struct sim_transfer rectangle(uint32_t corner, uint32_t size)
{
	const uint32_t width = (size - 1) % SIM_VRAM_WIDTH + 1;
	const uint32_t height = ((size >> 16) - 1) % SIM_VRAM_HEIGHT + 1;

	return (struct sim_transfer){
		.x = corner,
		.y = corner >> 16,
		.width = width,
		.size = width * height,
	};
}

static uint16_t *next_pixel(struct sim *sim, struct sim_transfer *transfer)
{
	const uint32_t index = transfer->done++;

	return pixel_at(sim, transfer->x + index % transfer->width,
			transfer->y + index / transfer->width);
}

static uint16_t get_next(struct sim *sim, struct sim_transfer *transfer)
{
	if (transfer->done < transfer->size)
		return *next_pixel(sim, transfer);
	return 0;
}

static void put_next(struct sim *sim, struct sim_transfer *transfer, uint16_t colour)
{
	const uint8_t mode = sim->gpu.mask_mode;
	uint16_t *pixel;

	if (transfer->done == transfer->size)
		return;
	pixel = next_pixel(sim, transfer);
	if (mode & SETS_MASK)
		colour |= MASK_BIT;
	if (!(mode & OBEYS_MASK && *pixel & MASK_BIT))
		*pixel = colour;
}

/* A fill works in steps of 16 pixels, and ignores the mask. */
static void fill(struct sim *sim, const uint32_t *packet)
{
	const uint32_t rgb = packet[WORD_HEAD];
	const uint16_t colour = (rgb >> 3 & 0x1f) | (rgb >> 6 & 0x3e0) | (rgb >> 9 & 0x7c00);
	const unsigned int left = packet[WORD_CORNER] & 0x3f0, top = packet[WORD_CORNER] >> 16;
	const unsigned int width = ((packet[WORD_SIZE] & 0x3ff) + 15) & ~15u;
	const unsigned int height = packet[WORD_SIZE] >> 16 & 0x1ff;

	for (unsigned int y = 0; y < height; y++) {
		for (unsigned int x = 0; x < width; x++)
			*pixel_at(sim, left + x, top + y) = colour;
	}

	/* The CPU waits out the fill's time, or a loop of fills would outrun any real GPU. */
	sim->cpu.cycles += width * height / 16;
}

static void copy(struct sim *sim, const uint32_t *packet)
{
	struct sim_transfer from = rectangle(packet[WORD_CORNER], packet[WORD_COPY_SIZE]);
	struct sim_transfer to = rectangle(packet[WORD_COPY_TARGET], packet[WORD_COPY_SIZE]);

	while (from.done < from.size)
		put_next(sim, &to, get_next(sim, &from));
	sim->cpu.cycles += from.size;
}

static void start_download(struct sim *sim, const uint32_t *packet)
{
	sim->gpu.download = rectangle(packet[WORD_CORNER], packet[WORD_SIZE]);
	sim->gpu.download_at = sim->cpu.cycles + DOWNLOAD_CYCLES;
}

static unsigned int packet_length(uint32_t head)
{
	unsigned int texture_words = 0;
	const bool shaded = head & SHADED;
	unsigned int vertices = 3;

	if (head & MORE_VERTICES)
		vertices = 4;

	if (head & TEXTURED)
		texture_words = 1;

	switch (head >> 29) {
	case MISC:
		if (head >> 24 == FILL)
			return 3;
		return 1;
	case POLYGON:
		/* The first vertex has its colour in the packet's head. */
		if (shaded)
			return vertices * (2 + texture_words);
		return 1 + vertices * (1 + texture_words);
	case LINE:
		if (shaded)
			return 4;
		return 3;
	case RECTANGLE:
		/* One of a fixed size needs no word for it. */
		if (head & RECTANGLE_SIZE)
			return 2 + texture_words;
		return 3 + texture_words;
	case COPY:
		return 4;
	case UPLOAD:
	case DOWNLOAD:
		return 3;
	default:
		return 1;
	}
}

static void run_packet(struct sim *sim, const uint32_t *packet)
{
	struct sim_gpu *const gpu = &sim->gpu;
	const uint32_t head = packet[WORD_HEAD];

	if (head >> 24 == FILL)
		fill(sim, packet);
	else if (head >> 29 == COPY)
		copy(sim, packet);
	else if (head >> 29 == UPLOAD)
		gpu->upload = rectangle(packet[WORD_CORNER], packet[WORD_SIZE]);
	else if (head >> 29 == DOWNLOAD)
		start_download(sim, packet);
	else if (head >> 24 == DRAW_MODE)
		gpu->draw_mode = head & 0x7ff;
	else if (head >> 24 == MASK_MODE)
		gpu->mask_mode = head & 3;
	else if (head >> 24 == OFFSET)
		gpu->environment[OFFSET - WINDOW] = head & 0x3fffff;
	else if (head >> 24 >= WINDOW && head >> 24 < OFFSET)
		gpu->environment[(head >> 24) - WINDOW] = head & 0xfffff;
}

void sim_gpu_write(struct sim *sim, uint32_t word)
{
	struct sim_gpu *const gpu = &sim->gpu;
	uint32_t head;

	if (gpu->upload.done < gpu->upload.size) {
		put_next(sim, &gpu->upload, word);
		put_next(sim, &gpu->upload, word >> 16);
		return;
	}
	if (gpu->packet_words < SIM_COUNT(gpu->packet))
		gpu->packet[gpu->packet_words] = word;
	head = gpu->packet[WORD_HEAD];
	if (gpu->packet_words + 1u < packet_length(head)) {
		gpu->packet_words++;
		return;
	}
	if (head >> 29 == LINE && head & MORE_VERTICES && !ENDS_POLYLINE(word))
		return;
	gpu->packet_words = 0;
	run_packet(sim, gpu->packet);
}

uint32_t sim_gpu_read(struct sim *sim)
{
	struct sim_gpu *const gpu = &sim->gpu;

	if (sim_gpu_has_data(sim)) {
		gpu->last_read = get_next(sim, &gpu->download);
		gpu->last_read |= (uint32_t)get_next(sim, &gpu->download) << 16;
	}
	return gpu->last_read;
}
