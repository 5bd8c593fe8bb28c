// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * 16 KB for code and 8 KB for data, both direct mapped. A store reaches RAM only when its line is
 * written back, and neither cache sees DMA, an uncached store or the other cache. The firmware
 * evicts nothing here, so a stale line lasts as long as it could on a console.
 */
#include "sim/n64/cache.h"

#include "sim/machine.h"
#include "sim/n64/bus.h"

#define LINE_NS 480 /* assumed, for a fill or a write-back */

/* A tag is its line's physical address, with these. */
#define VALID 0x1u
#define DIRTY 0x2u

enum operation {
	CODE_INDEX_INVALIDATE = 0x00,
	DATA_INDEX_WRITE_BACK_INVALIDATE = 0x01,
	CODE_HIT_INVALIDATE = 0x10,
	DATA_HIT_INVALIDATE = 0x11,
	DATA_HIT_WRITE_BACK_INVALIDATE = 0x15,
	DATA_HIT_WRITE_BACK = 0x19,
};

/* The line in which an address belongs. It may hold another. */
struct line {
	uint32_t *tag;
	uint8_t *bytes;
	uint32_t start, size;
};

static struct line line_in(struct sim_n64_cache *cache, uint32_t size, uint32_t physical)
{
	const uint32_t index = physical / size % SIM_N64_CACHE_LINES;

	return (struct line){ &cache->tags[index], cache->bytes[index], physical & -size, size };
}

static struct line code_line(struct sim *sim, uint32_t physical)
{
	return line_in(&sim->store.n64_caches.code, SIM_N64_CODE_LINE, physical);
}

static struct line data_line(struct sim *sim, uint32_t physical)
{
	return line_in(&sim->store.n64_caches.data, SIM_N64_DATA_LINE, physical);
}

static bool hits(const struct line *line)
{
	return (*line->tag & ~DIRTY) == (line->start | VALID);
}

static void set_tag(struct sim *sim, const struct line *line, uint32_t tag)
{
	sim_n64_store(sim, line->tag, &tag, sizeof(tag));
}

static void write_back(struct sim *sim, const struct line *line)
{
	if (!(*line->tag & DIRTY))
		return;

	sim_n64_stall(sim, LINE_NS);
	sim_n64_ram_write(sim, *line->tag & -line->size, line->bytes, line->size);
	set_tag(sim, line, *line->tag & ~DIRTY);
}

static void fill(struct sim *sim, const struct line *line)
{
	uint8_t bytes[SIM_N64_CODE_LINE];

	write_back(sim, line);
	sim_n64_stall(sim, LINE_NS);
	if (!sim_n64_ram_read(sim, line->start, bytes, line->size))
		return;

	sim_n64_store(sim, line->bytes, bytes, line->size);
	set_tag(sim, line, line->start | VALID);
}

static uint8_t *bytes_at(struct sim *sim, const struct line *line, uint32_t physical)
{
	if (!hits(line))
		fill(sim, line);
	return line->bytes + (physical - line->start);
}

uint32_t sim_n64_cache_fetch(struct sim *sim, uint32_t physical)
{
	const struct line line = code_line(sim, physical);

	return sim_big_endian_get(bytes_at(sim, &line, physical), 4);
}

uint32_t sim_n64_cache_read(struct sim *sim, uint32_t physical, unsigned int size)
{
	const struct line line = data_line(sim, physical);

	return sim_big_endian_get(bytes_at(sim, &line, physical), size);
}

void sim_n64_cache_write(struct sim *sim, uint32_t physical, unsigned int size, uint32_t value)
{
	const struct line line = data_line(sim, physical);
	uint8_t bytes[4];

	sim_big_endian_put(bytes, size, value);
	sim_n64_store(sim, bytes_at(sim, &line, physical), bytes, size);
	if (hits(&line))
		set_tag(sim, &line, *line.tag | DIRTY);
}

void sim_n64_cache_operate(struct sim *sim, unsigned int operation, uint32_t physical)
{
	const struct line code = code_line(sim, physical);
	const struct line data = data_line(sim, physical);

	switch (operation) {
	case CODE_INDEX_INVALIDATE:
		set_tag(sim, &code, 0);
		break;
	case DATA_INDEX_WRITE_BACK_INVALIDATE:
		write_back(sim, &data);
		set_tag(sim, &data, 0);
		break;
	case CODE_HIT_INVALIDATE:
		if (hits(&code))
			set_tag(sim, &code, 0);
		break;
	case DATA_HIT_INVALIDATE:
	case DATA_HIT_WRITE_BACK_INVALIDATE:
	case DATA_HIT_WRITE_BACK:
		if (hits(&data) && operation != DATA_HIT_INVALIDATE)
			write_back(sim, &data);
		if (hits(&data) && operation != DATA_HIT_WRITE_BACK)
			set_tag(sim, &data, 0);
		break;
	default:
		sim_console_stop(sim, "the cache operation %02Xh at %08Xh is not simulated",
				 operation, sim->cpu.pc);
	}
}
