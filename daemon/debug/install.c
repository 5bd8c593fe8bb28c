// SPDX-License-Identifier: GPL-2.0-or-later
/* Putting the monitor beside a game that runs, and taking it out again. */
#include "daemon/debug/inside.h"

/* The stock checksum is weak, and damaged code would crash the game. */
static int write_checked(struct cart *cart, uint32_t address, const uint8_t *image, uint32_t len)
{
	uint8_t copy[MAX(MONITOR_ROOM, MONITOR_OVERLAY_ROOM)];
	int err;

	err = cart_write_all(cart, address, image, len);
	if (err)
		return err;

	err = cart_read_all(cart, address, copy, len);
	if (err)
		return err;
	if (memcmp(copy, image, len) != 0)
		return fail(&cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
			    "the monitor reads back other than it was sent");
	return 0;
}

static int send_monitor(struct cart *cart, const struct monitor_box *box)
{
	int err;

	err = write_checked(cart, MONITOR_BASE, cart->ops->monitor->core,
			    *cart->ops->monitor->core_size);
	if (err)
		return err;

	err = write_checked(cart, MONITOR_OVERLAY_BASE, cart->ops->monitor->overlay,
			    *cart->ops->monitor->overlay_size);
	if (err)
		return err;

	err = write_checked(cart, MONITOR_SETUP_BASE, cart->ops->monitor->setup,
			    *cart->ops->monitor->setup_size);
	if (err)
		return err;
	return box_write_words(cart, MONITOR_BOX, box, WORDS(*box));
}

static int send_and_attach(struct session *session)
{
	struct worker *worker = session->worker;
	struct debug *debug = debug_of(worker);
	struct monitor_box box;
	int err;

	launch_make_box(worker, &box);
	box.news.is_guest = true;
	err = room_make(session, &box.withheld.threads);
	if (err)
		return err;

	err = send_monitor(worker->cart, &box);
	if (err)
		return err;

	/* From here on a poll finds out whether the call was made, and takes the monitor out. */
	debug->resident = true;
	debug->news = box.news;
	return worker->cart->ops->call(worker->cart, MONITOR_ATTACH);
}

/* Where the game's next interrupt makes the call, the driver cannot tell whether it has come. */
static int check_arrival(struct session *session)
{
	bool is_hooked;
	const int err = box_read_sign(cart_of(session), &is_hooked);

	if (err || is_hooked)
		return err;
	return job_fail(session, XPLORER_ERR_NO_MONITOR, "Try again when it has interrupts on.",
			"the game has not started the monitor");
}

static int attach_to_game(struct session *session)
{
	struct cart *cart = cart_of(session);
	struct cart_info info;
	int err;

	if (!cart->ops->monitor)
		return debug_no_monitor(session);

	err = cart->ops->get_info(cart, &info);
	if (err)
		return err;
	if (info.state != XPLORER_STATE_GAME)
		return job_fail(
			session, XPLORER_ERR_NO_MONITOR,
			"Start a game, or a program with `xplorer run --debug` or `--tty`.",
			"no program runs under the monitor, and no game that it could join");

	/* The next poll mends whatever a failure leaves behind. */
	debug_poll_soon(session->worker);

	/* One freeze for all, or each command would wait for a frame. */
	err = cart_freeze(cart, true);
	if (!err)
		err = send_and_attach(session);
	holds_thaw_if_free(session->worker);
	if (err)
		return err;

	/* Until it asks again, the driver would send commands that only the firmware has. */
	err = cart->ops->get_state(cart, &info.state);
	if (err)
		return err;
	return check_arrival(session);
}

int install_monitor(struct session *session)
{
	const struct debug *debug = debug_of(session->worker);
	int err;

	err = debug_poll(session->worker);
	if (err == XPLORER_ERR_NO_CONSOLE && debug->resident)
		return job_fail(session, err, "Start it with `xplorer run --debug`, after a reset.",
				"the monitor does not answer: the program may have interrupts off");
	if (err)
		return err;

	err = debug_settle(session->worker);
	if (err || debug->resident)
		return err;
	return attach_to_game(session);
}

int install_extras(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	int err;

	if (debug->has_extras)
		return 0;

	err = write_checked(worker->cart, MONITOR_EXTRAS_BASE, worker->cart->ops->monitor->extras,
			    *worker->cart->ops->monitor->extras_size);
	debug->has_extras = !err;
	return err;
}

int uninstall_monitor(struct worker *worker)
{
	struct cart *cart = worker->cart;
	struct monitor_withheld withheld;
	int err;

	err = box_read_words(cart, IN_BOX(withheld), &withheld, WORDS(withheld));
	if (err)
		return err;

	/* More events would move the threads, and the game's registers with them. */
	if (withheld.events) {
		debug_of(worker)->must_stay = true;
		room_forget(worker);
		return 0;
	}

	err = room_note_withheld(worker, withheld.threads);
	if (err)
		return err;

	/* The monitor cannot leave during the freeze under which its box was read. */
	holds_thaw_if_free(worker);
	if (cart->motion != CART_RUNNING)
		return 0;

	err = cart->ops->call(cart, MONITOR_DETACH);
	if (err)
		return err;

	debug_forget(worker);
	return room_give_back(worker);
}
