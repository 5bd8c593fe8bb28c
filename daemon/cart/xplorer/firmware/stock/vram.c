// SPDX-License-Identifier: GPL-2.0-or-later
/* Video memory by the commands of firmware 4.x, which have no checksum. A step is one tile. */
#include "daemon/cart/common/reread.h"
#include "daemon/cart/helper/routines.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"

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
			index = 0;
			if (work->action != VRAM_FILL)
				index = (y - rect->y) * rect->width + x - rect->x;
			if (work->action == VRAM_READ)
				memcpy(work->pixels + index * PIXEL_SIZE, theirs, PIXEL_SIZE);
			else
				memcpy(theirs, work->pixels + index * PIXEL_SIZE, PIXEL_SIZE);
		}
	}
}

static int read_tile(struct link *link, const struct tile *tile, uint8_t *bytes)
{
	const uint32_t args[] = { htobe32(tile->x), htobe32(tile->y) };

	return stock_ask(link, OP_VRAM_GET, (const uint8_t *)args, bytes, NULL);
}

/* The context of a struct reread. */
struct tile_check {
	struct link *link;
	const struct tile *tile;
	bool writes; /* before each read */
	unsigned int tries;
};

static int try_tile(void *context, uint8_t *bytes, size_t len __always_unused)
{
	struct tile_check *check = context;
	const struct tile *tile = check->tile;
	const uint8_t args[] = { tile->x / TILE, tile->y / TILE };
	int err;

	if (check->tries)
		check->link->cart.retries++;
	link_note_failures(check->link, check->tries++);

	if (check->writes) {
		err = stock_ask(check->link, OP_VRAM_SET, args, NULL, tile->bytes);
		if (err)
			return err;
	}
	return read_tile(check->link, tile, bytes);
}

static int never_the_same(struct link *link, const struct tile *tile)
{
	return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, "Try --method helper. " DOCTOR_HINT,
		    "the pixels at %u,%u read differently each time", tile->x, tile->y);
}

static int get_tile(struct link *link, struct tile *tile)
{
	struct tile_check check = { link, tile, .writes = false };
	uint8_t scratch[TILE_SIZE];
	const struct reread reread = { try_tile, &check, scratch, sizeof(scratch),
				       .max_reads = TRIES_A_TILE - 1 };
	bool agreed;
	int err;

	err = read_tile(link, tile, tile->bytes);
	if (err)
		return err;

	err = reread_until_agreed(&reread, tile->bytes, &agreed);
	if (err || agreed)
		return err;
	return never_the_same(link, tile);
}

static int put_tile(struct link *link, const struct tile *tile)
{
	struct tile_check check = { link, tile, .writes = true };
	uint8_t scratch[TILE_SIZE];
	const struct reread reread = { try_tile, &check, scratch, sizeof(scratch),
				       .max_reads = TRIES_A_TILE };
	bool equal;
	const int err = reread_until_equal(&reread, tile->bytes, &equal);

	if (err || equal)
		return err;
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
	return stock_ask(link, OP_VRAM_FILL, (const uint8_t *)args, NULL, NULL);
}

static int change_tile(struct link *link, const struct vram_work *work, struct tile *tile)
{
	uint8_t seen[TILE_SIZE];
	int err;

	if (tile->part.width < TILE || tile->part.height < TILE) {
		err = get_tile(link, tile);
		if (err)
			return err;
	}
	copy_part(work, tile);

	/* fill_at_once() may have done it. */
	if (work->action == VRAM_FILL) {
		err = read_tile(link, tile, seen);
		if (err || !memcmp(seen, tile->bytes, sizeof(seen)))
			return err;
	}
	return put_tile(link, tile);
}

static int step(struct cart *cart, struct vram_work *work)
{
	const struct xplorer_rect *rect = &work->rect;
	const uint32_t tiles =
		tiles_along(rect->x, rect->width) * tiles_along(rect->y, rect->height);
	struct link *link = to_link(cart);
	struct tile tile = { 0 };
	int err;

	if (work->action == VRAM_FILL && !work->done) {
		err = fill_at_once(link, work);
		if (err)
			return err;
	}

	find_tile(rect, work->done, &tile);
	if (work->action == VRAM_READ)
		err = get_tile(link, &tile);
	else
		err = change_tile(link, work, &tile);
	if (err)
		return err;

	if (work->action == VRAM_READ)
		copy_part(work, &tile);
	work->done++;
	if (work->done < tiles)
		return CART_AGAIN;
	return 0;
}

static int open_vram(struct cart *cart, struct vram_work *work)
{
	bool by_firmware;
	const int err =
		stock_is_preferred(to_link(cart), OP_VRAM_GET, "video memory", &by_firmware);

	if (err)
		return err;

	if (by_firmware)
		work->step = step;
	else
		work->step = helper_vram_step;
	return 0;
}

const struct vram_ops stock_vram_ops = { .open = open_vram };
