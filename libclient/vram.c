// SPDX-License-Identifier: LGPL-2.1-or-later
/* Video memory, some whole rows a message, and the display's mode. */
#include "formats/machine/machine.h"
#include "libclient/handle.h"

#define PIXEL_SIZE 2

/* Pieces end at multiples of this, where the firmware's tiles do. The widest fills a message. */
#define PIECE_ROWS 32

#define GPU_STATUS	  0x1f801814
#define STATUS_368_WIDE	  (1 << 16)
#define STATUS_WIDTH(s)	  ((s) >> 17 & 3)
#define STATUS_TALL	  (1 << 19)
#define STATUS_PAL	  (1 << 20)
#define STATUS_24_BITS	  (1 << 21)
#define STATUS_INTERLACED (1 << 22)

static int check_rect(struct xplorer *xp, const struct xplorer_rect *rect)
{
	if (rect->width && rect->height && rect->x + rect->width <= XPLORER_VRAM_WIDTH &&
	    rect->y + rect->height <= XPLORER_VRAM_HEIGHT)
		return 0;
	return xp_fail(
		xp, XPLORER_ERR_RANGE, "Give a smaller rectangle.",
		"the rectangle of %ux%u pixels at %u,%u is empty, or not within the %dx%d of video memory",
		rect->width, rect->height, rect->x, rect->y, XPLORER_VRAM_WIDTH,
		XPLORER_VRAM_HEIGHT);
}

/* Reads into @in, or sends @out: @rows rows of @rect, from its row @first on. */
static int transfer_rows(struct xplorer *xp, enum message_type type,
			 const struct xplorer_rect *rect, size_t first, size_t rows, uint8_t *in,
			 const uint8_t *out)
{
	const size_t row_size = (size_t)rect->width * PIXEL_SIZE;
	struct message m = { type, .word = { [RECT_X] = rect->x,
					     [RECT_Y] = rect->y + first,
					     [RECT_WIDTH] = rect->width,
					     [RECT_HEIGHT] = rows,
					     [RECT_REMAINING] = rect->height - first - rows,
					     [RECT_METHOD] = xp->method } };

	if (in)
		return xp_ask_bytes(xp, &m, in + first * row_size, rows * row_size);

	if (type == MESSAGE_VRAM_FILL) {
		m.bytes = out;
		m.len = PIXEL_SIZE;
	} else {
		m.bytes = out + first * row_size;
		m.len = rows * row_size;
	}
	return xp_ask(xp, &m);
}

static int transfer(struct xplorer *xp, enum message_type type, const struct xplorer_rect *rect,
		    uint8_t *in, const uint8_t *out)
{
	const size_t row_size = (size_t)rect->width * PIXEL_SIZE, total = row_size * rect->height;
	size_t rows;
	int err;

	if (!in && !out)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the buffer is NULL");

	err = check_rect(xp, rect);
	if (err)
		return err;

	for (size_t done = 0; done < rect->height; done += rows) {
		err = xp_advance(xp, done * row_size, total);
		if (err)
			return err;

		rows = MIN(PIECE_ROWS - (rect->y + done) % PIECE_ROWS, rect->height - done);
		err = transfer_rows(xp, type, rect, done, rows, in, out);
		if (err)
			return err;
	}
	return xp_advance(xp, total, total);
}

int xplorer_vram_read(struct xplorer *xp, const struct xplorer_rect *rect, void *pixels)
{
	return transfer(xp, MESSAGE_VRAM_READ, rect, pixels, NULL);
}

int xplorer_vram_write(struct xplorer *xp, const struct xplorer_rect *rect, const void *pixels)
{
	return transfer(xp, MESSAGE_VRAM_WRITE, rect, NULL, pixels);
}

int xplorer_vram_fill(struct xplorer *xp, const struct xplorer_rect *rect, uint16_t pixel)
{
	const uint8_t bytes[] = { pixel, pixel >> 8 };

	return transfer(xp, MESSAGE_VRAM_FILL, rect, NULL, bytes);
}

int xplorer_vram_get_display(struct xplorer *xp, unsigned int *width, unsigned int *height,
			     unsigned int *depth)
{
	static const unsigned int widths[] = { 256, 320, 512, 640 };
	const struct machine *machine = machine_find(xp->console);
	/* One byte has all of the mode, and needs no helper as a word would. */
	uint8_t mode;
	struct message m = {
		MESSAGE_READ,
		.word = { [MEMORY_ADDRESS] = GPU_STATUS + 2, [MEMORY_LENGTH] = sizeof(mode) }
	};
	uint32_t status;
	int err;

	if (!machine || !machine->has_psx_gpu)
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, "`xplorer info` lists what it can do.",
			       "this cart cannot reach video memory");

	err = xp_ask_bytes(xp, &m, &mode, sizeof(mode));
	if (err)
		return err;

	status = (uint32_t)mode << 16;
	if (status & STATUS_368_WIDE)
		*width = 368;
	else
		*width = widths[STATUS_WIDTH(status)];
	if (status & STATUS_PAL)
		*height = 256;
	else
		*height = 240;
	if (status & STATUS_TALL && status & STATUS_INTERLACED)
		*height *= 2;
	if (status & STATUS_24_BITS)
		*depth = 24;
	else
		*depth = 15;
	return 0;
}
