// SPDX-License-Identifier: LGPL-2.1-or-later
/* Writing the cart's flash: first a plan, which holds the backup, and then the deed. */
#include "libclient/flash.h"

#include <stdlib.h>

#define GOES_ON_HINT                                                                             \
	"Unless it was reset, the console writes on by itself: leave it alone for two minutes. " \
	"Then `xplorer flash verify` tells how that went."

struct xplorer_flash_plan {
	struct xplorer_flash_info *info;
	size_t len; /* of @new: the image, and the old bytes up to the end of its last page */
	struct flash_plan order;
	uint8_t old[FLASH_MAX_SIZE], new[FLASH_MAX_SIZE];
};

static const enum xplorer_flash_phase phases[FLASH_PHASES] = {
	[FLASH_PHASE_FILL] = XPLORER_PHASE_FILL,   [FLASH_PHASE_UNSIGN] = XPLORER_PHASE_UNSIGN,
	[FLASH_PHASE_BODY] = XPLORER_PHASE_BODY,   [FLASH_PHASE_SIGN] = XPLORER_PHASE_SIGN,
	[FLASH_PHASE_CLEAR] = XPLORER_PHASE_CLEAR,
};

static int make_plan(struct xplorer *xp, struct xplorer_flash_plan *plan, size_t len)
{
	uint32_t pages[FLASH_MAX_BANKS];
	struct format_error why;
	int err = xp_flash_get_info(xp, &plan->info) ?: xp_flash_check_writable(xp, plan->info);

	if (err)
		return err;
	if (flash_image_check_size(plan->new, len, xplorer_flash_info_get_size(plan->info), &why))
		return xp_refuse_image(xp, &why);

	err = xp_flash_read(xp, plan->info, plan->old);
	if (err)
		return err;

	xp_flash_get_pages(plan->info, pages);
	plan->len = flash_plan_span(len, pages);
	memcpy(plan->new + len, plan->old + len, plan->len - len);
	flash_plan_make(&plan->order, plan->old, plan->new, plan->len, pages);
	return 0;
}

int xplorer_flash_plan_new(struct xplorer *xp, const void *file, size_t len,
			   struct xplorer_flash_plan **plan)
{
	struct xplorer_flash_plan *made;
	struct format_error why;
	int err;

	if (flash_image_check(file, len, &why))
		return xp_refuse_image(xp, &why);

	made = calloc(1, sizeof(*made));
	if (!made)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	flash_image_make_plain(memcpy(made->new, file, len), len);
	err = xplorer_lock(xp) ?: xp_flash_leave(xp, make_plan(xp, made, len));
	if (err)
		xplorer_flash_plan_free(made);
	else
		*plan = made;
	return err;
}

void xplorer_flash_plan_free(struct xplorer_flash_plan *plan)
{
	if (plan)
		xplorer_flash_info_free(plan->info);
	free(plan);
}

const struct xplorer_flash_info *xplorer_flash_plan_get_info(const struct xplorer_flash_plan *plan)
{
	return plan->info;
}

const void *xplorer_flash_plan_get_backup(const struct xplorer_flash_plan *plan, size_t *len)
{
	*len = xplorer_flash_info_get_size(plan->info);
	return plan->old;
}

int xplorer_flash_plan_get_step(const struct xplorer_flash_plan *plan, size_t index, size_t *offset,
				size_t *len)
{
	if (index >= plan->order.count)
		return 0;

	*offset = plan->order.steps[index].offset;
	*len = plan->order.steps[index].size;
	return phases[plan->order.steps[index].phase];
}

/* Returns whether there is anything to do, or an error. A console that waits wants a write. */
static int check_plan(struct xplorer *xp, const struct xplorer_flash_plan *plan)
{
	const size_t size = xplorer_flash_info_get_size(plan->info);
	struct xplorer_flash_info *info;
	bool unfinished, same;
	int err = xp_flash_get_info(xp, &info);

	if (err)
		return err;

	unfinished = xplorer_flash_info_is_unfinished(info);
	same = xplorer_flash_info_get_size(info) == size;
	xplorer_flash_info_free(info);

	if (same && !unfinished)
		err = xp_flash_compare(xp, plan->old, size);
	if (!same || err == XPLORER_ERR_FLASH_DIFFERS)
		return xp_fail(xp, XPLORER_ERR_FLASH_DIFFERS, "Nothing was changed. Start over.",
			       "the flash is not what it was when the backup was made");
	return err ? err : unfinished || plan->order.count;
}

static int stage(struct xplorer *xp, const uint8_t *bytes, size_t len, size_t before)
{
	struct message m;
	int err = 0;

	for (size_t at = 0; !err && at < len; at += PIECE_SIZE) {
		m = (struct message){ MESSAGE_FLASH_STAGE,
				      { len, before + at },
				      bytes + at,
				      len - at < PIECE_SIZE ? len - at : PIECE_SIZE };
		err = xp_ask(xp, &m);
	}
	return err;
}

struct meter {
	struct xplorer *xp;
	size_t total;
};

static void show(const struct meter *meter, size_t done)
{
	if (meter->xp->progress)
		meter->xp->progress(meter->xp->progress_data, done, meter->total);
}

static void take_progress(struct message *item, const void *data)
{
	const struct meter *meter = data;

	if (item->word[0] < item->word[1])
		show(meter, (uint64_t)meter->total * item->word[0] / item->word[1]);
}

static int ask_with_progress(struct xplorer *xp, struct message *m, size_t total)
{
	const struct meter meter = { xp, total };
	int err;

	show(&meter, 0);
	err = xp_ask_items(xp, m, take_progress, &meter);
	if (!err)
		show(&meter, total);
	return err;
}

/* The firmware's word is not taken for it. A cart that has not rebooted can still be mended. */
static int finish_stock(struct xplorer *xp, const struct xplorer_flash_plan *plan,
			unsigned int flags)
{
	char difference[sizeof(xp->message)];
	const int err = xp_flash_compare(xp, plan->new, plan->len);

	if (err != XPLORER_ERR_FLASH_DIFFERS)
		return err || flags & XPLORER_FLASH_BY_C7 ? err : xplorer_reboot(xp, 0);

	memcpy(difference, xp->message, sizeof(difference));
	return xp_fail(
		xp, XPLORER_ERR_FLASH_FAILED,
		"Do not reset the console. Write the image or the backup without --method stock.",
		"after the firmware's burn %s", difference);
}

static int burn(struct xplorer *xp, const struct xplorer_flash_plan *plan, unsigned int flags)
{
	struct message m = { .type = MESSAGE_FLASH_BURN };
	char cause[sizeof(xp->message)];
	size_t total = 0;
	int err;

	for (size_t i = 0; i < plan->order.count; i++)
		total += plan->order.steps[i].size;

	err = ask_with_progress(xp, &m, total);
	if (xp->method == XPLORER_METHOD_STOCK)
		return err ? err : finish_stock(xp, plan, flags);
	if (!err || err == XPLORER_ERR_FLASH_FAILED || err == XPLORER_ERR_DAMAGED)
		return err;

	memcpy(cause, xp->message, sizeof(cause));
	return xp_fail(xp, err, GOES_ON_HINT, "%s", cause);
}

static int write_plan(struct xplorer *xp, const struct xplorer_flash_plan *plan, unsigned int flags)
{
	struct message prepare = { MESSAGE_FLASH_PREPARE, .word = { xp->method, flags } };
	const xplorer_cancel_fn cancel = xp->cancel;
	int ret = check_plan(xp, plan);

	if (ret <= 0)
		return ret;

	ret = stage(xp, plan->new, plan->len, 0) ?: stage(xp, plan->old, plan->len, plan->len);
	if (!ret)
		ret = ask_with_progress(xp, &prepare, plan->len);
	if (!ret && cancel && cancel(xp->cancel_data))
		ret = xp_fail_plainly(xp, XPLORER_ERR_CANCELLED);
	if (ret)
		return ret;

	/* Nothing stops the console from here on, so the caller must not think it stopped. */
	xp->cancel = NULL;
	ret = burn(xp, plan, flags);
	xp->cancel = cancel;
	return ret;
}

int xplorer_flash_write(struct xplorer *xp, const struct xplorer_flash_plan *plan,
			unsigned int flags)
{
	return xplorer_lock(xp) ?: xp_flash_leave(xp, write_plan(xp, plan, flags));
}
