// SPDX-License-Identifier: GPL-2.0-or-later
/* Raw access, for `xplorer wire`: the firmware's own commands, and single cycles on the pins. */
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

#define RAW_TIMEOUT_US 1000000

/* The pauses of one raw cycle may add up to this, so that its turn stays short. */
#define RAW_PAUSES_NS (2 * NS_PER_S)

static int no_raw_access(struct session *session)
{
	return job_fail(session, XPLORER_ERR_UNSUPPORTED, "`xplorer info` lists what it can do.",
			"this cart cannot take an Xplorer's commands or cycles");
}

static int reply_with(struct session *session, struct job *job, const uint8_t *bytes, size_t len)
{
	const int err = job_alloc_reply(session, len);

	if (err)
		return err;

	memcpy(job->buffer, bytes, len);
	job->reply.len = len;
	return 0;
}

static void send_command(void *session, const struct xplorer_command *command)
{
	const struct message item = { MESSAGE_ITEM,
				      .word = { [COMMAND_ITEM_OPCODE] = command->opcode,
						[COMMAND_ITEM_RUNNABLE] = command->runnable } };

	session_send_texts(session, item, (const char *[]){ command->name, command->shape, NULL });
}

int job_command_list(struct session *session, struct job *job __always_unused)
{
	struct cart *cart = cart_of(session);

	if (!cart->ops->list_commands)
		return no_raw_access(session);
	return cart->ops->list_commands(cart, send_command, session);
}

int job_command_run(struct session *session, struct job *job)
{
	const char *name = message_take_text(&job->request);
	struct cart *cart = cart_of(session);
	uint8_t reply[XPLORER_REPLY_MAX];
	size_t len;
	int err;

	if (!cart->ops->command)
		return no_raw_access(session);

	err = cart->ops->command(cart, name, job->request.bytes, job->request.len, reply, &len);
	if (err)
		return err;
	return reply_with(session, job, reply, len);
}

/* A kind or a combination that makes no sense gives a cycle that wire_check() refuses. */
static struct xplorer_cycle make_cycle(enum xplorer_wire_cycle kind, uint32_t arg, uint8_t *buf,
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
	struct xplorer_cycle cycle;
	uint16_t type = 0;

	if (kind == XPLORER_WIRE_SELECT && !len && arg <= 1)
		return cycle_select(arg);
	if (kind == XPLORER_WIRE_STATUS && len == 1 && !arg)
		return cycle_wait(0, 0, 0);

	if (kind < ARRAY_SIZE(types))
		type = types[kind];
	cycle = cycle_on(type, buf, len, RAW_TIMEOUT_US);
	cycle.arg = arg;
	return cycle;
}

static bool is_valid(const struct xplorer_cycle *cycle, const struct message *request)
{
	const uint32_t len = request->word[WIRE_LENGTH];

	if (len > XPLORER_WIRE_MAX || wire_check(cycle))
		return false;
	if (wire_reads_buffer(cycle))
		return request->len == len;
	return request->len == 0;
}

/* The argument of every cycle but the checksum is the length of a pause. */
static uint64_t total_pause_ns(uint32_t kind, uint32_t arg, uint32_t len)
{
	if (kind == XPLORER_WIRE_CHECKSUM)
		return 0;
	if (kind == XPLORER_WIRE_RX_FASTER)
		return 2 * (uint64_t)len * arg;
	return (uint64_t)len * arg;
}

int job_wire(struct session *session, struct job *job)
{
	const uint32_t kind = job->request.word[WIRE_CYCLE];
	const uint32_t arg = job->request.word[WIRE_ARGUMENT];
	const uint32_t len = job->request.word[WIRE_LENGTH];
	uint8_t buf[XPLORER_WIRE_MAX];
	struct xplorer_cycle cycle = make_cycle(kind, arg, buf, len);
	struct cart *cart = cart_of(session);
	int err;

	if (!cart->ops->raw)
		return no_raw_access(session);
	if (!session->locks)
		return job_fail(session, XPLORER_ERR_INVALID, "Call xplorer_lock() first.",
				"raw cycles need the lock");
	if (!is_valid(&cycle, &job->request))
		return job_fail(session, XPLORER_ERR_INVALID,
				"RxFast takes an even length, and a pause is 10 ms at most.",
				"cycle %u cannot have %u bytes and the argument %u", kind, len,
				arg);
	if (total_pause_ns(kind, arg, len) > RAW_PAUSES_NS)
		return job_fail(session, XPLORER_ERR_LIMIT, "Split it into several cycles.",
				"the limit of one cycle's pauses is %d s",
				(int)(RAW_PAUSES_NS / NS_PER_S));

	memcpy(buf, job->request.bytes, job->request.len);
	err = cart->ops->raw(cart, &cycle);
	if (err == XPLORER_ERR_TIMEOUT)
		return job_fail(
			session, err,
			"The next command tries to recover the cart. If that fails, reset the console.",
			"the cart stopped answering after %u of %u bytes", cycle.done, len);
	if (err)
		return err;

	if (kind == XPLORER_WIRE_TX)
		return 0;
	if (kind == XPLORER_WIRE_STATUS)
		buf[0] = cycle.result;
	return reply_with(session, job, buf, len);
}
