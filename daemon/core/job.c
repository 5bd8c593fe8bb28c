// SPDX-License-Identifier: GPL-2.0-or-later
/* The table of requests, what every turn begins and ends with, and the one-step jobs. */
#include "daemon/core/session.h"

#include <stdlib.h>

enum trait {
	USES_CART = 1 << 0, /* and so waits for another client's lock */
	WAITS = 1 << 1,	    /* for the lock too, without touching the cart */
	TAKES_BYTES = 1 << 2,
	CONTINUES = 1 << 3, /* a transfer or run goes on through it */
	RELEASES = 1 << 4,  /* it is carried out even if it was cancelled */
};

struct job_type {
	job_step *step;
	unsigned int words;
	unsigned int traits;
};

int job_reserve(struct session *session, size_t size)
{
	struct job *job = &session->job;

	free(job->buffer);
	job->request.len = 0;
	job->reply.bytes = job->buffer = malloc(size + 1);
	return job->buffer ? 0 : job_fail(session, XPLORER_ERR_NO_MEMORY, "", "out of memory");
}

static int too_new(struct session *session, const char *what)
{
	return job_fail(session, XPLORER_ERR_UNSUPPORTED, "Update xplorerd.",
			"the daemon, version " XPLORER_VERSION ", does not know %s", what);
}

int job_check_flags(struct session *session, uint32_t flags, uint32_t known)
{
	return flags & ~known ? too_new(session, "one of these flags") : 0;
}

int job_check_no_run(struct session *session)
{
	return session->running ? job_fail(session, XPLORER_ERR_INVALID, "", "a run is under way")
				: 0;
}

/* It holds until the end of the turn. */
int job_set_method(struct session *session, uint32_t method)
{
	if (method > XPLORER_METHOD_HELPER)
		return too_new(session, "this method");

	cart_of(session)->method = method;
	return 0;
}

static int job_get_counter(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	uint64_t value;

	if (job->request.word[0] == XPLORER_COUNTER_CLOCK_NS)
		value = port_now_ns(cart->port);
	else if (job->request.word[0] == XPLORER_COUNTER_RETRIES)
		value = cart->retries;
	else if (job->request.word[0] == XPLORER_COUNTER_PARKINGS)
		value = cart->parkings;
	else
		return too_new(session, "this counter");

	job->reply.word[0] = value;
	job->reply.word[1] = value >> 32;
	return 0;
}

static int job_info(struct session *session, struct job *job)
{
	const size_t room = 512;
	struct cart *cart = cart_of(session);
	const bool frozen = cart->ops->freeze && claims_want_frozen(session->worker);
	struct cart_info info;
	int err;

	/* A reset would have ended the freeze without a sign. */
	err = cart->ops->get_info(cart, &info);
	if (!err && frozen)
		err = cart->ops->freeze(cart, true);
	if (!err)
		err = job_reserve(session, room);
	if (err)
		return err;

	job->reply.word[0] = info.state;
	job->reply.word[1] = frozen;
	job->reply.word[2] = info.capabilities;
	if (port_adapter(cart->port) == ADAPTER_FIVEWIRE && info.state != XPLORER_STATE_RESCUE)
		job->reply.word[2] |= XPLORER_CAN_REBOOT_HARD;
	message_set_texts(&job->reply, (char *)job->buffer, room,
			  (const char *[]){ cart->ops->name, info.firmware, port_name(cart->port),
					    port_kind(cart->port), NULL });
	return 0;
}

static int job_call(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	const uint32_t address = job->request.word[0];

	return cart->ops->check(cart, CART_CALL, address, 4) ?: cart->ops->call(cart, address);
}

static int job_note_reset(struct session *session, struct job *job __always_unused)
{
	if (cart_of(session)->ops->note_reset)
		cart_of(session)->ops->note_reset(cart_of(session));
	claims_end_freezes(session->worker);
	session->worker->needs_reset = false;
	return 0;
}

/* A console whose flash is half written lives on the code in its RAM. */
static int pull_reset(struct session *session, struct job *job)
{
	enum xplorer_state state = XPLORER_STATE_OFF;
	struct cart *cart = cart_of(session);

	cart->patience_ms = CART_GLANCE_MS;
	if (port_adapter(cart->port) == ADAPTER_FIVEWIRE && cart->ops->flash &&
	    (cart->ops->get_state(cart, &state) == XPLORER_ERR_FLASH_UNFINISHED ||
	     state == XPLORER_STATE_RESCUE))
		return job_fail(
			session, XPLORER_ERR_FLASH_UNFINISHED,
			"Finish it with `xplorer flash write` first.",
			"the flash is half written, and the cart would not survive a reset");

	return port_pull_reset(cart->port, &cart->fault) ?: job_note_reset(session, job);
}

static int job_reboot(struct session *session, struct job *job)
{
	const uint32_t flags = job->request.word[0];
	int err = job_check_flags(session, flags, XPLORER_REBOOT_HARD);

	if (err)
		return err;
	if (flags & XPLORER_REBOOT_HARD)
		return pull_reset(session, job);

	err = cart_of(session)->ops->reboot(cart_of(session));
	if (!err)
		claims_end_freezes(session->worker);
	return err;
}

static const struct job_type types[] = {
	[MESSAGE_INFO] = { job_info, 0, USES_CART },
	[MESSAGE_READ] = { job_read, 5, USES_CART | CONTINUES | TAKES_BYTES },
	[MESSAGE_WRITE] = { job_write, 5, USES_CART | CONTINUES | TAKES_BYTES },
	[MESSAGE_ABANDON] = { job_abandon, 0, RELEASES },
	[MESSAGE_CALL] = { job_call, 1, USES_CART },
	[MESSAGE_REBOOT] = { job_reboot, 1, USES_CART },
	[MESSAGE_FREEZE] = { job_freeze, 1, USES_CART },
	[MESSAGE_RESUME] = { job_resume, 1, USES_CART | RELEASES },
	[MESSAGE_LOCK] = { job_lock, 0, WAITS },
	[MESSAGE_UNLOCK] = { job_unlock, 0, RELEASES },
	[MESSAGE_RUN_BEGIN] = { job_run_begin, 2, USES_CART | TAKES_BYTES },
	[MESSAGE_RUN_LOAD] = { job_run_load, 1, USES_CART | CONTINUES | TAKES_BYTES },
	[MESSAGE_RUN_CLEAR] = { job_run_clear, 2, USES_CART | CONTINUES },
	[MESSAGE_RUN_START] = { job_run_start, 3, USES_CART | CONTINUES },
	[MESSAGE_NOTE_RESET] = { job_note_reset, 0, WAITS },
	[MESSAGE_SUBSCRIBE] = { job_subscribe, 1, 0 },
	[MESSAGE_WATCH_ADD] = { job_watch_add, 3, 0 },
	[MESSAGE_WATCH_REMOVE] = { job_watch_remove, 1, RELEASES },
	[MESSAGE_DIAGNOSE] = { job_diagnose, 0, WAITS },
	[MESSAGE_COMMAND_LIST] = { job_list_commands, 0, USES_CART },
	[MESSAGE_COMMAND_RUN] = { job_command, 0, USES_CART | TAKES_BYTES },
	[MESSAGE_WIRE] = { job_wire, 3, USES_CART | TAKES_BYTES },
	[MESSAGE_GET_COUNTER] = { job_get_counter, 1, 0 },
	[MESSAGE_CARD_READ] = { job_card, 5, USES_CART | CONTINUES },
	[MESSAGE_CARD_WRITE] = { job_card, 5, USES_CART | CONTINUES | TAKES_BYTES },
	[MESSAGE_SAVE_LIST] = { job_save_list, 1, USES_CART },
	[MESSAGE_SAVE_READ] = { job_save_read, 1, USES_CART | TAKES_BYTES },
	[MESSAGE_SAVE_WRITE] = { job_save_write, 2, USES_CART | CONTINUES | TAKES_BYTES },
	[MESSAGE_SAVE_DELETE] = { job_save_delete, 1, USES_CART | TAKES_BYTES },
	[MESSAGE_VRAM_READ] = { job_vram, 6, USES_CART | CONTINUES },
	[MESSAGE_VRAM_WRITE] = { job_vram, 6, USES_CART | CONTINUES | TAKES_BYTES },
	[MESSAGE_VRAM_FILL] = { job_vram, 6, USES_CART | CONTINUES | TAKES_BYTES },
	[MESSAGE_FLASH_INFO] = { job_flash_info, 0, USES_CART | CONTINUES },
	[MESSAGE_FLASH_READ] = { job_flash_read, 2, USES_CART | CONTINUES | TAKES_BYTES },
	[MESSAGE_FLASH_STAGE] = { job_flash_stage, 2, CONTINUES | TAKES_BYTES },
	[MESSAGE_FLASH_PREPARE] = { job_flash_prepare, 2, USES_CART | CONTINUES },
	[MESSAGE_FLASH_BURN] = { job_flash_burn, 0, USES_CART | CONTINUES },
	[MESSAGE_CHEAT_ON] = { job_cheat_on, 2, USES_CART | TAKES_BYTES },
	[MESSAGE_CHEAT_OFF] = { job_cheat_off, 1, USES_CART },
	[MESSAGE_CHEAT_LIST] = { job_cheat_list, 0, USES_CART },
	[MESSAGE_TTY_WRITE] = { job_input, 0, WAITS | TAKES_BYTES },
	[MESSAGE_FILE_ANSWER] = { job_file_answer, 4, WAITS | RELEASES },
	[MESSAGE_DEBUG_ATTACH] = { job_debug_attach, 0, USES_CART },
	[MESSAGE_DEBUG_DETACH] = { job_debug_detach, 0, RELEASES },
	[MESSAGE_DEBUG_HALT] = { job_debug_halt, 0, 0 },
	[MESSAGE_DEBUG_GO] = { job_debug_go, 1, USES_CART },
	[MESSAGE_DEBUG_GET_REGISTERS] = { job_debug_get_registers, 0, 0 },
	[MESSAGE_DEBUG_SET_REGISTER] = { job_debug_set_register, 2, USES_CART },
	[MESSAGE_DEBUG_POINT] = { job_debug_point, 4, 0 },
};

static const struct job_type *type_of(const struct job *job)
{
	static const struct job_type unknown;

	return job->request.type < ARRAY_SIZE(types) ? &types[job->request.type] : &unknown;
}

bool job_needs_cart(const struct job *job)
{
	return type_of(job)->traits & (USES_CART | WAITS);
}

static int admit(struct session *session, const struct job *job, const struct job_type *type)
{
	const double lock_time = (double)session->worker->config.lock_time_ns / NS_PER_S;
	unsigned int i;

	if (!type->step)
		return too_new(session, "this request");
	for (i = type->words; i < MESSAGE_MAX_WORDS; i++)
		if (job->request.word[i])
			return too_new(session, "all of this request");
	if (job->request.len && !(type->traits & TAKES_BYTES))
		return too_new(session, "all of this request");

	if (session->lapsed) {
		session->lapsed = false;
		return job_fail(
			session, XPLORER_ERR_LIMIT, "Start over, and do not pause for so long.",
			"the client lost its hold on the cart: the lock time is %g s of silence",
			lock_time);
	}

	if (!(type->traits & CONTINUES))
		claims_end_work(session);
	return job_check_ability(session, job);
}

/* Those who queued behind a silent console have waited for it already. */
static uint32_t patience_ms(const struct session *session, const struct job *job)
{
	const uint64_t silent = session->worker->silent_since_ns;
	const uint64_t waited = silent ? monotonic_ns() - MAX(silent, job->ready_ns) : 0;

	if (session->transferring || session->running)
		return CART_GLANCE_MS;
	return CART_PATIENCE_MS -
	       MIN(waited / NS_PER_MS / 100 * 100, CART_PATIENCE_MS - CART_GLANCE_MS);
}

/* A worker that was kept from running may get here before it has seen the holder's time run out. */
static bool is_locked_out(const struct session *session, const struct job *job)
{
	const struct worker *worker = session->worker;

	if (!job_needs_cart(job) || !worker->holder || worker->holder == session)
		return false;

	claims_check_silence(worker->holder, monotonic_ns());
	return worker->holder;
}

static int take_step(struct session *session, struct job *job, const struct job_type *type)
{
	struct worker *worker = session->worker;
	const bool locked_out = is_locked_out(session, job);
	const bool under_way = session->transferring || session->running;
	int ret;

	if (session->cancelled && (locked_out || !(type->traits & RELEASES)))
		return job_fail(session, XPLORER_ERR_CANCELLED, "", "cancelled");
	if (locked_out)
		return job_fail(
			session, XPLORER_ERR_BUSY, "Try again when it has finished.",
			"another client has kept the cart locked for %g s, twice the lock time",
			2.0 * worker->config.lock_time_ns / NS_PER_S);

	worker->cart->patience_ms = patience_ms(session, job);
	ret = type->step(session, job);
	worker->cart->method = XPLORER_METHOD_AUTO;
	worker->cart->acknowledged = false;
	if (type->traits & USES_CART)
		monitor_note_result(worker, ret);

	if (ret == XPLORER_ERR_NO_CONSOLE && under_way)
		return job_fail(session, XPLORER_ERR_TIMEOUT, CUT_OFF_HINT,
				"the console stopped answering during the transfer");
	return ret;
}

int job_take_turn(struct session *session)
{
	struct job *job = &session->job;
	const struct job_type *type = type_of(job);
	int ret = job->turns ? 0 : admit(session, job, type);

	if (!ret)
		ret = take_step(session, job, type);
	job->turns++;
	if (ret == CART_AGAIN)
		return ret;

	if (ret)
		claims_end_work(session);
	claims_thaw(session->worker);

	session->heard_ns = monotonic_ns();
	claims_check_silence(session, session->heard_ns);
	return ret;
}
