// SPDX-License-Identifier: GPL-2.0-or-later
/* The diagnosis of the cart's side. The PC's side needs a kernel: see tests/vm. */
#include "tests/support/rig.h"

struct report {
	struct findings findings;
	enum xplorer_verdict worst;
	char line[600];
};

static void keep_worst(struct findings *findings, const char *check, enum xplorer_verdict verdict,
		       const char *text, const char *cure)
{
	struct report *report = container_of(findings, struct report, findings);

	assert_int_not_equal(report->worst, XPLORER_VERDICT_FAULT);
	assert_true(verdict == XPLORER_VERDICT_OK || *cure);
	if (verdict >= report->worst)
		snprintf(report->line, sizeof(report->line), "%s: %s. %s", check, text, cure);
	report->worst = MAX(report->worst, verdict);
}

static void diagnose(const char *spec, enum xplorer_verdict verdict, const char *words)
{
	static const uint8_t zeros[KIB(512)];
	struct report report = { .findings = { keep_worst } };
	struct rig rig;

	rig_open(&rig, "%s", spec);
	assert_done(&rig, rig.cart->ops->diagnose(rig.cart, &report.findings));
	expect(report.worst == verdict && strstr(report.line, words), "%s: %s", spec, report.line);

	assert_null(sim_get_state(rig.sim).stopped);
	assert_int_equal(sim_get_counters(rig.sim).calls, 0);
	assert_int_equal(sim_get_counters(rig.sim).burn_attempts, 0);
	assert_memory_equal(sim_ram(rig.sim) + FREE_RAM % SIM_RAM_SIZE, zeros, sizeof(zeros));
	rig_close(&rig);
}

static void diagnose_everywhere(const char *fault, enum xplorer_verdict verdict, const char *words)
{
	unsigned int console;
	char spec[100];

	for (console = 0; console < ARRAY_SIZE(every_console); console++) {
		snprintf(spec, sizeof(spec), "%s,%s", every_console[console], fault);
		diagnose(spec, verdict, words);
	}
}

TEST(a_good_link_has_no_fault)
{
	diagnose_everywhere("seed=1", XPLORER_VERDICT_OK, "quality: 32 KB read without an error");
}

TEST(each_status_line_is_named_with_the_way_it_is_stuck)
{
	diagnose_everywhere("ack=low", XPLORER_VERDICT_FAULT, "/ACK (pin 10) is stuck low");
	diagnose_everywhere("ack=cut", XPLORER_VERDICT_FAULT, "/ACK (pin 10) is stuck high or cut");
	diagnose_everywhere("busy=low", XPLORER_VERDICT_FAULT, "BUSY (pin 11) is stuck low");
	diagnose_everywhere("busy=cut", XPLORER_VERDICT_FAULT, "BUSY (pin 11) is stuck high");
	diagnose_everywhere("pe=low", XPLORER_VERDICT_FAULT, "PE (pin 12) is stuck low");
	diagnose_everywhere("pe=cut", XPLORER_VERDICT_FAULT, "PE (pin 12) is stuck high");
	diagnose_everywhere("slct=low", XPLORER_VERDICT_FAULT, "SLCT (pin 13) is stuck low");
	diagnose_everywhere("slct=cut", XPLORER_VERDICT_FAULT, "SLCT (pin 13) is stuck high");
}

/* A line that is stuck against the prefix leaves nothing that the cart would answer. */
TEST(each_data_line_is_named_if_the_prefix_gets_through)
{
	char fault[16], words[40];
	unsigned int line, high;

	for (line = 0; line < 8; line++) {
		for (high = 0; high < 2; high++) {
			snprintf(fault, sizeof(fault), "d%u=%s", line, high ? "high" : "low");
			snprintf(words, sizeof(words), "D%u (pin %u) is stuck %s", line, line + 2,
				 fault + 3);
			diagnose_everywhere(fault, XPLORER_VERDICT_FAULT,
					    (0x57 >> line & 1) == high ? words : "one of D0 to D7");
		}
	}
}

TEST(a_stuck_select_line_is_named)
{
	diagnose_everywhere("sel=high", XPLORER_VERDICT_FAULT, "/SEL (pin 17) is stuck high");
	diagnose_everywhere("sel=cut", XPLORER_VERDICT_FAULT, "check /SEL (pin 17)");
}

TEST(no_cable_is_told_from_a_silent_console)
{
	diagnose("cable=off", XPLORER_VERDICT_FAULT, "cable: all four status lines float");
	diagnose("state=off", XPLORER_VERDICT_FAULT, "Switch the console on");
	diagnose("state=game,switch=off", XPLORER_VERDICT_FAULT, "set the cart's switch to ON");
	diagnose("state=game,hook=off", XPLORER_VERDICT_FAULT, "this game never calls the cart");
}

TEST(a_switch_that_is_off_is_noted_in_the_menu)
{
	diagnose("state=menu,switch=off", XPLORER_VERDICT_NOTE, "switch: OFF");
}

TEST(noise_skew_and_slowness_are_differs_from_slot_1)
{
	diagnose_everywhere("noise=0.0002", XPLORER_VERDICT_FAULT, "quality: noise");
	diagnose_everywhere("skew_ns=900", XPLORER_VERDICT_NOTE, "settle apart");
	diagnose_everywhere("latency_ns=50000", XPLORER_VERDICT_NOTE, "the link is slow");
}

TEST(a_firmware_that_is_only_recognised_is_a_fault)
{
	diagnose("fw=unirom", XPLORER_VERDICT_FAULT, "cannot talk to Unirom");
	diagnose("fw=xflash", XPLORER_VERDICT_FAULT, "cannot talk to X-Flash");
	/* Unirom 8 never answers at all. */
	diagnose("state=off", XPLORER_VERDICT_FAULT, "Unirom");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_good_link_has_no_fault),
		cmocka_unit_test(each_status_line_is_named_with_the_way_it_is_stuck),
		cmocka_unit_test(each_data_line_is_named_if_the_prefix_gets_through),
		cmocka_unit_test(a_stuck_select_line_is_named),
		cmocka_unit_test(no_cable_is_told_from_a_silent_console),
		cmocka_unit_test(a_switch_that_is_off_is_noted_in_the_menu),
		cmocka_unit_test(noise_skew_and_slowness_are_differs_from_slot_1),
		cmocka_unit_test(a_firmware_that_is_only_recognised_is_a_fault),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
