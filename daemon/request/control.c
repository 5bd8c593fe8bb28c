// SPDX-License-Identifier: GPL-2.0-or-later
/* Calling code on the console, and rebooting it. */
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

int job_call(struct session *session, struct job *job)
{
	const uint32_t address = job->request.word[CALL_ADDRESS];
	struct cart *cart = cart_of(session);
	int err;

	/* The check must know whether the address is a mirror of the code that makes the call. */
	err = cart_measure_ram(cart, CART_CALL, address, 4);
	if (err)
		return err;

	err = cart->ops->check(cart, CART_CALL, address, 4);
	if (err)
		return err;
	return cart->ops->call(cart, address);
}

int job_note_reset(struct session *session, struct job *job __always_unused)
{
	struct cart *cart = cart_of(session);

	if (cart->ops->note_reset)
		cart->ops->note_reset(cart);
	holds_note_reset(session->worker);
	session->worker->needs_reset = false;
	return 0;
}

static bool is_flash_half_written(struct cart *cart)
{
	enum xplorer_state state = XPLORER_STATE_OFF;
	int err;

	if (!cart->ops->flash)
		return false;

	err = cart->ops->get_state(cart, &state);
	return err == XPLORER_ERR_FLASH_UNFINISHED || state == XPLORER_STATE_RESCUE;
}

/* A cart with a half-written flash does not boot, and only our code in RAM can mend it. */
static int reboot_by_reset_line(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	int err;

	/* The console has probably crashed, so do not wait long for its state. */
	worker_set_timeout(session->worker, CART_SHORT_TIMEOUT_MS);
	if (port_adapter(cart->port) == ADAPTER_FIVEWIRE && is_flash_half_written(cart))
		return job_fail(
			session, XPLORER_ERR_FLASH_UNFINISHED,
			"Finish it with `xplorer flash write` first.",
			"the flash is half written, and the cart would not survive a reset");

	err = port_pull_reset(cart->port, &cart->fault);
	if (err)
		return err;
	return job_note_reset(session, job);
}

static int reboot_by_command(struct session *session)
{
	struct cart *cart = cart_of(session);
	int err;

	if (!(cart_abilities(cart) & XPLORER_CAN_REBOOT))
		return cart_cannot(cart, XPLORER_CAN_REBOOT);

	err = cart->ops->reboot(cart);
	if (err)
		return err;

	holds_note_reset(session->worker);
	return 0;
}

int job_reboot(struct session *session, struct job *job)
{
	const uint32_t flags = job->request.word[REBOOT_FLAGS];
	const int err = job_check_flags(session, flags, XPLORER_REBOOT_HARD);

	if (err)
		return err;
	if (flags & XPLORER_REBOOT_HARD)
		return reboot_by_reset_line(session, job);
	return reboot_by_command(session);
}
