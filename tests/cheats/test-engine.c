// SPDX-License-Identifier: GPL-2.0-or-later
/* Cheats on the simulated game, in modelled time. Expected bytes are worked out from psx-spx. */
#include "tests/support/turns.h"

#include "daemon/cheat/book.h"

#include <unistd.h>

#define CART   XPLORER_ENGINE_CART
#define DAEMON XPLORER_ENGINE_DAEMON

#define FRAME_NS 16700000
#define LEN	 16

static struct rig rig;
static struct client client;
static struct worker *worker;

/* Its last word is a pointer to its fifth byte. */
static const uint8_t before[LEN] = { 0x34, 0x12, 0xff, 0x00, 0x44, 0x55, 0x66, 0x77,
				     0xff, 0xff, 0x00, 0x00, 0x04, 0x00, 0x02, 0x80 };

static void open_game(const char *firmware)
{
	rig_open(&rig, "fw=%s,state=game", firmware);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	worker = client.session->worker;
	sim_write_ram(rig.sim, FREE_RAM, before, LEN);
}

static void close_game(void)
{
	const struct sim_counters counters = sim_get_counters(rig.sim);

	assert_int_equal(counters.encrypted_cheats, 0);
	assert_null(sim_get_state(rig.sim).stopped);
	client_close(&client);
	rig_close(&rig);
}

static int ask(uint16_t type, uint32_t word)
{
	return client_ask(&client, (struct message){ type, .word = { word } });
}

/* Returns the id, or an error. */
static int turn_on_as(const char *codes, enum family family)
{
	struct message m = { MESSAGE_CHEAT_ON, .word = { family } };
	char texts[1024];

	message_set_texts(&m, texts, sizeof(texts), (const char *[]){ "", codes, NULL });
	return client_ask(&client, m) ?: (int)client.session->job.reply.word[0];
}

static int turn_on(const char *codes)
{
	const int id = turn_on_as(codes, FAMILY_ANY);

	assert_done(&rig, id);
	return id;
}

static unsigned int engine_of(int id)
{
	return book_next(worker->cheats.book, id - 1)->engine;
}

/* As the worker's chores do. The daemon's cheats run @count times. */
static void take_frames(unsigned int count)
{
	while (count--) {
		worker->cheats.due_ns = 0;
		cheats_do_chores(worker, 0);
		claims_thaw(worker);
	}
	port_idle(rig.port, FRAME_NS);
}

static void reset(void)
{
	sim_reset(rig.sim);
	while (sim_get_state(rig.sim).phase < SIM_PHASE_MENU)
		port_idle(rig.port, 10 * FRAME_NS);
}

static const char *memory(void)
{
	static char text[2 * LEN + 1];

	for (int i = 0; i < LEN; i++)
		sprintf(text + 2 * i, "%02x", sim_ram(rig.sim)[(FREE_RAM & 0xffffff) + i]);
	return text;
}

/* Without the rows that only touch the daemon's mark. */
static const char *cart_rows(void)
{
	static char text[SIM_CHEAT_SLOTS * 14 + 1];
	struct sim_cheat rows[SIM_CHEAT_SLOTS];
	const unsigned int count = sim_get_cheats(rig.sim, rows);
	char *end = text;

	*end = 0;
	for (unsigned int i = 0; i < count; i++)
		if (rows[i].code != idle_row.word)
			end += sprintf(end, "%08X %04X ", rows[i].code, rows[i].value);
	return text;
}

#define XP FAMILY_XPLORER
#define GS FAMILY_GAMESHARK
#define CA FAMILY_CAETLA
#define DS FAMILY_DUCKSTATION

#define SAME  "3412ff0044556677ffff000004000280"
#define TAKEN "3412ff00aa556677ffff000004000280"
#define THEN  " 30020004 00AA"

/* Each runs for two frames. */
/* clang-format off */
static const struct type_case {
	enum family family;
	const char *codes;
	unsigned int engine;
	const char *after;
} type_cases[] = {
	{ XP, "30020001 0063", CART,                      "3463ff0044556677ffff000004000280" },
	{ XP, "80020002 BEEF", CART,                      "3412efbe44556677ffff000004000280" },
	{ XP, "88020002 BEEF", CART,                      "3412efbe44556677ffff000004000280" },
	{ XP, "85ABBED1 8CBC", CART,                      "3412efbe44556677ffff000004000280" },
	{ XP, "80020001 BEEF", DAEMON,                    "34efbe0044556677ffff000004000280" },
	{ XP, "00020004 BEEF", CART,                      "3412ff00efbe0000ffff000004000280" },
	{ XP, "E0020000 0063", CART,                      "3463ff0044556677ffff000004000280" },
	{ XP, "40000000 0001" THEN, CART, TAKEN },
	{ XP, "70020000 1234" THEN, CART, TAKEN },
	{ XP, "70020000 1235" THEN, CART, SAME },
	{ XP, "90020000 1235" THEN, CART, TAKEN },
	{ XP, "90020000 1234" THEN, CART, SAME },
	{ XP, "C0020000 1234" THEN, CART, TAKEN },
	{ XP, "D0020000 1235" THEN, CART, SAME },
	{ XP, "F0020000 1234 30020004 0001" THEN, DAEMON, TAKEN },
	{ XP, "F0020000 1235 30020004 0001" THEN, DAEMON, SAME },
	{ XP, "50020001 0007 01020304 0506 07EEEEEE EEEE", CART,
							  "3401020304050607ffff000004000280" },
	{ XP, "70020000 1235 50020001 0006 30020004 00AA", DAEMON, SAME },
	{ XP, "A0020002 0102 03040506 0708", CART,        "34120102030405060708000004000280" },
	{ XP, "B0030004 0101 10020000 0005", CART,        "0500ff00060166770702000004000280" },
	{ XP, "B002FFFC 0000 10020004 0005", CART,        "0500ff0005006677ffff000004000280" },

	{ GS, "30020001 0063", CART,                      "3463ff0044556677ffff000004000280" },
	{ GS, "80020002 BEEF", CART,                      "3412efbe44556677ffff000004000280" },
	{ GS, "00000000 0000" THEN, CART, TAKEN },
	{ GS, "D0020000 1234" THEN, CART, TAKEN },
	{ GS, "D0020000 3412" THEN, CART, SAME },
	{ GS, "D1020000 3412" THEN, CART, TAKEN },
	{ GS, "D1020000 1234" THEN, CART, SAME },
	{ GS, "D2020000 1234" THEN, DAEMON, TAKEN },
	{ GS, "D2020000 1233" THEN, DAEMON, SAME },
	{ GS, "D3020000 1233" THEN, DAEMON, TAKEN },
	{ GS, "D3020000 1234" THEN, DAEMON, SAME },
	{ GS, "D3020008 0001" THEN, DAEMON, TAKEN },
	{ GS, "E0020001 0012" THEN, DAEMON, TAKEN },
	{ GS, "E0020001 0034" THEN, DAEMON, SAME },
	{ GS, "E1020001 0034" THEN, DAEMON, TAKEN },
	{ GS, "E1020001 0012" THEN, DAEMON, SAME },
	{ GS, "E2020001 0012" THEN, DAEMON, TAKEN },
	{ GS, "E2020001 0011" THEN, DAEMON, SAME },
	{ GS, "E3020001 0011" THEN, DAEMON, TAKEN },
	{ GS, "E3020001 0012" THEN, DAEMON, SAME },
	{ GS, "D0020000 1234 D0020002 00FF" THEN, DAEMON, TAKEN },
	{ GS, "D0020000 1235 D0020002 00FF" THEN, DAEMON, SAME },
	{ GS, "C0020000 1234 30020004 0001" THEN, DAEMON, TAKEN },
	{ GS, "C0020000 1235 30020004 0001" THEN, DAEMON, SAME },
	{ GS, "10020002 0001", DAEMON,                    "3412010144556677ffff000004000280" },
	{ GS, "11020000 0020", DAEMON,                    "f411ff0044556677ffff000004000280" },
	{ GS, "20020002 0001", DAEMON,                    "3412010044556677ffff000004000280" },
	{ GS, "21020003 0001", DAEMON,                    "3412fffe44556677ffff000004000280" },
	{ GS, "50000304 0001 80020000 00FF", CART,        "ff00ff00000166770101000004000280" },
	{ GS, "50000302 0001 30020000 00FF", CART,        "ff12000001556677ffff000004000280" },
	{ GS, "C2020004 0003 80020000 0000", DAEMON,      "4455660044556677ffff000004000280" },
	{ GS, "C2020000 0004 80020002 0000", DAEMON,      "3412341234126677ffff000004000280" },

	{ CA, "FFFFFFFF 0001" THEN, CART, TAKEN },
	{ CA, "C302000C 0000 91000001 000000AB", DAEMON,  "3412ff0044ab6677ffff000004000280" },
	{ CA, "C302000C 0001 9100FFFE 0000BEEF", DAEMON,  "3412efbe44556677ffff000004000280" },
	{ CA, "C302000C 0003 91000000 DEADBEEF", DAEMON,  "3412ff00efbeaddeffff000004000280" },
	{ CA, "C3020004 0003 91000000 DEADBEEF", DAEMON, SAME },
	{ CA, "12020008 00000001", DAEMON,                "3412ff00445566770100010004000280" },
	{ CA, "22020008 00008000", DAEMON,                "3412ff0044556677ffffffff04000280" },

	{ DS, "D2020000 1234" THEN, DAEMON, SAME },
	{ DS, "E2020001 0013" THEN, DAEMON, TAKEN },
	{ DS, "90020004 DEADBEEF", CART,                  "3412ff00efbeaddeffff000004000280" },
	{ DS, "81020000 0101 32020002 000F", DAEMON,      "3513f00044556677ffff000004000280" },
	{ DS, "A4020004 77665545 30020000 0000 00000000 FFFF" THEN, DAEMON, TAKEN },
};
/* clang-format on */

TEST(each_type_leaves_the_memory_that_its_description_gives)
{
	open_game("4.52");
	for (const struct type_case *c = type_cases; c < type_cases + ARRAY_SIZE(type_cases); c++) {
		const int id = turn_on_as(c->codes, c->family);

		expect(id > 0, "%s: %s", c->codes, rig.cart->fault.what);
		expect(engine_of(id) == c->engine, "%s runs in the other engine", c->codes);
		take_frames(2);
		expect(!strcmp(memory(), c->after), "%s leaves %s", c->codes, memory());

		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, id));
		sim_write_ram(rig.sim, FREE_RAM, before, LEN);
		take_frames(1);
		expect(!strcmp(memory(), SAME), "%s goes on", c->codes);
	}
	close_game();
}

TEST(what_neither_engine_has_is_refused_by_name_and_none_of_it_runs)
{
	static const char *const cases[][2] = {
		{ "60000000 0002 80020000 EE80 FFFFFFFF 0102", "breakpoint code" },
		{ "D4000000 0040 30020000 0001", "button code" },
		{ "D5000000 0040", "button code" },
		{ "D6000000 0040", "button code" },
		{ "C1000000 4000", "delay code" },
		{ "D0020000 1234", "no code behind it" },
		{ "80020000 ????", "blanks" },
		{ "40000000 0001 80020001 0001", "needs the cart's engine" },
		{ "8000C152 0001", "tells a reset" },
	};
	char codes[100];

	open_game("4.52");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snprintf(codes, sizeof(codes), "30020004 00AA %s", cases[i][0]);
		assert_int_equal(turn_on_as(codes, FAMILY_ANY), XPLORER_ERR_CHEAT_REFUSED);
		assert_contains(rig.cart->fault.what, cases[i][1]);
	}
	assert_int_equal(turn_on_as("50000302 0001 80020000 0005", 0), XPLORER_ERR_CHEAT_AMBIGUOUS);
	assert_int_equal(turn_on_as("8002OOOO 0001", 0), XPLORER_ERR_BAD_CHEAT);
	assert_int_equal(turn_on_as("C2030000 4000 80040000 0000", 0), XPLORER_ERR_LIMIT);

	take_frames(1);
	assert_string_equal(memory(), SAME);
	assert_int_equal(sim_get_counters(rig.sim).cheats_added, 0);
	close_game();
}

TEST(on_every_firmware_one_cheat_goes_the_others_stay_and_the_last_leaves_no_trace)
{
	static const char *const firmwares[] = { "1.091", "2.005", "4.52" };
	struct sim_cheat rows[SIM_CHEAT_SLOTS];

	for (size_t i = 0; i < ARRAY_SIZE(firmwares); i++) {
		int middle;

		open_game(firmwares[i]);
		sim_write_ram(rig.sim, MARK_ADDRESS, before, MARK_SIZE);
		turn_on("30020000 0001");
		middle = turn_on("D0020002 00FF 30020001 0002");
		turn_on("30020004 0003");
		turn_on("30020004 0003");
		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, middle));
		assert_string_equal(cart_rows(), "30020000 0001 30020004 0003 ");
		assert_int_equal(ask(MESSAGE_CHEAT_OFF, middle), XPLORER_ERR_INVALID);

		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
		assert_int_equal(sim_get_cheats(rig.sim, rows), 0);
		assert_memory_equal(sim_ram(rig.sim) + (MARK_ADDRESS & 0xffff), before, MARK_SIZE);
		assert_true(rig_game_runs(&rig));
		close_game();
	}
}

static void add_foreign_rows(unsigned int count)
{
	while (count--)
		assert_done(&rig, xplorer_cheat_engine.add(rig.cart, 0x30030000, 7));
}

TEST(a_cheat_for_which_the_cart_has_no_room_runs_in_the_daemon)
{
	/* Somebody else's rows below ours, and above them. */
	static const unsigned int crowds[][2] = { { 28, 0 }, { 0, 1 }, { 0, 30 }, { 32, 0 } };

	for (size_t i = 0; i < ARRAY_SIZE(crowds); i++) {
		const unsigned int foreign = crowds[i][0] + crowds[i][1];

		open_game("4.52");
		add_foreign_rows(crowds[i][0]);
		assert_int_equal(engine_of(turn_on("30020000 0001")),
				 crowds[i][0] < SIM_CHEAT_SLOTS ? CART : DAEMON);
		add_foreign_rows(crowds[i][1]);
		assert_int_equal(engine_of(turn_on("50000301 0000 30020001 0002")), DAEMON);
		take_frames(1);
		assert_string_equal(memory(), "0102020244556677ffff000004000280");

		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
		assert_int_equal(strlen(cart_rows()), foreign * strlen("30030000 0007 "));
		assert_null(strstr(cart_rows(), "3002"));
		close_game();
	}
}

/* The driver's engine with faults put in. */
static struct cart_ops faulty_ops;
static int countdown;
static enum {
	NOT_SENT,
	REPLY_LOST,
	REPLY_DAMAGED,
	REVERSED
} trouble;

static int faulty_add(struct cart *cart, uint32_t word, uint16_t value)
{
	const bool strikes = !countdown--;
	int index;

	if (trouble == REVERSED && (word >> 28 == 7 || word >> 28 == 9))
		word ^= 0xe0000000;
	if (strikes && trouble == NOT_SENT)
		return XPLORER_ERR_TIMEOUT;

	index = xplorer_cheat_engine.add(cart, word, value);
	if (strikes && trouble == REPLY_DAMAGED)
		return index ^ 1;
	return strikes && trouble == REPLY_LOST ? XPLORER_ERR_TIMEOUT : index;
}

static int faulty_remove(struct cart *cart, uint8_t index)
{
	const bool strikes = !countdown-- && trouble <= REPLY_LOST;
	const int err =
		strikes && trouble == NOT_SENT ? 0 : xplorer_cheat_engine.remove(cart, index);

	return strikes ? XPLORER_ERR_TIMEOUT : err;
}

static void make_faulty(void)
{
	static const struct cheat_engine_ops engine = { faulty_add, faulty_remove };

	faulty_ops = *rig.cart->ops;
	faulty_ops.cheats = &engine;
	rig.cart->ops = &faulty_ops;
}

TEST(a_lost_or_damaged_index_leaves_exactly_the_right_rows)
{
	for (trouble = NOT_SENT; trouble <= REPLY_DAMAGED; trouble++) {
		int struck = 0, first;

		do {
			open_game("4.52");
			add_foreign_rows(1);
			make_faulty();
			countdown = struck++;
			first = turn_on("30020000 0001 30020001 0002");
			turn_on("D0020002 00FF 30020004 0003");
			assert_done(&rig, ask(MESSAGE_CHEAT_OFF, first));
			assert_string_equal(cart_rows(),
					    "30030000 0007 70020002 00FF 30020004 0003 ");
			close_game();
		} while (countdown < 0);
		assert_true(struck > 12);
	}
}

TEST(a_cart_whose_conditions_are_reversed_gets_none)
{
	open_game("2.005");
	make_faulty();
	trouble = REVERSED;
	assert_int_equal(engine_of(turn_on("70020000 1234" THEN)), DAEMON);
	assert_string_equal(cart_rows(), "");
	take_frames(1);
	assert_string_equal(memory(), TAKEN);
	close_game();
}

#define PAIR	  "30020004 00AA 30020005 00BB"
#define PAIR_DONE "3412ff00aabb6677ffff000004000280"

/* The port accesses that turning PAIR on takes, from the freeze on. */
static uint64_t length_of_turning_on(void)
{
	uint64_t accesses;

	open_game("4.52");
	assert_done(&rig, rig.cart->ops->freeze(rig.cart, true));
	accesses = sim_get_counters(rig.sim).accesses;
	turn_on(PAIR);
	accesses = sim_get_counters(rig.sim).accesses - accesses;
	close_game();
	return accesses;
}

TEST(a_pulled_cable_never_lets_half_a_cheat_run)
{
	const uint64_t length = length_of_turning_on();
	unsigned int failures = 0;

	for (uint64_t cut = length / 2; cut < length; cut += 7) {
		int ret;

		open_game("4.52");
		assert_done(&rig, rig.cart->ops->freeze(rig.cart, true));
		sim_unplug(rig.sim, cut);
		ret = turn_on_as(PAIR, FAMILY_ANY);
		failures += ret < 0;
		sim_replug(rig.sim, 0);
		take_frames(3);
		expect(!strcmp(memory(), ret > 0 ? PAIR_DONE : SAME), "a cut at %d leaves %s",
		       (int)cut, memory());
		close_game();
	}
	assert_true(failures > 10);
}

TEST(a_reset_ends_the_cheats_and_their_indices_are_not_used_again)
{
	uint64_t commands;

	open_game("4.52");
	turn_on("30020000 0001");
	turn_on("20020001 0001");
	reset();
	sim_write_ram(rig.sim, FREE_RAM, before, LEN);

	commands = sim_get_counters(rig.sim).commands;
	take_frames(2);
	assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
	assert_null(book_next(worker->cheats.book, 0));
	assert_string_equal(memory(), SAME);
	assert_non_null(sim_get_command(rig.sim, commands));
	for (; sim_get_command(rig.sim, commands); commands++)
		assert_int_not_equal(sim_get_command(rig.sim, commands)->opcode, 0x44);
	close_game();
}

TEST(a_run_ends_the_cheats_before_the_program_starts)
{
	static const uint32_t loop[] = { 0x1000ffff, 0 };

	open_game("4.52");
	turn_on("30020000 0001");
	turn_on("20020001 0001");
	assert_done(&rig, client_run(&client, 0x80010000, loop, sizeof(loop), 0, 0x80010000));
	assert_string_equal(cart_rows(), "");
	assert_null(book_next(worker->cheats.book, 0));
	close_game();
}

TEST(a_read_shows_a_held_value_unless_a_condition_in_the_cart_needs_the_games)
{
	uint8_t seen[2];

	open_game("4.52");
	turn_on("30020000 0001 30020001 0002");
	for (int guarded = 0; guarded < 2; guarded++) {
		sim_write_ram(rig.sim, FREE_RAM, before, LEN);
		cheats_before_read(worker, FREE_RAM + 1, 1);
		assert_done(&rig, rig_read(&rig, FREE_RAM, seen, 2, 0));
		assert_memory_equal(seen, guarded ? "\x34\x12" : "\x34\x02", 2);
		turn_on("70020000 1234" THEN);
	}
	close_game();
}

static uint32_t count(void)
{
	return sim_read_word(rig.sim, FREE_RAM + LEN);
}

static uint32_t frame(void)
{
	return sim_read_word(rig.sim, sim_get_layout(rig.sim).frame_counter);
}

TEST(the_daemon_runs_a_cheat_once_a_frame_and_a_client_is_served_in_each)
{
	uint32_t lag, value;

	open_game("4.52");
	sim_write_ram(rig.sim, FREE_RAM + LEN, &(uint32_t){ 0 }, 4);
	turn_on("12020010 00000001");
	cheats_share_frame(worker);
	lag = frame() - count();
	for (uint32_t i = 1; i <= 20; i++) {
		cheats_share_frame(worker);
		assert_int_equal(frame() - count(), lag);
		assert_done(&rig, client_read(&client, FREE_RAM + LEN, &value, 4));
		assert_int_equal(value, i);
	}
	close_game();
}

TEST(the_daemon_runs_none_under_a_freeze_a_lock_or_a_breakpoint)
{
	static const uint16_t holds[][2] = { { MESSAGE_FREEZE, MESSAGE_RESUME },
					     { MESSAGE_LOCK, MESSAGE_UNLOCK } };

	open_game("4.52");
	sim_write_ram(rig.sim, FREE_RAM + LEN, &(uint32_t){ 0 }, 4);
	turn_on("12020010 00000001");
	for (uint32_t i = 0; i < ARRAY_SIZE(holds); i++) {
		assert_done(&rig, ask(holds[i][0], 0));
		take_frames(3);
		assert_int_equal(count(), i);
		assert_done(&rig, ask(holds[i][1], 0));
		take_frames(1);
		assert_int_equal(count(), i + 1);
	}

	cheats_note_breakpoint(worker);
	take_frames(3);
	assert_int_equal(count(), 2);
	client.session->job.request.type = MESSAGE_RESUME;
	cheats_before_turn(client.session);
	assert_true(sim_get_state(rig.sim).frozen);
	assert_done(&rig, ask(MESSAGE_RESUME, 0));
	take_frames(1);
	assert_int_equal(count(), 3);
	close_game();
}

static void enter_pair(void)
{
	struct format_error error;
	struct codes codes;

	assert_int_equal(book_decode(PAIR, FAMILY_ANY, &codes, &error), 0);
	assert_non_null(book_enter(&worker->cheats, "", PAIR, &codes, CART));
}

static int settle(struct rig *unused __attribute__((unused)))
{
	return cheats_settle(worker);
}

static void restart_daemon(void)
{
	client_vanish(&client);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	worker = client.session->worker;
	assert_int_equal(cheats_open(&worker->cheats, rig.journal), 0);
}

TEST(a_successor_knows_the_cheats_wherever_its_predecessor_was_killed)
{
	unsigned int resumed = 0;
	bool killed = true;
	char path[100];

	for (uint64_t at = 1; killed; at += 5) {
		open_game("4.52");
		rig_keep_journal(&rig);
		restart_daemon();
		turn_on("30020000 0034");
		turn_on("E1020001 0012 30020001 0012");
		assert_done(&rig, rig.cart->ops->freeze(rig.cart, true));
		enter_pair();
		killed = rig_kill_during(&rig, at, settle);
		restart_daemon();

		sim_write_ram(rig.sim, FREE_RAM, "\0", 2);
		take_frames(2);
		if (worker->needs_reset) {
			/* The cart stands inside a command, so it runs no codes. */
			assert_string_equal(memory() + 4, &SAME[4]);
			reset();
		} else {
			expect(!strcmp(memory(), PAIR_DONE), "a kill at %d leaves %s: %s", (int)at,
			       memory(), rig.cart->fault.what);
			resumed++;
		}
		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
		assert_string_equal(cart_rows(), "");

		snprintf(path, sizeof(path), "%s", worker->cheats.path);
		close_game();
		assert_int_equal(access(path, F_OK), -1);
	}
	assert_true(resumed > 10);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_type_leaves_the_memory_that_its_description_gives),
		cmocka_unit_test(what_neither_engine_has_is_refused_by_name_and_none_of_it_runs),
		cmocka_unit_test(
			on_every_firmware_one_cheat_goes_the_others_stay_and_the_last_leaves_no_trace),
		cmocka_unit_test(a_cheat_for_which_the_cart_has_no_room_runs_in_the_daemon),
		cmocka_unit_test(a_lost_or_damaged_index_leaves_exactly_the_right_rows),
		cmocka_unit_test(a_cart_whose_conditions_are_reversed_gets_none),
		cmocka_unit_test(a_pulled_cable_never_lets_half_a_cheat_run),
		cmocka_unit_test(a_reset_ends_the_cheats_and_their_indices_are_not_used_again),
		cmocka_unit_test(
			a_read_shows_a_held_value_unless_a_condition_in_the_cart_needs_the_games),
		cmocka_unit_test(a_run_ends_the_cheats_before_the_program_starts),
		cmocka_unit_test(
			the_daemon_runs_a_cheat_once_a_frame_and_a_client_is_served_in_each),
		cmocka_unit_test(the_daemon_runs_none_under_a_freeze_a_lock_or_a_breakpoint),
		cmocka_unit_test(a_successor_knows_the_cheats_wherever_its_predecessor_was_killed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
