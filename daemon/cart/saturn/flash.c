// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The flash of a Saturn's cart, by the helper: Datel's firmware lets nobody read it. It is two
 * equal 8-bit chips side by side, which count here as one of twice the size and twice the page.
 */
#include "daemon/cart/saturn/saturn.h"

#define SMALL_SIZE KIB(256)

/* A turn reads this much. */
#define READ_SIZE KIB(16)

/* The chips that iapetus' flasher writes as we do. */
static const uint16_t witnessed_ids[] = { 0xbf07, 0xbf08, 0xbf10, 0xbfb5,
					  0xbfb6, 0xbfb7, 0x1fd5, 0x0120 };

static bool is_witnessed(uint16_t id)
{
	for (size_t i = 0; i < ARRAY_SIZE(witnessed_ids); i++)
		if (witnessed_ids[i] == id)
			return true;
	return false;
}

/* NULL if the helper has no method for it. Some of SST's IDs belong to chips of two families. */
static const struct flash_chip *find_chip(uint16_t id)
{
	const struct flash_chip *chip = flash_chip_find(id);

	if (!chip || flash_chip_find_at_555(id) || chip->family == FLASH_FAMILY_SST28)
		return NULL;
	return chip;
}

static int connect_flash(struct cart *cart, bool *unfinished)
{
	struct saturn_status status;
	int err;

	err = saturn_helper_start(cart);
	if (err)
		return err;

	err = saturn_helper_get_status(cart, &status);
	if (err)
		return err;

	*unfinished = status.role == SATURN_BOUND;
	return 0;
}

/* Whether the first @len bytes show again behind the first 256 KB. */
static int repeats(struct cart *cart, uint32_t len, bool *result)
{
	uint32_t first, second;
	int err;

	*result = true;
	for (uint32_t at = 0; *result && at < len; at += SATURN_CELL_SIZE) {
		err = saturn_helper_sum(cart, SATURN_FLASH + at, &first, 1);
		if (err)
			return err;

		err = saturn_helper_sum(cart, SATURN_FLASH + SMALL_SIZE + at, &second, 1);
		if (err)
			return err;

		*result = first == second;
	}
	return 0;
}

/*
 * The cart has addresses for 512 KB. A board may leave the top line of larger chips to a switch,
 * and a write to the second half would then land on the first. So what repeats does not count.
 */
static int measure(struct cart *cart, struct flash_layout *layout)
{
	struct flash_socket *socket = layout->sockets;
	const bool is_small = socket->chip && 2 * socket->chip->size <= SMALL_SIZE;
	uint32_t compared = SMALL_SIZE;
	int err;

	if (is_small)
		compared = SATURN_CELL_SIZE;
	err = repeats(cart, compared, &layout->mirrored);
	if (err)
		return err;

	socket->size = FLASH_MAX_SIZE;
	if (is_small || layout->mirrored)
		socket->size = SMALL_SIZE;
	layout->size = socket->size;
	return 0;
}

/* In ID mode the flash begins with both makers' bytes, and then both devices'. */
static void take_ids(struct flash_layout *layout, const struct saturn_status *status)
{
	const uint16_t even = (status->in_id >> 16 & 0xff00) | (status->in_id >> 8 & 0xff);
	const uint16_t odd = (status->in_id >> 8 & 0xff00) | (status->in_id & 0xff);
	struct flash_socket *socket = layout->sockets;

	socket->is_pair = true;
	socket->has_id = status->in_id != status->before_id;
	socket->id = even;
	if (socket->has_id)
		socket->chip = find_chip(even);
	if (socket->has_id && odd != even)
		layout->refusal = "the cart's two flash chips are not of one kind";
	if (socket->chip && !is_witnessed(even))
		layout->doubt =
			"only its data sheet tells how to write this chip on a Saturn's cart";
	layout->mismapped = status->after_id != status->before_id;
}

int saturn_flash_detect(struct cart *cart, struct flash_layout *layout)
{
	struct saturn_status status;
	int err;

	err = saturn_helper_start(cart);
	if (err)
		return err;

	err = saturn_helper_ask(cart, SATURN_IDENTIFY);
	if (err)
		return err;

	err = saturn_helper_get_status(cart, &status);
	if (err)
		return err;

	*layout = (struct flash_layout){ .board = "saturn", .count = 1 };
	take_ids(layout, &status);
	return measure(cart, layout);
}

static int read_flash(struct cart *cart, uint32_t offset, uint8_t *buf, uint32_t *len, bool changed)
{
	const int err = saturn_helper_start(cart);

	if (err)
		return err;

	*len = MIN(*len, READ_SIZE);
	if (changed)
		return saturn_helper_update(cart, SATURN_FLASH + offset, buf, *len);
	return saturn_helper_read(cart, SATURN_FLASH + offset, buf, *len);
}

void saturn_flash_begin_order(struct cart *cart, const struct flash_layout *layout,
			      uint32_t step_count)
{
	static const uint32_t methods[] = {
		[FLASH_FAMILY_PAGE] = SATURN_BY_PAGES,
		[FLASH_FAMILY_SECTOR] = SATURN_BY_AMD_SECTORS,
		[FLASH_FAMILY_SST39] = SATURN_BY_SST_SECTORS,
	};
	const struct flash_socket *socket = layout->sockets;

	saturn_order_begin(&to_saturn(cart)->order, methods[socket->chip->family],
			   flash_socket_page(socket), step_count);
}

static int take_over(struct cart *cart, struct flash_write *write)
{
	struct saturn_order *order = &to_saturn(cart)->order;
	const struct flash_plan *plan = &write->plan;

	saturn_flash_begin_order(cart, &write->layout, plan->count);
	for (const struct flash_step *step = plan->steps; step < plan->steps + plan->count;
	     step++) {
		const uint8_t *data = write->images + step->offset;

		if (step->phase == FLASH_PHASE_UNSIGN)
			data = NULL;
		saturn_order_add(order, SATURN_FLASH + step->offset, data);
	}
	saturn_order_seal(order, SATURN_BOUND, 0, write->images, write->len);
	return saturn_helper_ask(cart, SATURN_TAKE_OVER);
}

/* Only the pages that change are sent. */
static int load(struct cart *cart, struct flash_write *write)
{
	const struct saturn_order *order = &to_saturn(cart)->order;
	const int ret = saturn_order_send(cart);

	write->loaded = (uint64_t)write->len * order->sent / order->size;
	return ret;
}

int saturn_flash_fail(struct cart *cart, const struct saturn_status *status, int error,
		      const char *hint)
{
	const uint32_t offset = status->wrong_address - SATURN_FLASH;

	if (status->verdict == SATURN_STUCK)
		return fail(
			&cart->fault, error, hint,
			"the flash takes no write at offset %05Xh: that page is locked, or the chip worn out",
			offset);
	if (status->verdict == SATURN_DIFFERS && status->wrong_address)
		return fail(
			&cart->fault, error, hint,
			"worn cell at offset %05Xh of the flash: the two bytes there read %04Xh",
			offset, status->wrong_value);
	if (status->verdict == SATURN_DIFFERS)
		return fail(&cart->fault, error, hint,
			    "the flash has changed in a page that was not written");
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, "Nothing was changed. " ADAPTER_HINT,
		    "the console did not get the order to write, or not whole");
}

static int burn(struct cart *cart, const struct flash_write *write __always_unused, bool first_turn,
		uint32_t *steps_done)
{
	struct saturn_status status;
	int ret;

	if (first_turn) {
		ret = saturn_order_commit(cart);
		if (ret)
			return ret;
	}

	ret = saturn_order_await(cart, steps_done, &status);
	if (ret || status.verdict == SATURN_WRITTEN)
		return ret;
	return saturn_flash_fail(cart, &status, XPLORER_ERR_FLASH_FAILED, FLASH_STAY_HINT);
}

static int check_stock(struct cart *cart, const struct flash_write *write __always_unused)
{
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED,
		    "Nothing was changed. Leave out --method stock.",
		    "this cart's firmware has no command that writes its flash");
}

const struct flash_ops saturn_flash_ops = {
	.connect = connect_flash,
	.detect = saturn_flash_detect,
	.read = read_flash,
	.take_over = take_over,
	.load = load,
	.burn = burn,
	.check_stock = check_stock,
};
