// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading the cheat that a client asks for, and checking it before anything is changed. */
#include "daemon/cart/psx/psx.h"
#include "daemon/cheat/inside.h"

#include <stdlib.h>

_Static_assert(FAMILY_DUCKSTATION == (int)XPLORER_FAMILY_DUCKSTATION &&
		       FAMILY_XPLORER == (int)XPLORER_FAMILY_XPLORER,
	       "the families cross the socket by their numbers");

/* A command's header, checksum and turns of the bus, in the unit of LIMIT_CHEAT_COST. */
#define COMMAND_COST 20

/* A console that cannot freeze takes a frame for each command, so it gets 32 at the most. */
#define UNFROZEN_COMMAND_COST (LIMIT_CHEAT_COST / 32 - 8)

/* What slow motion costs for each millisecond that it holds the game. */
#define DELAY_COST (LIMIT_CHEAT_COST / 50)

/* A dry run of the codes, which adds up their commands. */
struct estimate {
	struct cheat_memory memory;
	const struct cart *cart;
	uint32_t command_cost;
	bool counts_bytes;
	uint64_t cost;
	uint32_t on_mark, on_mark_len; /* the lowest write that may cover the mark, if any */
};

static int add_cost(struct estimate *estimate, uint32_t cost)
{
	estimate->cost += cost;
	if (estimate->cost > LIMIT_CHEAT_COST)
		return -E2BIG;
	return 0;
}

static int count_delay(struct cheat_memory *memory, uint32_t ms)
{
	return add_cost(container_of(memory, struct estimate, memory), ms * DELAY_COST);
}

static int count_read(struct cheat_memory *memory, uint32_t address __always_unused,
		      uint8_t *buf __always_unused, uint32_t len)
{
	struct estimate *estimate = container_of(memory, struct estimate, memory);

	if (estimate->counts_bytes)
		return add_cost(estimate, estimate->command_cost + len);
	return add_cost(estimate, estimate->command_cost);
}

static bool covers_mark(const struct cart *cart, uint32_t address, uint32_t len)
{
	return psx_ram_overlaps(cart, address, len, CHEAT_MARK, CHEAT_MARK + MARK_SIZE);
}

static int count_write(struct cheat_memory *memory, uint32_t address,
		       const uint8_t *buf __always_unused, uint32_t len)
{
	struct estimate *estimate = container_of(memory, struct estimate, memory);

	if (covers_mark(estimate->cart, address, len) &&
	    (!estimate->on_mark_len || psx_physical(address) < psx_physical(estimate->on_mark))) {
		estimate->on_mark = address;
		estimate->on_mark_len = len;
	}
	return count_read(memory, address, NULL, len);
}

int cheats_fail_too_costly(struct session *session)
{
	return job_fail(
		session, XPLORER_ERR_LIMIT,
		"Turn other cheats off, use a shorter one, or apply it with --once.",
		"the cheats would take too long: the limit for one frame is %d bytes on the cable",
		LIMIT_CHEAT_COST);
}

static int decode(struct session *session, const char *text, enum family family,
		  struct codes *codes)
{
	const struct machine *machine = machine_of(cart_of(session));
	struct format_error error;
	int err;

	if (family == FAMILY_ANY)
		family = family_of_machine(machine);

	err = cheat_table_decode(text, family, codes, &error);
	if (err == -ENOMEM)
		return job_fail_no_memory(session);
	if (err == -ENOTUNIQ)
		return job_fail(session, XPLORER_ERR_CHEAT_AMBIGUOUS, error.next, "%s", error.what);
	if (err)
		return job_fail(session, XPLORER_ERR_BAD_CHEAT, error.next, "%s", error.what);

	if (family_machine(codes->family) != machine)
		return job_fail(session, XPLORER_ERR_CHEAT_REFUSED,
				"Find the codes for this console's game.", "the codes are for a %s",
				family_machine(codes->family)->name);
	if (codes_check_runnable(codes, &error))
		return job_fail(session, XPLORER_ERR_CHEAT_REFUSED, error.next, "%s", error.what);
	return 0;
}

/* Above 2 MB only the console can tell whether the write goes to a mirror of the mark. */
static int check_mark(struct session *session, uint32_t address, uint32_t len)
{
	struct cart *cart = cart_of(session);
	int err;

	if (!len || !has_place_for_mark(cart))
		return 0;

	err = cart_measure_ram(cart, CART_WRITE, address, len);
	if (err || !covers_mark(cart, address, len))
		return err;
	return job_fail(session, XPLORER_ERR_CHEAT_REFUSED, "Move its code elsewhere.",
			"it writes to %08Xh, which the daemon uses to detect a reset", CHEAT_MARK);
}

static int estimate_cost(struct session *session, struct new_cheat *cheat)
{
	const struct cart *cart = cart_of(session);
	struct estimate estimate = {
		.memory = { .read = count_read,
			    .write = count_write,
			    .delay = count_delay,
			    .dry_run = true },
		.cart = cart,
		.command_cost = COMMAND_COST,
		/* A cheat that runs once may take longer than a frame, to search or copy much. */
		.counts_bytes = !cheat->once,
		/* A row that does nothing still has to be kept and listed. */
		.cost = cheat->codes.rows.count,
	};

	if (!machine_of(cart)->can_freeze)
		estimate.command_cost = UNFROZEN_COMMAND_COST;
	if (codes_run(&cheat->codes, &estimate.memory))
		return cheats_fail_too_costly(session);

	cheat->cost = estimate.cost;
	return check_mark(session, estimate.on_mark, estimate.on_mark_len);
}

int new_cheat_parse(struct session *session, const struct message *request, struct new_cheat *cheat)
{
	const uint32_t family = request->word[CHEAT_ON_FAMILY];
	const uint32_t flags = request->word[CHEAT_ON_FLAGS];
	struct message texts = *request;
	int err;

	*cheat = (struct new_cheat){ .name = message_take_text(&texts),
				     .once = flags & XPLORER_CHEAT_ONCE };

	err = job_check_flags(session, flags, XPLORER_CHEAT_ONCE);
	if (err)
		return err;
	if (family >= FAMILY_COUNT)
		return job_fail(session, XPLORER_ERR_UNSUPPORTED, "Update xplorerd.",
				"the daemon does not know this family of codes");
	if (strlen(cheat->name) > XPLORER_CHEAT_NAME_MAX)
		return job_fail(session, XPLORER_ERR_LIMIT, "Give a shorter name.",
				"the limit of a cheat's name is %d bytes", XPLORER_CHEAT_NAME_MAX);

	err = decode(session, message_take_text(&texts), family, &cheat->codes);
	if (err)
		return err;

	cheat->text = rows_format(&cheat->codes.rows);
	if (!cheat->text)
		return job_fail_no_memory(session);
	if (strlen(cheat->text) >= LIMIT_CHEAT_TEXT)
		return job_fail(session, XPLORER_ERR_LIMIT, "Split the cheat.",
				"the limit of a cheat's codes is %u bytes of text",
				LIMIT_CHEAT_TEXT - 1);

	return estimate_cost(session, cheat);
}

void new_cheat_free(struct new_cheat *cheat)
{
	codes_free(&cheat->codes);
	free(cheat->text);
}
