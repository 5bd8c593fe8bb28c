// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of console/routine/vram.c. A step is some whole rows. */
#include "daemon/cart/helper/routines.h"

#include "daemon/base/util.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>
#include <string.h>

/* About 10 ms of the console's. */
#define FILL_PIXELS 32768

#define HEAD_SIZE offsetof(struct vram_call, pairs)

_Static_assert(sizeof(struct vram_call) <= ROUTINE_BUFFER_SIZE, "the call must fit its buffer");

static uint32_t pixels_per_call(const struct vram_work *work)
{
	if (work->action == VRAM_FILL)
		return FILL_PIXELS;
	return VRAM_CALL_PIXELS;
}

int helper_vram_step(struct cart *cart, struct vram_work *work)
{
	const struct xplorer_rect *rect = &work->rect;
	const uint32_t most = pixels_per_call(work);
	const uint32_t rows = MIN(most / rect->width, rect->height - work->done);
	const size_t row_size = (size_t)rect->width * PIXEL_SIZE, size = rows * row_size;
	struct vram_call in = { htole16(work->action), .x = htole16(rect->x),
				.y = htole16(rect->y + work->done), .width = htole16(rect->width),
				.height = htole16(rows) };
	struct vram_call out;
	struct routine_call call = {
		psx_vram_image, psx_vram_size, &in, HEAD_SIZE, &out, HEAD_SIZE
	};
	int ret;

	if (work->action == VRAM_READ) {
		call.out_len += size;
	} else if (work->action == VRAM_WRITE) {
		memcpy(in.pairs, work->pixels + work->done * row_size, size);
		call.in_len += size;
	} else {
		memcpy(in.pairs, work->pixels, PIXEL_SIZE);
		memcpy((uint8_t *)in.pairs + PIXEL_SIZE, work->pixels, PIXEL_SIZE);
		call.in_len += sizeof(in.pairs[0]);
	}

	ret = helper_call(cart->helper, &call);
	if (ret)
		return ret;
	if (out.busy)
		return fail(&cart->fault, XPLORER_ERR_BUSY, "Try again.",
			    "the console was stopped in the middle of a command to its GPU");

	if (work->action == VRAM_READ)
		memcpy(work->pixels + work->done * row_size, out.pairs, size);
	work->done += rows;
	if (work->done < rect->height)
		return CART_AGAIN;
	return 0;
}
