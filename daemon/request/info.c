// SPDX-License-Identifier: GPL-2.0-or-later
/* What the cart is and can do, and the counters by which a link is measured. */
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

#define TEXTS_SIZE 512

int job_info(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	const bool frozen = cart->ops->freeze && holds_want_frozen(session->worker);
	struct cart_info info;
	int err;

	err = cart->ops->get_info(cart, &info);
	if (err)
		return err;

	/* A reset by hand ends a freeze without a sign, so freeze again before reporting one. */
	if (frozen) {
		err = cart_freeze(cart, true);
		if (err)
			return err;
	}

	err = job_alloc_reply(session, TEXTS_SIZE);
	if (err)
		return err;

	if (port_adapter(cart->port) == ADAPTER_FIVEWIRE && info.state != XPLORER_STATE_RESCUE)
		info.capabilities |= XPLORER_CAN_REBOOT_HARD;

	job->reply.word[INFO_REPLY_STATE] = info.state;
	job->reply.word[INFO_REPLY_FROZEN] = frozen;
	job->reply.word[INFO_REPLY_CAPABILITIES] = info.capabilities;
	message_set_texts(&job->reply, (char *)job->buffer, TEXTS_SIZE,
			  (const char *[]){ cart->ops->name, info.firmware, port_name(cart->port),
					    port_kind(cart->port), NULL });
	return 0;
}

int job_get_counter(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	uint64_t value;

	switch (job->request.word[COUNTER_WHICH]) {
	case XPLORER_COUNTER_CLOCK_NS:
		value = port_now_ns(cart->port);
		break;
	case XPLORER_COUNTER_RETRIES:
		value = cart->retries;
		break;
	case XPLORER_COUNTER_PARKINGS:
		value = cart->parkings;
		break;
	case XPLORER_COUNTER_UNCHECKED:
		value = cart->line.unchecked;
		break;
	case XPLORER_COUNTER_DAMAGED_WRITES:
		value = cart->line.damaged_writes;
		break;
	default:
		return job_fail_unknown(session, "this counter");
	}

	job->reply.word[COUNTER_REPLY_LOW] = value;
	job->reply.word[COUNTER_REPLY_HIGH] = value >> 32;
	return 0;
}
