// SPDX-License-Identifier: GPL-2.0-or-later
/* Looking closely at a cart: the diagnosis, the firmware's own commands, and raw cycles. */
#include "daemon/core/session.h"

#include <stdlib.h>

#define RAW_TIMEOUT_US 1000000

/* The pauses of one raw cycle may add up to this, so that its turn stays short. */
#define RAW_PAUSES_NS (2 * NS_PER_S)

struct report {
	struct findings findings;
	struct session *session;
};

static void send_item(struct session *session, uint32_t first, uint32_t second,
		      const char *const *texts)
{
	struct message item = { MESSAGE_ITEM, .word = { first, second } };
	char bytes[1024];

	message_set_texts(&item, bytes, sizeof(bytes), texts);
	session_send(session, &item);
}

static void send_finding(struct findings *findings, const char *check, enum xplorer_verdict verdict,
			 const char *text, const char *cure)
{
	send_item(container_of(findings, struct report, findings)->session, verdict, 0,
		  (const char *[]){ check, text, cure, NULL });
}

int job_diagnose(struct session *session, struct job *job __always_unused)
{
	struct report report = { { send_finding }, session };
	struct cart *cart = cart_of(session);

	if (!port_diagnose(cart->port, &report.findings))
		return 0;

	session->worker->silent_since_ns = 0;
	session->worker->needs_reset = false;
	return cart->ops->diagnose ? cart->ops->diagnose(cart, &report.findings) : 0;
}

static void send_command(void *session, const struct xplorer_command *command)
{
	send_item(session, command->opcode, command->runnable,
		  (const char *[]){ command->name, command->shape, NULL });
}

int job_list_commands(struct session *session, struct job *job __always_unused)
{
	return cart_of(session)->ops->list_commands(cart_of(session), send_command, session);
}

static int reply_with(struct session *session, struct job *job, const uint8_t *bytes, size_t len)
{
	const int err = job_reserve(session, len);

	if (!err) {
		memcpy(job->buffer, bytes, len);
		job->reply.len = len;
	}
	return err;
}

int job_command(struct session *session, struct job *job)
{
	const char *name = message_take_text(&job->request);
	struct cart *cart = cart_of(session);
	uint8_t reply[XPLORER_REPLY_MAX];
	const int ret = cart->ops->command(cart, name, job->request.bytes, job->request.len, reply);

	return ret < 0 ? ret : reply_with(session, job, reply, ret);
}

static struct xplorer_cycle raw_cycle(enum xplorer_wire_cycle kind, uint32_t arg, uint8_t *buf,
				      uint32_t len)
{
	static const uint16_t types[] = {
		[XPLORER_WIRE_TX] = XPLORER_CYCLE_TX,
		[XPLORER_WIRE_RX] = XPLORER_CYCLE_RX,
		[XPLORER_WIRE_RX_FAST] = XPLORER_CYCLE_RX_FAST,
		[XPLORER_WIRE_RX_FASTER] = XPLORER_CYCLE_RX_FASTER,
		[XPLORER_WIRE_CHECKSUM] = XPLORER_CYCLE_CHECKSUM,
		[XPLORER_WIRE_DATA] = XPLORER_CYCLE_DATA,
	};
	struct xplorer_cycle cycle =
		cycle_on(kind < ARRAY_SIZE(types) ? types[kind] : 0, buf, len, RAW_TIMEOUT_US);

	if (kind == XPLORER_WIRE_SELECT && !len && arg <= 1)
		return cycle_select(arg);
	if (kind == XPLORER_WIRE_STATUS && len == 1 && !arg)
		return cycle_wait(0, 0, 0);

	cycle.arg = arg;
	return cycle;
}

static uint64_t pauses_ns(uint32_t kind, uint32_t arg, uint32_t len)
{
	if (kind == XPLORER_WIRE_CHECKSUM)
		return 0;
	return (uint64_t)arg * len * (kind == XPLORER_WIRE_RX_FASTER ? 2 : 1);
}

int job_wire(struct session *session, struct job *job)
{
	const uint32_t kind = job->request.word[0], arg = job->request.word[1];
	const uint32_t len = job->request.word[2];
	uint8_t buf[XPLORER_WIRE_MAX];
	struct xplorer_cycle cycle = raw_cycle(kind, arg, buf, len);
	const int use = len <= sizeof(buf) ? wire_check(&cycle) : -EINVAL;
	struct cart *cart = cart_of(session);
	int err;

	if (!session->locks)
		return job_fail(session, XPLORER_ERR_INVALID, "Call xplorer_lock() first.",
				"raw cycles need the lock");
	if (use < 0 || job->request.len != (use & WIRE_READS_BUFFER ? len : 0))
		return job_fail(session, XPLORER_ERR_INVALID,
				"RxFast takes an even length, and a pause is 10 ms at most.",
				"cycle %u cannot have %u bytes and the argument %u", kind, len,
				arg);
	if (pauses_ns(kind, arg, len) > RAW_PAUSES_NS)
		return job_fail(session, XPLORER_ERR_LIMIT, "Split it into several cycles.",
				"the limit of one cycle's pauses is %d s",
				(int)(RAW_PAUSES_NS / NS_PER_S));

	memcpy(buf, job->request.bytes, job->request.len);
	err = cart->ops->raw(cart, &cycle);
	if (err == XPLORER_ERR_TIMEOUT)
		return job_fail(session, err,
				"The next command brings the cart back in step, if it can.",
				"the cart stopped answering after %u of %u bytes", cycle.done, len);
	if (err || kind == XPLORER_WIRE_TX)
		return err;

	if (kind == XPLORER_WIRE_STATUS)
		buf[0] = cycle.result;
	return reply_with(session, job, buf, len);
}
