// SPDX-License-Identifier: LGPL-2.1-or-later
/* Writing the cart's flash: first a plan, which holds the backup, and then the write itself. */
#include "libclient/flash/flash.h"

#include "formats/flash/length.h"

#include <stdlib.h>

#define GOES_ON_HINT                                                                             \
	"Unless it was reset, the console writes on by itself: leave it alone for two minutes. " \
	"Then `xplorer flash verify` tells how that went."

struct xplorer_flash_plan {
	struct xplorer_flash_info *info;
	size_t len;    /* of @new: the image, and the old bytes up to the end of its last page */
	bool is_blind; /* the flash cannot be read, so @old is blank and no backup */
	bool is_cut;
	struct format_error cut; /* why, if it is */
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
	struct flash_target target;
	struct format_error why;
	int err;

	err = xp_flash_get_info(xp, &plan->info);
	if (err)
		return err;

	err = xp_flash_check_writable(xp, plan->info);
	if (err)
		return err;

	target = xp_flash_get_target(plan->info);
	if (flash_target_check(&target, plan->new, len, &why))
		return xp_refuse_image(xp, &why);

	err = xp_flash_read(xp, plan->info, plan->old);
	plan->is_blind = err == XPLORER_ERR_FLASH_UNFINISHED;
	if (err && !plan->is_blind)
		return err;

	plan->len = flash_plan_span(len, target.pages);
	memcpy(plan->new + len, plan->old + len, plan->len - len);
	flash_plan_make(&plan->order, plan->old, plan->new, plan->len, target.pages);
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

	memcpy(made->new, file, len);
	flash_image_make_plain(made->new, len);
	made->is_cut = flash_image_check_whole(made->new, len, &made->cut) != 0;
	err = xplorer_lock(xp);
	if (!err) {
		err = make_plan(xp, made, len);
		xp_unlock_quietly(xp);
	}
	if (err) {
		xplorer_flash_plan_free(made);
		return err;
	}

	*plan = made;
	return 0;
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
	*len = 0;
	if (!plan->is_blind)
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

/* Fails if the flash is no longer the plan's backup. An *@unfinished write hides that. */
static int check_plan(struct xplorer *xp, const struct xplorer_flash_plan *plan, bool *unfinished)
{
	const size_t size = xplorer_flash_info_get_size(plan->info);
	struct xplorer_flash_info *info;
	bool same_size;
	int err = xp_flash_get_info(xp, &info);

	if (err)
		return err;

	*unfinished = xplorer_flash_info_is_unfinished(info);
	same_size = xplorer_flash_info_get_size(info) == size;
	xplorer_flash_info_free(info);

	if (same_size && !*unfinished)
		err = xp_flash_compare(xp, plan->old, size);
	if (!same_size || err == XPLORER_ERR_FLASH_DIFFERS)
		return xp_fail(xp, XPLORER_ERR_FLASH_DIFFERS, "Nothing was changed. Start over.",
			       "the flash is not what it was when the backup was made");
	return err;
}

/* Sends one of the two images. @offset is where it begins among the staged bytes. */
static int stage(struct xplorer *xp, const uint8_t *image, size_t len, size_t offset)
{
	struct message m;
	int err;

	for (size_t at = 0; at < len; at += PIECE_SIZE) {
		m = (struct message){
			MESSAGE_FLASH_STAGE,
			.word = { [FLASH_STAGE_LENGTH] = len, [FLASH_STAGE_OFFSET] = offset + at },
			.bytes = image + at,
			.len = MIN(len - at, PIECE_SIZE),
		};
		err = xp_ask(xp, &m);
		if (err)
			return err;
	}
	return 0;
}

struct progress {
	struct xplorer *xp;
	size_t total;
};

static void report_progress(const struct progress *progress, size_t done)
{
	if (progress->xp->progress)
		progress->xp->progress(progress->xp->progress_data, done, progress->total);
}

static void take_progress(struct message *item, const void *data)
{
	const struct progress *progress = data;
	const uint64_t done = item->word[PROGRESS_ITEM_DONE];
	const uint64_t total = item->word[PROGRESS_ITEM_TOTAL];

	if (done < total)
		report_progress(progress, progress->total * done / total);
}

static int ask_with_progress(struct xplorer *xp, struct message *m, size_t total)
{
	const struct progress progress = { xp, total };
	int err;

	report_progress(&progress, 0);
	err = xp_ask_items(xp, m, take_progress, &progress);
	if (!err)
		report_progress(&progress, total);
	return err;
}

/* Verify before the reboot: a cart with a bad flash can be written again only until then. */
static int finish_stock(struct xplorer *xp, const struct xplorer_flash_plan *plan,
			unsigned int flags)
{
	char difference[sizeof(xp->message)];
	const int err = xp_flash_compare(xp, plan->new, plan->len);

	/* Command C7h has rebooted the console by itself. */
	if (!err && !(flags & XPLORER_FLASH_BY_C7))
		return xplorer_reboot(xp, 0);
	if (err != XPLORER_ERR_FLASH_DIFFERS)
		return err;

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
	if (xp->method == XPLORER_METHOD_STOCK) {
		if (err)
			return err;
		return finish_stock(xp, plan, flags);
	}
	if (!err || err == XPLORER_ERR_FLASH_FAILED || err == XPLORER_ERR_DAMAGED)
		return err;

	/* Any other error is the link's, and the console does not need the link to finish. */
	memcpy(cause, xp->message, sizeof(cause));
	return xp_fail(xp, err, GOES_ON_HINT, "%s", cause);
}

static int prepare(struct xplorer *xp, const struct xplorer_flash_plan *plan, unsigned int flags)
{
	struct message m = {
		MESSAGE_FLASH_PREPARE,
		.word = { [FLASH_PREPARE_METHOD] = xp->method, [FLASH_PREPARE_FLAGS] = flags }
	};
	int err;

	err = stage(xp, plan->new, plan->len, 0);
	if (err)
		return err;

	err = stage(xp, plan->old, plan->len, plan->len);
	if (err)
		return err;
	return ask_with_progress(xp, &m, plan->len);
}

static int write_plan(struct xplorer *xp, const struct xplorer_flash_plan *plan, unsigned int flags)
{
	const xplorer_cancel_fn cancel = xp->cancel;
	bool unfinished;
	int err;

	err = check_plan(xp, plan, &unfinished);
	if (err)
		return err;
	/* A console that waits after a failed write needs another, even one without steps. */
	if (!plan->order.count && !unfinished)
		return 0;
	if (plan->is_cut && !(flags & XPLORER_FLASH_FORCE))
		return xp_refuse_image(xp, &plan->cut);

	err = prepare(xp, plan, flags);
	if (err)
		return err;
	if (xp_is_cancelled(xp))
		return xp_fail_plainly(xp, XPLORER_ERR_CANCELLED);

	/* Nothing stops the console from here on, so the caller must not think it stopped. */
	xp->cancel = NULL;
	err = burn(xp, plan, flags);
	xp->cancel = cancel;
	return err;
}

int xplorer_flash_write(struct xplorer *xp, const struct xplorer_flash_plan *plan,
			unsigned int flags)
{
	int err = xplorer_lock(xp);

	if (!err) {
		err = write_plan(xp, plan, flags);
		xp_unlock_quietly(xp);
	}
	if (err == XPLORER_ERR_CANCELLED)
		return xp_fail(xp, err,
			       "The console may be reset, unless an earlier write has failed.",
			       "cancelled before this write changed anything");
	return err;
}
