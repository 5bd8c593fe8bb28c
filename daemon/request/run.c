// SPDX-License-Identifier: GPL-2.0-or-later
/* Starting a program. The session has the cart to itself from RUN_BEGIN to RUN_START. */
#include "daemon/core/session.h"
#include "daemon/request/requests.h"
#include "protocol/segments.h"

/* The flags that the driver acts on. Any other belongs to a feature. */
#define DRIVER_FLAGS (XPLORER_RUN_WAIT | XPLORER_RUN_PRE_BOOT)

struct run {
	uint32_t flags; /* of its RUN_BEGIN */
	bool is_checked;
};

static struct run *run_of(const struct session *session)
{
	return session_state(session, &run_feature);
}

/* The feature that starts a run with these flags, or NULL if the driver does. */
static const struct feature *launcher_for(const struct worker *worker, uint32_t flags)
{
	for_each_feature(feature, worker)
		if (feature->run_flags & flags &&
		    (!feature->starts_runs_on || feature->starts_runs_on(worker->cart)))
			return feature;
	return NULL;
}

/* A run that waits for the console waits here too. */
static int measure_ram(struct session *session, const struct message *request)
{
	const bool waits = request->word[RUN_BEGIN_FLAGS] & DRIVER_FLAGS;
	uint64_t start = UINT32_MAX, end = 0;
	int ret;

	for (size_t i = 0; i < segment_count(request); i++) {
		const struct segment_entry segment = segment_get(request, i);

		start = MIN(start, segment.address);
		end = MAX(end, (uint64_t)segment.address + segment.len);
	}
	if (end <= start)
		return 0;

	ret = cart_measure_ram(cart_of(session), CART_LOAD, start, end - start);
	if (waits && (ret == XPLORER_ERR_NO_CONSOLE || ret == XPLORER_ERR_TIMEOUT))
		return CART_AGAIN;
	return ret;
}

static int check_segments(struct session *session, const struct message *request)
{
	struct cart *cart = cart_of(session);
	struct segment_entry segment;
	int err;

	if (request->len % SEGMENT_ENTRY_SIZE)
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"the list of segments is cut off");

	err = measure_ram(session, request);
	if (err)
		return err;

	for (size_t i = 0; i < segment_count(request); i++) {
		segment = segment_get(request, i);
		err = cart->ops->check(cart, CART_LOAD, segment.address, segment.len);
		if (err)
			return err;
	}
	return 0;
}

static int check_request(struct session *session, const struct message *request)
{
	const uint32_t flags = request->word[RUN_BEGIN_FLAGS];
	const struct feature *launcher = launcher_for(session->worker, flags);
	uint32_t known = DRIVER_FLAGS;
	int err;

	if (launcher)
		known |= launcher->run_flags;
	err = job_check_flags(session, flags, known);
	if (err)
		return err;

	err = check_segments(session, request);
	if (err)
		return err;

	if (launcher)
		return launcher->check_run(session, request);
	return 0;
}

static int choose_method(struct session *session, const struct message *request)
{
	struct cart *cart = cart_of(session);
	uint64_t total = 0;
	bool by_helper;
	int ret;

	ret = job_set_method(session, request->word[RUN_BEGIN_METHOD]);
	if (ret)
		return ret;

	for (size_t i = 0; i < segment_count(request); i++)
		total += segment_get(request, i).len;

	ret = cart_wants_helper(cart, CART_LOAD, 0, total, 0, &by_helper);
	if (ret)
		return ret;
	if (!by_helper)
		cart->method = XPLORER_METHOD_STOCK;
	return 0;
}

static void note_program_range(struct cart *cart, const struct message *request)
{
	struct segment_entry segment;
	uint32_t start = 0, end = 0;

	cart->program_start = 0;
	cart->program_end = 0;
	for (size_t i = 0; i < segment_count(request); i++) {
		segment = segment_get(request, i);
		if (segment.address != end)
			start = segment.address;
		end = segment.address + segment.len;

		if (end - start > cart->program_end - cart->program_start) {
			cart->program_start = start;
			cart->program_end = end;
		}
	}
}

/* The console may be off until the user resets it, so the features must not wait long for it. */
static void announce_run(struct worker *worker)
{
	cart_scoped_timeout(worker->cart, CART_SHORT_TIMEOUT_MS);

	call_hooks(worker, before_run, worker);
}

int job_run_begin(struct session *session, struct job *job)
{
	const uint32_t flags = job->request.word[RUN_BEGIN_FLAGS];
	struct worker *worker = session->worker;
	struct cart *cart = worker->cart;
	struct run *run = run_of(session);
	const bool is_first = !job->turns || !run->is_checked;
	int ret;

	if (is_first) {
		run->is_checked = false;
		ret = check_request(session, &job->request);
		if (ret)
			return ret;
		run->is_checked = true;
	}

	ret = choose_method(session, &job->request);
	if (ret)
		return ret;

	if (is_first)
		announce_run(worker);
	holds_begin_loading(session);
	run->flags = flags;
	note_program_range(cart, &job->request);

	ret = cart->ops->run_begin(cart, flags & DRIVER_FLAGS, &job->done);
	if (ret) {
		/* A run that waits for a reset, or makes one, has it behind it after phase 0. */
		if (flags & DRIVER_FLAGS && job->done)
			holds_note_reset(worker);
		return ret;
	}

	holds_note_reset(worker);
	call_hooks(worker, run_begun, worker);
	return 0;
}

static int check_access(struct session *session, enum cart_access access, uint32_t address,
			uint32_t len)
{
	struct cart *cart = cart_of(session);

	if (!session->loading)
		return job_fail(session, XPLORER_ERR_INVALID, "", "no run has begun");
	return cart->ops->check(cart, access, address, len);
}

/* Loads the next chunk of @bytes, or of zeros if that is NULL. */
static int load_chunk(struct session *session, struct job *job, uint32_t address,
		      const uint8_t *bytes, uint32_t len)
{
	struct cart *cart = cart_of(session);
	uint32_t chunk = len - job->done;
	int err;

	err = check_access(session, CART_LOAD, address, len);
	if (err)
		return err;
	if (!len)
		return 0;

	if (bytes)
		bytes += job->done;
	err = cart->ops->run_load(cart, address + job->done, bytes, &chunk);
	if (err)
		return err;

	job->done += chunk;
	if (job->done < len)
		return CART_AGAIN;
	return 0;
}

int job_run_load(struct session *session, struct job *job)
{
	const struct message *request = &job->request;

	return load_chunk(session, job, request->word[RUN_LOAD_ADDRESS], request->bytes,
			  request->len);
}

int job_run_clear(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word;

	return load_chunk(session, job, word[RUN_CLEAR_ADDRESS], NULL, word[RUN_CLEAR_LENGTH]);
}

int job_run_start(struct session *session, struct job *job)
{
	const uint32_t flags = run_of(session)->flags;
	const struct feature *launcher = launcher_for(session->worker, flags);
	const uint32_t *word = job->request.word;
	struct cart *cart = cart_of(session);
	int err;

	err = check_access(session, CART_CALL, word[RUN_START_PC], 4);
	if (err)
		return err;

	if (launcher)
		err = launcher->start_run(session, flags, &job->request);
	else
		err = cart->ops->run_start(cart, word[RUN_START_PC], word[RUN_START_GP],
					   word[RUN_START_SP]);
	if (err)
		return err;

	/* The program runs, so there is nothing left to abort. */
	session->loading = false;
	holds_end_work(session);
	return 0;
}

const struct feature run_feature = {
	.session_state_size = sizeof(struct run),
};
