// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An order for the helper: making it, sending it, and waiting for the verdict. The console has all
 * of it before the first write, and from then on needs no PC.
 */
#include "daemon/cart/saturn/saturn.h"
#include "formats/bytes.h"

#include <string.h>
#include <zlib.h>

#define WORD 4

/* Between two questions to a helper that writes. */
#define POLL_MS 20

#define PROGRESS_RANGE 256

/* Of a pair of AM29F040. An order has one page more than the flash: the blank one. */
#define LARGEST_PAGE KIB(128)

_Static_assert(ORDER_STEPS + STEP_SIZE * FLASH_MAX_STEPS + FLASH_MAX_SIZE < SATURN_ORDER_ROOM &&
		       ORDER_STEPS + STEP_SIZE * 64 + LARGEST_PAGE + FLASH_MAX_SIZE <
			       SATURN_ORDER_ROOM,
	       "an order for all of the flash must fit, in the smallest pages and in the largest");

void saturn_order_begin(struct saturn_order *order, uint32_t method, uint32_t page,
			uint32_t step_count)
{
	order->size = ORDER_STEPS + step_count * STEP_SIZE;
	order->sent = 0;
	order->step_count = step_count;
	order->steps_added = 0;
	order->page = page;
	order->blank_page = 0;
	bytes_put_be(order->bytes + ORDER_METHOD, WORD, method);
	bytes_put_be(order->bytes + ORDER_PAGE, WORD, page);
	bytes_put_be(order->bytes + ORDER_STEP_COUNT, WORD, step_count);
}

/* Returns the page's address on the console. All blank pages share one. */
static uint32_t add_page(struct saturn_order *order, const uint8_t *data)
{
	const bool blank = !data || flash_is_blank(data, order->page);
	const uint32_t address = SATURN_ORDER + order->size;

	if (blank && order->blank_page)
		return order->blank_page;

	if (blank) {
		memset(order->bytes + order->size, 0xff, order->page);
		order->blank_page = address;
	} else {
		memcpy(order->bytes + order->size, data, order->page);
	}
	order->size += order->page;
	return address;
}

void saturn_order_add(struct saturn_order *order, uint32_t target, const uint8_t *data)
{
	uint8_t *step = order->bytes + ORDER_STEPS + (size_t)order->steps_added * STEP_SIZE;

	bytes_put_be(step + STEP_TARGET, WORD, target);
	bytes_put_be(step + STEP_SOURCE, WORD, add_page(order, data));
	bytes_put_be(step + STEP_PROGRESS, WORD,
		     order->steps_added * PROGRESS_RANGE / order->step_count);
	order->steps_added++;
}

void saturn_order_seal(struct saturn_order *order, uint32_t role, uint32_t offset,
		       const uint8_t *image, uint32_t len)
{
	while (order->size % WORD)
		order->bytes[order->size++] = 0;

	bytes_put_be(order->bytes + ORDER_ROLE, WORD, role);
	bytes_put_be(order->bytes + ORDER_FLASH_START, WORD, SATURN_FLASH + offset);
	bytes_put_be(order->bytes + ORDER_FLASH_SIZE, WORD, len);
	bytes_put_be(order->bytes + ORDER_FLASH_CRC, WORD, crc32(0, image, len));
	bytes_put_be(order->bytes + ORDER_SIZE, WORD, order->size - ORDER_METHOD);
	bytes_put_be(order->bytes + ORDER_CRC, WORD,
		     crc32(0, order->bytes + ORDER_METHOD, order->size - ORDER_METHOD));
}

int saturn_order_send(struct cart *cart)
{
	struct saturn_order *order = &to_saturn(cart)->order;
	const uint32_t len = MIN(order->size - order->sent, SATURN_CD64_CHUNK_SIZE);
	int err;

	err = saturn_helper_write(cart, SATURN_ORDER + order->sent, order->bytes + order->sent,
				  len);
	if (err)
		return err;

	order->sent += len;
	if (order->sent < order->size)
		return CART_AGAIN;
	return 0;
}

/* It is safe to repeat, since the helper takes an order once. A damaged reply proves nothing. */
int saturn_order_commit(struct cart *cart)
{
	const int err = saturn_helper_ask(cart, SATURN_COMMIT);

	if (err == XPLORER_ERR_BUSY || err == XPLORER_ERR_DAMAGED)
		return 0;
	return err;
}

/* The count is only for show, so a damaged reply does no harm. */
static int show_progress(struct cart *cart, uint32_t *steps_done)
{
	uint8_t progress;
	int err;

	err = exchange_byte(cart, SATURN_ASK_PROGRESS, &progress);
	if (err)
		return err;

	/* The helper may have become idle just now. */
	if (progress != (SATURN_ASK_PROGRESS ^ SATURN_IDLE_KEY))
		*steps_done = progress * to_saturn(cart)->order.step_count / PROGRESS_RANGE;

	err = cart_pause(cart, POLL_MS);
	if (err)
		return err;
	return CART_AGAIN;
}

static int ask_helper(struct cart *cart, uint32_t *steps_done, struct saturn_status *status)
{
	enum saturn_presence presence;
	int err;

	err = saturn_helper_look(cart, &presence);
	if (err)
		return err;
	if (presence == SATURN_IS_BUSY)
		return show_progress(cart, steps_done);
	return saturn_helper_get_status(cart, status);
}

int saturn_order_await(struct cart *cart, uint32_t *steps_done, struct saturn_status *status)
{
	const int ret = ask_helper(cart, steps_done, status);

	/* To a client XPLORER_ERR_DAMAGED would mean that nothing was written. */
	if (ret == XPLORER_ERR_DAMAGED || ret == XPLORER_ERR_TIMEOUT ||
	    ret == XPLORER_ERR_NO_CONSOLE)
		return fail(&cart->fault, XPLORER_ERR_NO_CONSOLE,
			    "It goes on by itself. Do not reset it: mend the cable, and ask again.",
			    "the console stopped answering while it wrote");
	return ret;
}
