// SPDX-License-Identifier: GPL-2.0-or-later
/* Turning cheats on and off, and listing them. Each is one turn, under a freeze. */
#include "daemon/cheat/inside.h"

static int freeze_game(struct session *session)
{
	struct cart *cart = cart_of(session);
	enum xplorer_state state;
	int err;

	err = cheats_freeze(session->worker);
	if (err)
		return err;

	err = cart->ops->get_state(cart, &state);
	if (err)
		return err;

	if (state != XPLORER_STATE_GAME && state != XPLORER_STATE_ON)
		return job_fail(
			session, XPLORER_ERR_UNSUPPORTED,
			"Start the game with the cart's switch ON, and try again.",
			"cheats need a running game, and the console is in the cart's menu");
	return 0;
}

/* A new cheat replaces one with the same name. Without a name, the codes must be the same. */
static struct cheat_entry *find_replaced(struct cheat_table *table, const struct new_cheat *cheat)
{
	struct cheat_entry *entry;

	for_each_entry(entry, table)
		if (!strcmp(entry->name, cheat->name) &&
		    (*cheat->name || !strcmp(entry->text, cheat->text)))
			return entry;
	return NULL;
}

/* Those in the cart count too, since any of them may have to move to the daemon. */
static uint64_t cost_of_others(struct cheat_table *table, const struct cheat_entry *except)
{
	const struct cheat_entry *entry;
	uint64_t cost = 0;

	for_each_entry(entry, table)
		if (entry != except)
			cost += entry->cost;
	return cost;
}

static int end_cheat(struct worker *worker, struct cheat_entry *entry)
{
	struct cheats *cheats = cheats_of(worker);

	if (*has_run(cheats, entry)) {
		const int err = cheats_restore(worker, codes_of(cheats, entry));

		if (err)
			return err;
	}

	cheat_table_remove(cheats, entry);
	return 0;
}

static int end_all_cheats(struct worker *worker)
{
	struct cheat_entry *entry;

	for_each_entry(entry, cheats_of(worker)->table) {
		const int err = end_cheat(worker, entry);

		if (err)
			return err;
	}
	return 0;
}

static int add_cheat(struct session *session, struct new_cheat *cheat, uint32_t *id)
{
	enum xplorer_cheat_engine engine = XPLORER_ENGINE_DAEMON;
	struct worker *worker = session->worker;
	struct cheats *cheats = cheats_of(worker);
	struct cheat_entry *replaced, *entry;
	int err;

	if (cheats_fit_cart(&cheat->codes))
		engine = XPLORER_ENGINE_CART;

	if (cheat_table_create(cheats))
		return job_fail_no_memory(session);

	replaced = find_replaced(cheats->table, cheat);
	if (cost_of_others(cheats->table, replaced) + cheat->cost > LIMIT_CHEAT_COST)
		return cheats_fail_too_costly(session);

	err = cheats_put_mark(worker);
	if (err)
		return err;

	if (replaced) {
		err = end_cheat(worker, replaced);
		if (err)
			return err;
	}
	entry = cheat_table_add(cheats, cheat->name, cheat->text, &cheat->codes, engine);
	if (!entry)
		return job_fail(session, XPLORER_ERR_LIMIT, "Turn another one off.",
				"the limit is %d cheats at a time", LIMIT_CHEATS);
	entry->cost = cheat->cost;

	err = cheats_sync(worker);
	if (err) {
		cheat_table_remove(cheats, entry);
		return err;
	}
	if (!entry->id)
		return job_fail(session, XPLORER_ERR_CHEAT_REFUSED, "Turn the cheat on again.",
				"the console was reset meanwhile");

	*id = entry->id;
	return 0;
}

static int turn_on(struct session *session, struct job *job, struct new_cheat *cheat)
{
	const int err = freeze_game(session);

	if (err)
		return err;
	if (cheat->once)
		return cheats_run(session->worker, &cheat->codes, false);
	return add_cheat(session, cheat, &job->reply.word[CHEAT_ON_REPLY_ID]);
}

int job_cheat_on(struct session *session, struct job *job)
{
	struct new_cheat cheat;
	int err = new_cheat_parse(session, &job->request, &cheat);

	if (!err)
		err = turn_on(session, job, &cheat);
	new_cheat_free(&cheat);

	cheats_of(session->worker)->due_ns = AT_ONCE;
	worker_schedule(session->worker, AT_ONCE);
	return err;
}

/* Ends the cheats if the console was reset. While there are none, it leaves the console alone. */
static int refresh_table(struct worker *worker)
{
	if (!cheats_have_mark(cheats_of(worker)))
		return 0;
	return cheats_freeze(worker);
}

static struct cheat_entry *find_by_id(const struct cheats *cheats, uint32_t id)
{
	struct cheat_entry *entry;

	if (!cheats_have_mark(cheats))
		return NULL;

	for_each_entry(entry, cheats->table)
		if (entry->id == id)
			return entry;
	return NULL;
}

int job_cheat_off(struct session *session, struct job *job)
{
	const uint32_t id = job->request.word[CHEAT_OFF_ID];
	struct worker *worker = session->worker;
	struct cheats *cheats = cheats_of(worker);
	int err = refresh_table(worker);
	struct cheat_entry *entry;

	if (err)
		return err;

	entry = find_by_id(cheats, id);
	if (!entry && id != CHEAT_OFF_ALL)
		return job_fail(
			session, XPLORER_ERR_INVALID,
			"`xplorer cheat active` lists those that are. A reset ends them all.",
			"no cheat with the number %u is on", id);

	worker_schedule(worker, AT_ONCE);
	if (!cheats_have_mark(cheats))
		return 0;

	if (cheats->table->cart_rows.least && (!entry || entry->engine == XPLORER_ENGINE_CART)) {
		err = worker->cart->ops->cheats->check_remove(worker->cart);
		if (err)
			return err;
	}

	if (entry)
		err = end_cheat(worker, entry);
	else
		err = end_all_cheats(worker);
	if (err)
		return err;
	return cheats_sync(worker);
}

static void send_entry(struct session *session, const struct cheat_entry *entry)
{
	struct message item = { MESSAGE_ITEM, .word = { [CHEAT_ITEM_ID] = entry->id,
							[CHEAT_ITEM_FAMILY] = entry->family,
							[CHEAT_ITEM_ENGINE] = entry->engine } };
	char texts[sizeof(entry->name) + sizeof(entry->text)];

	message_set_texts(&item, texts, sizeof(texts),
			  (const char *[]){ entry->name, entry->text, NULL });
	session_send(session, &item);
}

int job_cheat_list(struct session *session, struct job *job __always_unused)
{
	const struct cheats *cheats = cheats_of(session->worker);
	const int err = refresh_table(session->worker);
	const struct cheat_entry *entry;

	if (err)
		return err;
	if (!cheats_have_mark(cheats))
		return 0;

	for_each_entry_in_order(entry, cheats->table)
		send_entry(session, entry);
	return 0;
}
