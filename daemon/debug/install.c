// SPDX-License-Identifier: GPL-2.0-or-later
/* Putting the monitor beside a game that runs, and taking it out again. */
#include "console/bios.h"
#include "console/monitor/branch.h"
#include "daemon/debug/inside.h"

#define RUN_HINT "Start the program with `xplorer run --debug` or `--tty`."

#define VECTOR_WORDS 4
#define CHAINS_SIZE  32

/* An entry of the kernel's table of tables. */
struct blocks {
	uint32_t start, size;
};

#define TABLE_COUNT ((BIOS_FILES - BIOS_CHAINS) / sizeof(struct blocks) + 1)

/* The monitor runs a copy of the vector, so that must jump away without a branch before. */
static bool is_movable(const uint32_t vector[VECTOR_WORDS])
{
	for (unsigned int i = 0; i < VECTOR_WORDS - 1; i++) {
		const enum operation operation = OPERATION(vector[i]);

		if (operation == J || (operation == SPECIAL && FUNCTION(vector[i]) == JR))
			return true;
		if (operation >= REGIMM && operation <= BGTZ)
			return false;
	}
	return false;
}

static int check_kernel(struct session *session)
{
	struct cart *cart = cart_of(session);
	struct blocks tables[TABLE_COUNT];
	uint32_t vector[VECTOR_WORDS];
	int err;

	err = box_read_words(cart, BIOS_CHAINS, tables, WORDS(tables));
	if (err)
		return err;

	err = box_read_words(cart, BIOS_GENERAL_VECTOR, vector, VECTOR_WORDS);
	if (err)
		return err;

	if (tables[0].size != CHAINS_SIZE || !is_movable(vector))
		return job_fail(session, XPLORER_ERR_NO_MONITOR, RUN_HINT,
				"the game has replaced the BIOS's kernel, which the monitor needs");

	for (const struct blocks *table = tables; table < tables + TABLE_COUNT; table++)
		if (covers_monitor(cart, table->start, table->size))
			return job_fail(
				session, XPLORER_ERR_NO_MONITOR,
				"`xplorer watch` and `xplorer search` need no monitor.",
				"there is no room for the monitor: the game's control blocks reach %08Xh",
				table->start + table->size);
	return 0;
}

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

static int send_and_attach(struct session *session)
{
	struct cart *cart = cart_of(session);
	struct monitor_box box;
	int err;

	err = check_kernel(session);
	if (err)
		return err;

	err = write_checked(cart, MONITOR_BASE, cart->ops->monitor->core,
			    *cart->ops->monitor->core_size);
	if (err)
		return err;

	err = write_checked(cart, MONITOR_OVERLAY_BASE, cart->ops->monitor->overlay,
			    *cart->ops->monitor->overlay_size);
	if (err)
		return err;

	launch_make_box(session->worker, &box);
	box.news.is_guest = true;
	err = box_write_words(cart, MONITOR_BOX, &box, WORDS(box));
	if (err)
		return err;

	/* From here on a poll finds out whether the call was made, and takes the monitor out. */
	debug_of(session->worker)->resident = true;
	debug_of(session->worker)->news = box.news;
	debug_poll_soon(session->worker);
	return cart->ops->call(cart, MONITOR_ATTACH);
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
		return debug_no_monitor(session);

	/* One freeze for all, or each command would wait for a frame. */
	err = cart_freeze(cart, true);
	if (!err)
		err = send_and_attach(session);
	holds_thaw_if_free(session->worker);

	/* Replacement firmware reaches memory only through the helper, which keeps its RAM. */
	if (err == XPLORER_ERR_RANGE)
		return job_fail(session, XPLORER_ERR_NO_MONITOR, RUN_HINT,
				"under firmware %s the monitor cannot join a game", info.firmware);
	if (err)
		return err;

	/* Until it asks again, the driver would send commands that only the firmware has. */
	return cart->ops->get_state(cart, &info.state);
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
	const int err = worker->cart->ops->call(worker->cart, MONITOR_DETACH);

	if (err)
		return err;

	debug_forget(worker);
	return 0;
}
