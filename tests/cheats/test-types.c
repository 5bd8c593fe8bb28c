// SPDX-License-Identifier: GPL-2.0-or-later
/* What each type of code does. The expected bytes are worked out from psx-spx. */
#include "tests/cheats/game.h"

#define XP FAMILY_XPLORER
#define GS FAMILY_GAMESHARK
#define CA FAMILY_CAETLA
#define DS FAMILY_DUCKSTATION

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
	{ XP, "80020001 BEEF", CART,                      "34efff0044556677ffff000004000280" },
	{ XP, "00020002 BEEF", CART,                      "3412efbe44556677ffff000004000280" },
	{ XP, "00020003 BEEF", CART,                      "3412ffef44556677ffff000004000280" },
	{ XP, "70020001 1234" THEN, DAEMON, TAKEN },
	{ XP, "CD020000 1235" THEN, CART, TAKEN },
	{ XP, "D0020000 1235 30020005 0001" THEN, DAEMON, SAME },
	{ XP, "30020005 0001 D0020000 1235" THEN, DAEMON, SAME },
	{ XP, "30020005 0001 F0020000 1235" THEN, DAEMON, SAME },
	{ XP, "D0020000 1235 30020005 0001 D0020000 1234" THEN, DAEMON, TAKEN },
	{ XP, "B0000002 0000 10020000 0005" THEN, CART, TAKEN },
	{ XP, "B0020005 0000 30020000 0005", CART,        "0500ff0005006677ffff000004000280" },
	{ XP, "00020004 BEEF", CART,                      "3412ff00efbe0000ffff000004000280" },
	{ XP, "E0020000 0063", CART,                      "3463ff0044556677ffff000004000280" },
	{ XP, "40000000 0001" THEN, DAEMON, TAKEN },
	{ XP, "70020000 1234" THEN, DAEMON, TAKEN },
	{ XP, "70020000 1235" THEN, DAEMON, SAME },
	{ XP, "90020000 1235" THEN, DAEMON, TAKEN },
	{ XP, "90020000 1234" THEN, DAEMON, SAME },
	{ XP, "C0020000 1234" THEN, DAEMON, TAKEN },
	{ XP, "D0020000 1235" THEN, DAEMON, SAME },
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
	{ GS, "80020001 BEEF", DAEMON,                    "34efbe0044556677ffff000004000280" },
	{ GS, "00000000 0000" THEN, CART, TAKEN },
	{ GS, "D0020000 1234" THEN, DAEMON, TAKEN },
	{ GS, "D0020000 3412" THEN, DAEMON, SAME },
	{ GS, "D1020000 3412" THEN, DAEMON, TAKEN },
	{ GS, "D1020000 1234" THEN, DAEMON, SAME },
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
	{ DS, "A6020004 554455AA", DAEMON, TAKEN },
	{ DS, "A6020004 554555AA", DAEMON, SAME },
	{ DS, "A7020004 554455AA", DAEMON, TAKEN },
	{ DS, "A8020004 44AA", DAEMON, TAKEN },
	{ DS, "F0020004 AA01430A", DAEMON, TAKEN },
	{ DS, "F1020004 FFFF55AA", DAEMON, TAKEN },
	{ DS, "F4020008 00EE0004 4455EE77 FFFFEEEE EEEEEEEE EEEEEEEE AAEEEEEE EEEEEEEE "
	      "EEEEEEEE EEEEEEEE", DAEMON, TAKEN },
	{ DS, "53110002 00040001 80020004 0100", CART,    "ff00ff0000016677ffff000004000280" },
	{ DS, "51810005 8002000C 51020005 000000AA", DAEMON, TAKEN },
	{ DS, "51020005 000000AA", DAEMON, SAME },
	{ DS, "51830606 00000001 52900006 00000002" THEN, DAEMON, TAKEN },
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

TEST(a_patch_is_undone_when_its_cheat_goes_off_unless_the_game_has_overwritten_it)
{
	int id;

	open_game("4.52");
	id = turn_on_as("A7020004 554455AA A8020000 3499 A6020002 00FF0001", DS);
	take_frames(1);
	assert_string_equal(memory(), "99120100aa556677ffff000004000280");

	sim_write_ram(rig.sim, FREE_RAM, "\x07", 1);
	assert_done(&rig, ask(MESSAGE_CHEAT_OFF, id));
	assert_string_equal(memory(), "0712010044556677ffff000004000280");
	close_game();
}

TEST(cheats_share_their_registers)
{
	open_game("4.52");
	assert_done(&rig,
		    turn_on_as("518500F1 0001FFF0 514500F2 0008 514500F3 0003 514500F4 D0D0", DS));
	assert_done(&rig, turn_on_as("510700F1 000400AA", DS));
	take_frames(1);
	assert_string_equal(memory(), TAKEN);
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
		{ "D7000000 00000200 30020000 0001", "type D7, which only an emulator" },
		{ "F6000000 1F000002 30020000 0001", "type F6, which only an emulator" },
		{ "D0020000 1234", "no code behind it" },
		{ "80020000 ????", "blanks" },
		{ "8000C152 0001", "to detect a reset" },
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

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_type_leaves_the_memory_that_its_description_gives),
		cmocka_unit_test(
			a_patch_is_undone_when_its_cheat_goes_off_unless_the_game_has_overwritten_it),
		cmocka_unit_test(cheats_share_their_registers),
		cmocka_unit_test(what_neither_engine_has_is_refused_by_name_and_none_of_it_runs),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
