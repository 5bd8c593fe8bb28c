// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The flash's requests. A session that has the lock sends any number of them, and the console
 * stands still from the first until the session asks for something else.
 */
#include "daemon/cart/flash/flash.h"
#include "daemon/core/session.h"

#include <stdlib.h>

static const struct flash_ops *ops_of(const struct session *session)
{
	return cart_of(session)->ops->flash;
}

static int check_turn(struct session *session)
{
	if (!session->locks || session->running)
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"work on the flash needs the lock, and no run under way");
	return 0;
}

/* Returns whether a write is unfinished, or an error. If one is, there is nothing to freeze. */
static int hold_still(struct session *session)
{
	int ret = check_turn(session);

	if (ret || session->transferring)
		return ret;

	ret = ops_of(session)->attend(cart_of(session));
	return ret ? ret : claims_hold_still(session);
}

int job_flash_info(struct session *session, struct job *job)
{
	const size_t room = sizeof(struct fault) + 256;
	const int unfinished = hold_still(session);
	const char *names[FLASH_MAX_CHIPS] = { "", "" };
	uint32_t *word = job->reply.word;
	struct fault refusal = { "", "" };
	const struct flash_socket *socket;
	struct flash_layout layout;
	int err = MIN(unfinished, 0);

	if (!err)
		err = flash_survey(cart_of(session), &layout) ?: job_reserve(session, room);
	if (err)
		return err;

	flash_check_writable(&layout, &refusal);
	*word++ = layout.count;
	*word++ = layout.sram_size;
	*word++ = layout.mirrored;
	*word++ = unfinished;
	for (unsigned int i = 0; i < layout.count; i++) {
		socket = &layout.sockets[i];
		*word++ = socket->has_id ? socket->id : 0;
		*word++ = socket->size;
		*word++ = socket->chip ? socket->chip->page : 0;
		names[i] = socket->chip ? socket->chip->name : "";
	}
	message_set_texts(&job->reply, (char *)job->buffer, room,
			  (const char *[]){ ops_of(session)->board->name, refusal.what,
					    refusal.next, names[0], names[1], NULL });
	return 0;
}

static int begin_read(struct session *session, struct job *job, uint32_t offset, uint32_t len)
{
	int err = check_turn(session);

	if (err)
		return err;
	if (!len || len > MESSAGE_MAX_BYTES || (offset | len) % FLASH_CELL_SIZE ||
	    (uint64_t)offset + len > ops_of(session)->board->bank_count * FLASH_BANK_SIZE ||
	    (job->request.len && job->request.len != len))
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"the flash has no such cells: %u bytes from %Xh", len, offset);

	err = hold_still(session);
	return err < 0 || job->request.len ? MIN(err, 0) : job_reserve(session, len);
}

int job_flash_read(struct session *session, struct job *job)
{
	const uint32_t offset = job->request.word[0], len = job->request.word[1];
	int ret = job->turns ? 0 : begin_read(session, job, offset, len);

	if (!ret)
		ret = flash_read(cart_of(session), offset + job->done, job->buffer + job->done,
				 len - job->done, job->request.len);
	if (ret < 0)
		return ret;

	job->reply.bytes = job->buffer;
	job->reply.len = len;
	job->done += ret;
	return job->done < len ? CART_AGAIN : 0;
}

static int out_of_order(struct session *session)
{
	return job_fail(session, XPLORER_ERR_INVALID, "",
			"a write stages both images, then prepares, and then burns");
}

int job_flash_stage(struct session *session, struct job *job)
{
	const uint32_t len = job->request.word[0], at = job->request.word[1];
	struct flash_write *write = session->flash;
	const int err = check_turn(session);

	if (err)
		return err;

	if (!write && len && len <= FLASH_MAX_SIZE) {
		session->flash = write = calloc(1, sizeof(*write));
		if (!write)
			return job_fail(session, XPLORER_ERR_NO_MEMORY, "", "out of memory");
		write->len = len;
	}
	if (!write || write->len != len || write->staged != at || job->request.len > 2 * len - at)
		return out_of_order(session);

	memcpy(write->images + at, job->request.bytes, job->request.len);
	write->staged += job->request.len;
	return 0;
}

static void tell_progress(struct session *session, uint32_t done, uint32_t total)
{
	const struct message item = { MESSAGE_ITEM, .word = { done, total } };

	session_send(session, &item);
}

/* All that can refuse the write comes before the console is taken over. */
static int begin_write(struct session *session, struct job *job, struct flash_write *write)
{
	const uint32_t method = job->request.word[0], flags = job->request.word[1];
	struct cart *cart = cart_of(session);
	struct flash_layout layout;
	int ret;

	if (!write || write->staged != 2 * write->len)
		return out_of_order(session);

	write->stock = method == XPLORER_METHOD_STOCK;
	write->reboots = flags & XPLORER_FLASH_BY_C7;
	ret = job_check_flags(session, flags, XPLORER_FLASH_BY_C7)
		      ?: job_set_method(session, method);
	if (!ret && write->reboots && !write->stock)
		ret = job_fail(session, XPLORER_ERR_INVALID, "", "C7h needs the stock method");
	if (!ret)
		ret = hold_still(session);
	if (ret >= 0)
		ret = flash_survey(cart, &layout) ?: flash_write_begin(cart, write, &layout);
	if (!ret && write->stock)
		ret = ops_of(session)->check_stock(cart, write);
	if (ret)
		return ret;

	claims_take_cart(session);
	if (write->stock)
		return 0;

	ret = ops_of(session)->take_over(cart);
	if (!ret)
		claims_end_freezes(session->worker);
	return ret ? ret : CART_AGAIN;
}

int job_flash_prepare(struct session *session, struct job *job)
{
	struct flash_write *write = session->flash;
	const int ret = job->turns ? flash_write_load(cart_of(session), write)
				   : begin_write(session, job, write);

	if (ret < 0)
		return ret;

	write->prepared = !ret;
	if (ret)
		tell_progress(session, write->loaded, write->len + write->order_size);
	return ret;
}

static int burn_by_flasher(struct session *session, struct job *job, struct flash_write *write)
{
	struct cart *cart = cart_of(session);
	const uint32_t before = job->done;
	struct flash_outcome outcome;
	int ret;

	if (!job->turns)
		return ops_of(session)->start(cart) ?: CART_AGAIN;

	ret = ops_of(session)->await(cart, &job->done, &outcome);
	if (job->done != before && job->done <= write->plan.count)
		tell_progress(session, job->done, write->plan.count + 1);
	return ret ? ret : flash_write_judge(cart, write, &outcome);
}

static int burn_by_firmware(struct session *session, struct job *job, struct flash_write *write)
{
	const int ret = ops_of(session)->burn_stock(cart_of(session), write, &job->done);

	if (ret != CART_AGAIN)
		claims_end_freezes(session->worker);
	return ret;
}

/* The end of the work reboots a console that is under the loader, unless that is bound to stay. */
int job_flash_burn(struct session *session, struct job *job)
{
	struct flash_write *write = session->flash;
	int ret;

	if (!write || !write->prepared)
		return out_of_order(session);

	ret = write->stock ? burn_by_firmware(session, job, write)
			   : burn_by_flasher(session, job, write);
	if (!ret)
		claims_end_work(session);
	return ret;
}

void job_flash_end(struct session *session)
{
	free(session->flash);
	session->flash = NULL;
}
