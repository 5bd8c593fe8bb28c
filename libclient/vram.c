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
	return xp_fail(xp, XPLORER_ERR_RANGE, "Give a smaller rectangle.",
		       "%ux%u pixels at %u,%u are none, or not within the %dx%d of video memory",
		       rect->width, rect->height, rect->x, rect->y, XPLORER_VRAM_WIDTH,
		       XPLORER_VRAM_HEIGHT);
}

/* Reads into @in, or sends @out. */
static int transfer(struct xplorer *xp, enum message_type type, const struct xplorer_rect *rect,
		    uint8_t *in, const uint8_t *out)
{
	const size_t row_size = (size_t)rect->width * PIXEL_SIZE, total = row_size * rect->height;
	size_t done, rows;
	struct message m;
	int err;

	if (!in && !out)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the buffer is NULL");

	err = check_rect(xp, rect) ?: xp_advance(xp, 0, total);
	for (done = 0; !err && done < rect->height; done += rows) {
		rows = PIECE_ROWS - (rect->y + done) % PIECE_ROWS;
		if (rows > rect->height - done)
			rows = rect->height - done;

		m = (struct message){ type, .word = { rect->x, rect->y + done, rect->width, rows,
						      rect->height - done - rows, xp->method } };
		if (out) {
			m.bytes = type == MESSAGE_VRAM_FILL ? out : out + done * row_size;
			m.len = type == MESSAGE_VRAM_FILL ? PIXEL_SIZE : rows * row_size;
		}
		err = xp_ask_piece(xp, &m, in ? in + done * row_size : NULL, rows * row_size)
			      ?: xp_advance(xp, (done + rows) * row_size, total);
	}
	return err;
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
	uint8_t bytes[4];
	struct message m = { MESSAGE_READ, .word = { GPU_STATUS, sizeof(bytes) } };
	uint32_t status;
	int err;

	if (!machine || !machine->has_psx_gpu)
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, "`xplorer info` lists what it can do.",
			       "this cart cannot reach video memory");

	err = xp_ask_piece(xp, &m, bytes, sizeof(bytes));
	if (err)
		return err;

	status = message_get32(bytes);
	*width = status & STATUS_368_WIDE ? 368 : widths[STATUS_WIDTH(status)];
	*height = status & STATUS_PAL ? 256 : 240;
	if (status & STATUS_TALL && status & STATUS_INTERLACED)
		*height *= 2;
	*depth = status & STATUS_24_BITS ? 24 : 15;
	return 0;
}
