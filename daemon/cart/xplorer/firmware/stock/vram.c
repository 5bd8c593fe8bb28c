// SPDX-License-Identifier: GPL-2.0-or-later
/* Video memory by the commands of firmware 4.x, which have no checksum. A step is one tile. */
#include "daemon/cart/helper/routines.h"
#include "daemon/cart/xplorer/link/link.h"

#include <endian.h>
#include <string.h>

#define TILE	  32
#define TILE_SIZE (TILE * TILE * PIXEL_SIZE)

/* What the GPU's fill rounds to. */
#define FILL_GRID 16

/* With one byte in 10,000 damaged, one tile in five is. */
#define TRIES_A_TILE 24

struct tile {
	uint32_t x, y;
	struct xplorer_rect part; /* of the work that lies in it */
	uint8_t bytes[TILE_SIZE];
};

static uint32_t tiles_along(uint32_t start, uint32_t len)
{
	return howmany(start + len, TILE) - start / TILE;
}

static void find_tile(const struct xplorer_rect *rect, uint32_t index, struct tile *tile)
{
	const uint32_t across = tiles_along(rect->x, rect->width);
	struct xplorer_rect *part = &tile->part;

	tile->x = (rect->x / TILE + index % across) * TILE;
	tile->y = (rect->y / TILE + index / across) * TILE;
	part->x = MAX(tile->x, rect->x);
	part->y = MAX(tile->y, rect->y);
	part->width = MIN(tile->x + TILE, (uint32_t)rect->x + rect->width) - part->x;
	part->height = MIN(tile->y + TILE, (uint32_t)rect->y + rect->height) - part->y;
}

/* Moves the tile's part of the work, the way that its action says. */
static void copy_part(const struct vram_work *work, struct tile *tile)
{
	const struct xplorer_rect *rect = &work->rect, *part = &tile->part;
	size_t x, y, index;
	uint8_t *theirs;

	for (y = part->y; y < (size_t)part->y + part->height; y++) {
		for (x = part->x; x < (size_t)part->x + part->width; x++) {
			theirs = tile->bytes + ((y - tile->y) * TILE + x - tile->x) * PIXEL_SIZE;
			index = work->action == VRAM_FILL
					? 0
					: (y - rect->y) * rect->width + x - rect->x;
			if (work->action == VRAM_READ)
				memcpy(work->pixels + index * PIXEL_SIZE, theirs, PIXEL_SIZE);
			else
				memcpy(theirs, work->pixels + index * PIXEL_SIZE, PIXEL_SIZE);
		}
	}
}

/* Returns whether the console shows the tile's bytes, or an error. @seen gets what it shows. */
static int compare(struct link *link, const struct tile *tile, uint8_t *seen)
{
	const uint32_t args[] = { htobe32(tile->x), htobe32(tile->y) };

	return link_ask(link, OP_VRAM_GET, (const uint8_t *)args, seen, NULL)
		       ?: !memcmp(seen, tile->bytes, TILE_SIZE);
}

static int never_the_same(struct link *link, const struct tile *tile)
{
	return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, "Try --method helper. " DOCTOR_HINT,
		    "the pixels at %u,%u read differently each time", tile->x, tile->y);
}

/* Reads until two in a row agree. */
static int get_tile(struct link *link, struct tile *tile)
{
	uint8_t seen[TILE_SIZE];
	unsigned int tries;
	int ret;

	for (tries = 0; tries < TRIES_A_TILE; tries++) {
		ret = compare(link, tile, seen);
		if (ret < 0 || (ret && tries))
			return MIN(ret, 0);
		memcpy(tile->bytes, seen, TILE_SIZE);
		link->cart.retries += tries > 0;
		link_note_failures(link, tries);
	}
	return never_the_same(link, tile);
}

static int put_tile(struct link *link, const struct tile *tile)
{
	const uint8_t args[] = { tile->x / TILE, tile->y / TILE };
	uint8_t seen[TILE_SIZE];
	unsigned int tries;
	int ret;

	for (tries = 0; tries < TRIES_A_TILE; tries++) {
		ret = link_ask(link, OP_VRAM_SET, args, NULL, tile->bytes)
			      ?: compare(link, tile, seen);
		if (ret)
			return MIN(ret, 0);
		link->cart.retries++;
		link_note_failures(link, tries + 1);
	}
	return never_the_same(link, tile);
}

/* The menu's fill spares the writes. It takes a colour of 24 bits; the tiles are still checked. */
static int fill_at_once(struct link *link, const struct vram_work *work)
{
	const struct xplorer_rect *rect = &work->rect;
	const uint32_t pixel = work->pixels[0] | work->pixels[1] << 8;
	const uint32_t colour = (pixel & 0x1f) << 3 | (pixel & 0x3e0) << 6 | (pixel & 0x7c00) << 9;
	const uint32_t args[] = { htobe32(rect->x), htobe32(rect->y), htobe32(rect->width),
				  htobe32(rect->height), htobe32(colour) };

	if (link->place != IN_MENU || (rect->x | rect->width) % FILL_GRID)
		return 0;
	return link_ask(link, OP_VRAM_FILL, (const uint8_t *)args, NULL, NULL);
}

static int change_tile(struct link *link, const struct vram_work *work, struct tile *tile)
{
	const bool whole = tile->part.width == TILE && tile->part.height == TILE;
	uint8_t seen[TILE_SIZE];
	int ret = whole ? 0 : get_tile(link, tile);

	if (ret)
		return ret;

	copy_part(work, tile);
	if (work->action == VRAM_FILL)
		ret = compare(link, tile, seen);
	return ret ? MIN(ret, 0) : put_tile(link, tile);
}

static int step(struct cart *cart, struct vram_work *work)
{
	const struct xplorer_rect *rect = &work->rect;
	struct link *link = to_link(cart);
	struct tile tile = { 0 };
	int err = work->action == VRAM_FILL && !work->done ? fill_at_once(link, work) : 0;

	find_tile(rect, work->done, &tile);
	if (!err)
		err = work->action == VRAM_READ ? get_tile(link, &tile)
						: change_tile(link, work, &tile);
	if (err)
		return err;

	if (work->action == VRAM_READ)
		copy_part(work, &tile);
	work->done++;
	return work->done < tiles_along(rect->x, rect->width) * tiles_along(rect->y, rect->height)
		       ? CART_AGAIN
		       : 0;
}

static int open_vram(struct cart *cart, struct vram_work *work)
{
	const int ret = link_prefers_firmware(to_link(cart), OP_VRAM_GET, "video memory");

	if (ret >= 0)
		work->step = ret ? step : helper_vram_step;
	return MIN(ret, 0);
}

const struct vram_ops link_vram_ops = { .open = open_vram };
