// SPDX-License-Identifier: GPL-2.0-or-later
/* Traces and profiles: starting them, and passing the monitor's log on. */
#include "console/hardware.h"
#include "daemon/debug/inside.h"

#define LOG_GOAL	(MONITOR_LOG_SIZE * 3 / 4)
#define INTERVAL_MIN_NS (50 * NS_PER_MS)
#define INTERVAL_MAX_NS (600 * NS_PER_MS)

#define TRACEABLE_HINT "Trace RAM or the scratchpad."

/* Any but 0. */
#define RANDOM_SEED 0x2545f491

/* Sony's libraries time the frame by counter 1 and the pads by counter 2, without interrupts. */
static const unsigned int timers[] = { 0, 2 };

static void send_accesses(struct session *session, const uint8_t *log, uint32_t len)
{
	struct message event = { MESSAGE_EVENT, .word = { [EVENT_TYPE] = XPLORER_EVENT_ACCESS },
				 .len = sizeof(uint32_t) };

	for (const uint8_t *at = log; at < log + len; at += sizeof(struct monitor_access)) {
		event.word[ACCESS_EVENT_PC] =
			message_get32(at + offsetof(struct monitor_access, pc));
		event.word[ACCESS_EVENT_ADDRESS] =
			message_get32(at + offsetof(struct monitor_access, address));
		event.word[ACCESS_EVENT_VALUE] =
			message_get32(at + offsetof(struct monitor_access, value));
		event.bytes = at + offsetof(struct monitor_access, opcode);
		session_send(session, &event);
	}
}

static void send_samples(struct debug *debug, const uint8_t *log, uint32_t len)
{
	uint8_t samples[2 * MONITOR_LOG_SIZE];
	struct message event = { MESSAGE_EVENT,
				 .word = { [EVENT_TYPE] = XPLORER_EVENT_SAMPLES,
					   [SAMPLES_EVENT_LOST] =
						   debug->news.lost - debug->profile.lost },
				 .bytes = samples };

	for (uint32_t at = 0; at + 1 < len; at += 2) {
		const uint32_t entry = log[at] | log[at + 1] << 8;

		if (entry & SAMPLE_IS_PAGE) {
			debug->profile.page = entry - SAMPLE_IS_PAGE;
		} else {
			message_put32(samples + event.len,
				      debug->profile.page << SAMPLE_PAGE_SHIFT | 4 * entry);
			event.len += 4;
		}
	}

	session_send(debug->recorder, &event);
	debug->profile.lost = debug->news.lost;
}

/*
 * Each poll takes time from the program, so the next comes when the log will be nearly full.
 * On a busy PC an emulated console runs for less than the interval. A longer interval would then
 * overflow the log as soon as the PC has time again.
 */
static void adjust_interval(struct profile *profile, uint32_t len, uint64_t now_ns)
{
	const uint64_t ran_ns = MIN(now_ns - profile->fetched_ns, profile->interval_ns);
	const uint64_t fitting_ns = ran_ns * LOG_GOAL / MAX(len, LOG_GOAL / 2);

	profile->fetched_ns = now_ns;
	profile->interval_ns = MIN(MAX(fitting_ns, INTERVAL_MIN_NS), INTERVAL_MAX_NS);
}

int record_fetch_log(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	const uint32_t len = MIN(debug->news.logged - debug->orders.log_fetched, MONITOR_LOG_SIZE);
	uint8_t log[MONITOR_LOG_SIZE];
	int err;

	/* It may have been a previous daemon's. */
	if (!debug->recorder) {
		debug->orders.record = MONITOR_RECORDS_NOTHING;
		return 0;
	}
	if (!len || debug->recorder->unsent > LIMIT_UNSENT_OUTPUT)
		return 0;

	if (debug->orders.record == MONITOR_RECORDS_ACCESSES)
		err = box_read_log(worker->cart, debug->orders.log_fetched, log, len);
	else
		err = box_read_samples(worker->cart, debug->orders.log_fetched, log, len);
	if (err)
		return err;

	if (debug->orders.record == MONITOR_RECORDS_ACCESSES)
		send_accesses(debug->recorder, log, len - len % sizeof(struct monitor_access));
	else
		send_samples(debug, log, len);
	adjust_interval(&debug->profile, len, port_now_ns(worker->cart->port));
	debug->orders.log_fetched += len;
	return 0;
}

void record_end(struct session *session)
{
	struct debug *debug = debug_of(session->worker);

	if (debug->recorder != session)
		return;

	debug->recorder = NULL;
	debug_poll_soon(session->worker);
}

static int check_traceable(struct session *session, uint32_t address, uint32_t len)
{
	struct cart *cart = cart_of(session);
	const int err = cart->ops->check(cart, CART_READ, address, len);

	if (err)
		return err;
	if (!psx_is_memory(address))
		return job_fail(session, XPLORER_ERR_RANGE, TRACEABLE_HINT, "%08Xh is a port",
				address);
	if (cart->ops->check(cart, CART_WRITE, address, len))
		return job_fail(session, XPLORER_ERR_RANGE, TRACEABLE_HINT, "%08Xh is in ROM",
				address);
	return 0;
}

static int plan_trace(struct session *session, const uint32_t *word,
		      struct monitor_recorder *recorder)
{
	const uint32_t address = word[RECORD_ADDRESS], len = word[RECORD_LENGTH];
	const uint32_t access = word[RECORD_ACCESS];
	struct cart *cart = cart_of(session);
	uint32_t block, first;
	int err;

	err = check_traceable(session, address, len);
	if (err)
		return err;
	if (!len || !access || access > XPLORER_POINT_ACCESS)
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"a trace needs a length and a kind of access");

	err = points_measure_ram(cart);
	if (err)
		return err;

	/* COP0 sees where an access begins, which may be up to 3 bytes before the range. */
	block = MAX(points_enclosing_block(address, len), sizeof(uint32_t));
	first = address - address % block;
	if (psx_ram_overlaps(cart, first, block, KERNEL_START, KERNEL_END))
		return job_fail(
			session, XPLORER_ERR_RANGE,
			"The kernel has the first 64 KB. Trace a shorter range above that, or one part at a time.",
			"the CPU would watch the aligned block %08Xh to %08Xh, so the trace would cover the kernel",
			first, first + block - 1);

	recorder->address_mask = points_address_mask(cart, address);
	recorder->start = address & recorder->address_mask;
	recorder->end = recorder->start + len;
	recorder->mask = recorder->address_mask & ~(block - 1);
	recorder->control = points_watch_control(access);
	return 0;
}

static int plan_profile(struct session *session, struct monitor_recorder *recorder)
{
	uint8_t mask;
	const int err = cart_read_all(cart_of(session), IRQ_MASK, &mask, sizeof(mask));

	if (err)
		return err;

	for (size_t i = 0; i < ARRAY_SIZE(timers); i++) {
		if (mask & TIMER_IRQ(timers[i]))
			continue;

		recorder->timer = TIMER(timers[i]);
		recorder->timer_irq = TIMER_IRQ(timers[i]);
		recorder->random = RANDOM_SEED;
		return 0;
	}
	return job_fail(session, XPLORER_ERR_LIMIT, "",
			"the program uses root counters 0 and 2, and a profile needs one of them");
}

static int begin(struct session *session, enum monitor_recording recording,
		 const struct monitor_recorder *recorder)
{
	static const uint32_t empty_log[] = { 0, 0 }; /* nothing logged, and nothing lost */
	struct worker *worker = session->worker;
	struct debug *debug = debug_of(worker);
	int err;

	err = install_extras(worker);
	if (err)
		return err;

	err = box_write_words(worker->cart, IN_BOX(news.logged), empty_log, WORDS(empty_log));
	if (err)
		return err;

	err = box_write_words(worker->cart, IN_BOX(recorder), recorder, WORDS(*recorder));
	if (err)
		return err;

	debug->recorder = session;
	debug->profile = (struct profile){ .interval_ns = INTERVAL_MIN_NS };
	debug->orders.log_fetched = 0;
	debug->orders.record = recording;
	debug_poll_soon(worker);
	return box_send_orders(worker);
}

static int start(struct session *session, const uint32_t *word)
{
	const struct debug *debug = debug_of(session->worker);
	const bool traces = word[RECORD_EVENT] == XPLORER_EVENT_ACCESS;
	struct monitor_recorder recorder = { 0 };
	int err;

	if (debug->recorder || debug->debugger)
		return job_fail(session, XPLORER_ERR_BUSY, "End that first.",
				"a debugger, a trace or a profile is at work already");

	if (traces)
		err = plan_trace(session, word, &recorder);
	else
		err = plan_profile(session, &recorder);
	if (err)
		return err;

	err = install_monitor(session);
	if (err)
		return err;
	if (is_in_use(debug))
		return job_fail(session, XPLORER_ERR_BUSY, "If the console is frozen, resume it.",
				"the monitor has not finished with its last client");

	if (traces)
		return begin(session, MONITOR_RECORDS_ACCESSES, &recorder);
	return begin(session, MONITOR_RECORDS_SAMPLES, &recorder);
}

int job_record(struct session *session, struct job *job)
{
	switch (job->request.word[RECORD_EVENT]) {
	case 0:
		record_end(session);
		return debug_settle(session->worker);
	case XPLORER_EVENT_ACCESS:
	case XPLORER_EVENT_SAMPLES:
		return start(session, job->request.word);
	default:
		return job_fail(session, XPLORER_ERR_UNSUPPORTED, "Update xplorerd.",
				"the daemon does not know this kind of recording");
	}
}
