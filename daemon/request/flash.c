// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The flash's requests. A session that has the lock sends any number of them, and the console
 * stays frozen from the first until the session asks for something else.
 */
#include "daemon/cart/flash/flash.h"
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

#include <stdlib.h>

#define INFO_TEXTS_SIZE (sizeof(struct fault) + 512)

/* The session's state: the write that it is putting together or carrying out, or NULL. */
static struct flash_write **write_of(const struct session *session)
{
	return session_state(session, &flash_feature);
}

static const struct flash_ops *ops_of(const struct session *session)
{
	return cart_of(session)->ops->flash;
}

static int check_lock(struct session *session)
{
	if (!session->locks || session->loading)
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"work on the flash needs the lock, and no run under way");
	return 0;
}

/*
 * After an *@unfinished write the console waits under our loader, and there is nothing to freeze.
 */
static int freeze_console(struct session *session, bool *unfinished)
{
	int ret;

	*unfinished = false;
	ret = check_lock(session);
	if (ret)
		return ret;
	if (session->transferring)
		return 0;

	ret = ops_of(session)->connect(cart_of(session), unfinished);
	if (ret || *unfinished)
		return ret;
	return holds_begin_transfer(session);
}

/* Fills in the words of chip number @index, and returns its name. */
static const char *describe_chip(struct message *reply, unsigned int index,
				 const struct flash_socket *socket)
{
	if (socket->has_id)
		reply->word[FLASH_INFO_REPLY_CHIP(index, CHIP_ID)] = socket->id;
	reply->word[FLASH_INFO_REPLY_CHIP(index, CHIP_SIZE)] = socket->size;
	if (!socket->chip)
		return "";

	reply->word[FLASH_INFO_REPLY_CHIP(index, CHIP_PAGE_SIZE)] = flash_socket_page(socket);
	return socket->chip->name;
}

int job_flash_info(struct session *session, struct job *job)
{
	const char *names[FLASH_MAX_CHIPS] = { "", "" };
	struct message *reply = &job->reply;
	struct fault refusal = { "", "" };
	struct flash_layout layout;
	bool unfinished;
	int err;

	err = freeze_console(session, &unfinished);
	if (err)
		return err;

	err = ops_of(session)->detect(cart_of(session), &layout);
	if (err)
		return err;

	err = job_alloc_reply(session, INFO_TEXTS_SIZE);
	if (err)
		return err;

	reply->word[FLASH_INFO_REPLY_CHIP_COUNT] = layout.count;
	reply->word[FLASH_INFO_REPLY_SRAM_SIZE] = layout.sram_size;
	reply->word[FLASH_INFO_REPLY_MIRRORED] = layout.mirrored;
	reply->word[FLASH_INFO_REPLY_UNFINISHED] = unfinished;
	for (unsigned int i = 0; i < layout.count; i++)
		names[i] = describe_chip(reply, i, &layout.sockets[i]);

	flash_check_writable(&layout, &refusal);
	message_set_texts(reply, (char *)job->buffer, INFO_TEXTS_SIZE,
			  (const char *[]){ layout.board, refusal.what, refusal.next, names[0],
					    names[1], layout.doubt, NULL });
	return 0;
}

static bool is_whole_cells(uint32_t offset, uint32_t len)
{
	if (!len || offset % FLASH_CELL_SIZE || len % FLASH_CELL_SIZE)
		return false;
	return (uint64_t)offset + len <= FLASH_MAX_SIZE;
}

static int begin_read(struct session *session, struct job *job, uint32_t offset, uint32_t len)
{
	const size_t expected_len = job->request.len;
	bool unfinished;
	int err;

	err = check_lock(session);
	if (err)
		return err;

	if (!is_whole_cells(offset, len) || len > MESSAGE_MAX_BYTES ||
	    (expected_len && expected_len != len))
		return flash_refuse_range(cart_of(session), offset, len);

	err = freeze_console(session, &unfinished);
	if (err)
		return err;

	/* The expected bytes become the reply, with the cells that differ read anew. */
	if (expected_len)
		return 0;
	return job_alloc_reply(session, len);
}

int job_flash_read(struct session *session, struct job *job)
{
	const uint32_t offset = job->request.word[FLASH_READ_OFFSET];
	const uint32_t len = job->request.word[FLASH_READ_LENGTH];
	uint32_t chunk = len - job->done;
	int err;

	if (!job->turns) {
		err = begin_read(session, job, offset, len);
		if (err)
			return err;
	}

	err = ops_of(session)->read(cart_of(session), offset + job->done, job->buffer + job->done,
				    &chunk, job->request.len != 0);
	if (err)
		return err;

	job->done += chunk;
	if (job->done < len)
		return CART_AGAIN;

	job->reply.bytes = job->buffer;
	job->reply.len = len;
	return 0;
}

static int out_of_order(struct session *session)
{
	return job_fail(session, XPLORER_ERR_INVALID, "",
			"a write stages both images, then prepares, and then burns");
}

int job_flash_stage(struct session *session, struct job *job)
{
	const uint32_t len = job->request.word[FLASH_STAGE_LENGTH];
	const uint32_t at = job->request.word[FLASH_STAGE_OFFSET];
	struct flash_write *write = *write_of(session);
	const int err = check_lock(session);

	if (err)
		return err;

	if (!write && len && len <= FLASH_MAX_SIZE) {
		write = calloc(1, sizeof(*write));
		if (!write)
			return job_fail_no_memory(session);
		write->len = len;
		*write_of(session) = write;
	}
	if (!write || write->len != len || write->staged != at || job->request.len > 2 * len - at)
		return out_of_order(session);

	memcpy(write->images + at, job->request.bytes, job->request.len);
	write->staged += job->request.len;
	return 0;
}

static void send_progress(struct session *session, uint32_t done, uint32_t total)
{
	const struct message item = {
		MESSAGE_ITEM, .word = { [PROGRESS_ITEM_DONE] = done, [PROGRESS_ITEM_TOTAL] = total }
	};

	session_send(session, &item);
}

static int take_options(struct session *session, const struct job *job, struct flash_write *write)
{
	const uint32_t method = job->request.word[FLASH_PREPARE_METHOD];
	const uint32_t flags = job->request.word[FLASH_PREPARE_FLAGS];
	int err;

	err = job_check_flags(session, flags, XPLORER_FLASH_BY_C7 | XPLORER_FLASH_FORCE);
	if (err)
		return err;

	err = job_set_method(session, method);
	if (err)
		return err;

	write->stock = method == XPLORER_METHOD_STOCK;
	write->forced = flags & XPLORER_FLASH_FORCE;
	write->reboots = flags & XPLORER_FLASH_BY_C7;
	if (write->reboots && !write->stock)
		return job_fail(session, XPLORER_ERR_INVALID, "", "C7h needs the stock method");
	return 0;
}

/* All that can refuse the write. It comes before the console is taken over. */
static int check_write(struct session *session, const struct job *job, struct flash_write *write)
{
	struct cart *cart = cart_of(session);
	bool unfinished;
	int err;

	err = take_options(session, job, write);
	if (err)
		return err;

	err = freeze_console(session, &unfinished);
	if (err)
		return err;

	err = ops_of(session)->detect(cart, &write->layout);
	if (err)
		return err;

	err = flash_write_plan(cart, write);
	if (err)
		return err;

	if (write->stock)
		return ops_of(session)->check_stock(cart, write);
	return 0;
}

static int begin_write(struct session *session, const struct job *job, struct flash_write *write)
{
	int err;

	err = check_write(session, job, write);
	if (err)
		return err;

	holds_begin_loading(session);
	if (write->stock)
		return 0;

	err = ops_of(session)->take_over(cart_of(session), write);
	if (err)
		return err;

	holds_note_reset(session->worker);
	return CART_AGAIN;
}

int job_flash_prepare(struct session *session, struct job *job)
{
	struct flash_write *write = *write_of(session);
	int ret;

	if (!write || write->staged != 2 * write->len)
		return out_of_order(session);

	if (job->turns)
		ret = ops_of(session)->load(cart_of(session), write);
	else
		ret = begin_write(session, job, write);

	if (ret == CART_AGAIN)
		send_progress(session, write->loaded, write->len + write->order_size);
	write->prepared = ret == 0;
	return ret;
}

static int burn_by_flasher(struct session *session, struct job *job, struct flash_write *write)
{
	const uint32_t before = job->done;
	const int ret = ops_of(session)->burn(cart_of(session), write, !job->turns, &job->done);

	if (job->done != before && job->done <= write->plan.count)
		send_progress(session, job->done, write->plan.count + 1);
	return ret;
}

static int burn_by_firmware(struct session *session, struct job *job, struct flash_write *write)
{
	const int ret = ops_of(session)->burn_stock(cart_of(session), write, &job->done);

	if (ret != CART_AGAIN)
		holds_note_reset(session->worker);
	return ret;
}

int job_flash_burn(struct session *session, struct job *job)
{
	struct flash_write *write = *write_of(session);
	int ret;

	if (!write || !write->prepared)
		return out_of_order(session);

	if (write->stock)
		ret = burn_by_firmware(session, job, write);
	else
		ret = burn_by_flasher(session, job, write);
	if (ret)
		return ret;

	/*
	 * This reboots a console that is under the loader.
	 * After a failed write the loader refuses.
	 */
	holds_end_work(session);
	return 0;
}

static void forget_write(struct session *session)
{
	struct flash_write **write = write_of(session);

	free(*write);
	*write = NULL;
}

const struct feature flash_feature = {
	.session_state_size = sizeof(struct flash_write *),
	.work_end = forget_write,
};
