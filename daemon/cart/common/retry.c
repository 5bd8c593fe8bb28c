// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/common/retry.h"
#include "daemon/base/log.h"

static bool is_retryable(const struct retry_limits *limits, int err)
{
	return err == XPLORER_ERR_DAMAGED || (err == XPLORER_ERR_TIMEOUT && limits->resync);
}

int cart_retry(struct cart *cart, const struct retry_limits *limits, int err, unsigned int tries)
{
	struct fault cause;

	if (!is_retryable(limits, err))
		return err;

	cause = cart->fault;
	if (tries >= limits->max_tries)
		return fail(&cart->fault, err, cause.next, "%s; gave up after %u tries", cause.what,
			    tries);
	if (cart_is_cancelled(cart))
		return XPLORER_ERR_CANCELLED;

	if (limits->resync) {
		err = limits->resync(cart, err, tries);
		if (err)
			return err;
	}

	log_line(LOG_INFO, port_name(cart->port), "trying again: %s", cause.what);
	cart->retries++;
	return CART_AGAIN;
}
