// SPDX-License-Identifier: GPL-2.0-or-later
/* The spec, and the faults that it plants. */
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tests/sim/swap.h"

#define SIZE 2000

static uint8_t sent[SIZE], got[SIZE];

static void assert_round_trip(void)
{
	pc_random(sent, SIZE, 1);
	assert_int_equal(pc_write(0x53, FREE_RAM, sent, SIZE), PC_OK);
	assert_int_equal(pc_read_fast(FREE_RAM, got, SIZE), PC_OK);
	assert_memory_equal(got, sent, SIZE);
}

static unsigned int differences(const uint8_t *bytes)
{
	unsigned int count = 0;

	for (size_t i = 0; i < SIZE; i++) {
		if (bytes[i] != sent[i])
			count++;
	}
	return count;
}

PC_TEST(an_empty_spec_is_the_newest_firmware_in_its_menu)
{
	pc_open("%s", "");
	assert_int_equal(pc_state(), 'X');
	assert_true(pc_command(0x1c));
	assert_int_equal(sim_get_counters(sim).unknown, 0);
}

PC_TEST(a_bad_spec_is_refused_with_the_reason)
{
	static const struct {
		const char *spec, *reason;
	} cases[] = {
		{ "colour=red", "no key 'colour'" },
		{ "fw", "fw needs a value" },
		{ "screen=", "screen needs a value" },
		{ "fw=4.5", "|2.02|iapetus, not '4.5'" },
		{ "fw=2.0", "with cart=xplorer, fw takes 4.52|" },
		{ "fw=caetla,cart=datel", "with cart=datel, fw takes 2.0|1.99" },
		{ "cart=cd64,fw=4.52", "leave fw out" },
		{ "adapter=ppa", "without that adapter" },
		{ "cart=saturn,adapter=fivewire", "is for a PlayStation" },
		{ "cart=cd64,chip=AT29C020", "is not simulated" },
		{ "cart=datel,chip=AT29C040A", "up to 256 KB" },
		{ "cart=datel,chip=AT29C020+none", "chips of 128 KB" },
		{ "rom=/dev/null", "add cart=cd64" },
		{ "cart=saturn,screen=x",
		  "screen has no effect here; leave it out, or choose a Play" },
		{ "slot1=sony,cart=xplorer64", "choose a PlayStation's cart" },
		{ "cart=datel,sram=128K", "choose cart=xplorer" },
		{ "stats=-", "takes the name of a file" },
		{ "id=5c", "add cart=saturn" },
		{ "drop=0.1", "add cart=cd64" },
		{ "cart=cd64,base=0x300", "add adapter=commslink" },
		{ "irq_drop=0.1", "add qtest=SOCKET" },
		{ "stats=/nowhere/x,memory=/nowhere/x", "memory and stats are the same file" },
		{ "cart=cd64,rom=/dev/null", "1 byte to 32 MB" },
		{ "cart=cd64,rom=/dev/zero", "1 byte to 32 MB" },
		{ "state=game,card1=x", "card1: cannot open x" },
		{ "noise=2", "a chance from 0 to 1" },
		{ "noise_all=1.5", "a chance from 0 to 1" },
		{ "unplug_access=soon", "or none" },
		{ "noise=nan", "a chance from 0 to 1" },
		{ "access_ns=0", "a number from 1 to" },
		{ "seed=-1", "a number from 0 to" },
		{ "seed=99999999999999999999", "a number from 0 to" },
		{ "qtest=x", "only under xplorer-sim" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		pc_assert_refused(cases[i].reason, "%s", cases[i].spec);
}

PC_TEST(each_default_in_the_manual_can_be_spelled_out)
{
	pc_open("reset_us=none,reset_access=none,pull_after=none,worn=none,sram=none,lives=0");
	assert_int_equal(pc_state(), 'X');
	assert_int_equal(sim_get_counters(sim).reboots, 0);
}

PC_TEST(a_report_that_is_cut_short_leaves_no_file)
{
	const char *const path = pc_make_file(NULL, 0);
	struct rlimit old;
	char why[SIM_WHY_SIZE];
	int err;

	pc_open("memory=%s", path);
	signal(SIGXFSZ, SIG_IGN);
	assert_int_equal(getrlimit(RLIMIT_FSIZE, &old), 0);
	assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 4096, old.rlim_max }), 0);
	err = sim_finish(sim, why, sizeof(why));
	assert_int_equal(setrlimit(RLIMIT_FSIZE, &old), 0);
	assert_int_equal(err, -1);
	assert_non_null(strstr(why, "File too large"));
	assert_int_equal(access(path, F_OK), -1);
}

PC_TEST(a_refused_fault_spec_changes_nothing)
{
	char why[256];

	pc_open("state=menu");
	assert_int_equal(sim_set_faults(sim, "ack=low,fw=1.091", why, sizeof(why)), -1);
	assert_string_equal(why, "fw cannot change while the simulator runs");
	assert_int_equal(pc_state(), 'X');
}

PC_TEST(sleep_is_modelled_time_and_idling_is_not)
{
	pc_open("access_ns=250");
	pc_nibble();
	sim_sleep(sim, 100);
	sim_idle(sim, 5000);
	assert_int_equal(sim_now_ns(sim), 5350);
	assert_int_equal(sim_get_counters(sim).modelled_ns, 350);
	assert_int_equal(sim_get_counters(sim).accesses, 1);
}

PC_TEST(a_silent_console_shows_its_cause_on_the_lines)
{
	static const struct {
		const char *spec;
		uint8_t nibble;
	} cases[] = {
		{ "state=off", 0 }, { "cable=off", 15 }, { "slct=high", 1 }, { "pe=cut", 2 },
		{ "busy=cut", 4 },  { "ack=high", 8 },	 { "sel=high", 8 },  { "sel=cut", 0 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		pc_open("%s", cases[i].spec);
		sim_idle(sim, FRAME_NS);
		assert_int_equal(pc_nibble(), cases[i].nibble);
		assert_int_not_equal(pc_state(), 'X');
	}
}

PC_TEST(a_broken_data_line_changes_what_the_cart_takes)
{
	pc_open("state=menu");
	assert_true(pc_begin(0x53, FREE_RAM, 2));
	pc_faults("d0=low,d6=high,d7=cut");
	assert_true(pc_tx(0x00) && pc_tx(0xff));
	assert_int_equal(sim_read_word(sim, FREE_RAM), 0xfec0);
}

PC_TEST(a_game_runs_on_but_does_not_answer_without_switch_or_hook)
{
	static const char *const keys[] = { "switch", "hook" };

	for (size_t i = 0; i < COUNT(keys); i++) {
		pc_open("state=game,%s=off", keys[i]);
		assert_int_equal(pc_state(), -1);
		assert_true(sim_read_word(sim, sim_get_layout(sim).frame_counter) > 0);
		pc_faults("switch=on,hook=on");
		assert_int_equal(pc_state(), 'G');
	}
}

PC_TEST(a_pulled_cable_leaves_the_cart_waiting_in_its_command)
{
	pc_open("state=menu");
	assert_true(pc_begin(0x53, FREE_RAM, 2));
	sim_unplug(sim, 5);
	sim_replug(sim, 7);
	assert_true(pc_tx(1));
	assert_int_equal(pc_nibble(), 15);
	assert_int_equal(pc_nibble(), 15);
	assert_int_equal(pc_nibble(), 0);
	assert_true(pc_tx(2));
	assert_int_equal(pc_checksum((const uint8_t *)"\1\2", 2), PC_OK);
}

PC_TEST(a_reset_comes_at_its_time_or_access)
{
	pc_open("reset_us=100,reset_access=3");
	pc_nibble();
	pc_nibble();
	assert_int_equal(sim_get_counters(sim).reboots, 0);
	pc_nibble();
	assert_int_equal(sim_get_counters(sim).reboots, 1);
	sim_idle(sim, 96 * SIM_US);
	assert_int_equal(sim_get_counters(sim).reboots, 1);
	sim_idle(sim, SIM_US);
	assert_int_equal(sim_get_counters(sim).reboots, 2);
}

PC_TEST(handshakes_survive_a_slow_console_and_a_stalled_pc)
{
	pc_open("latency_ns=20000");
	assert_round_trip();
	assert_true(sim_get_counters(sim).accesses > SIZE * 5 * 20);
	pc_open("stall=0.01");
	assert_round_trip();
	assert_true(sim_now_ns(sim) > 5 * SIM_US * sim_get_counters(sim).accesses);
}

PC_TEST(lines_that_settle_apart_fool_a_single_read)
{
	pc_open("state=menu");
	pc_random(sent, SIZE, 1);
	sim_write_ram(sim, FREE_RAM, sent, SIZE);
	pc_faults("skew_ns=800");
	assert_int_not_equal(pc_read(FREE_RAM, got, SIZE), PC_OK);
	assert_true(differences(got) > 0);
}

PC_TEST(noise_damages_payload_both_ways_and_the_checksum_tells)
{
	pc_open("noise=0.02");
	pc_random(sent, SIZE, 1);
	assert_int_equal(pc_write(0x53, FREE_RAM, sent, SIZE), PC_CF);
	sim_read_ram(sim, FREE_RAM, got, SIZE);
	assert_int_equal(differences(got), sim_get_counters(sim).damaged_bytes);
	assert_in_range(differences(got), 20, 60);
	sim_write_ram(sim, FREE_RAM, sent, SIZE);
	assert_int_equal(pc_read_fast(FREE_RAM, got, SIZE), PC_BG);
	assert_in_range(differences(got), 20, 60);
}

PC_TEST(noise_spares_the_framing_and_noise_all_hits_it_both_ways)
{
	pc_open("noise=1");
	assert_true(pc_begin(0x53, FREE_RAM, 1));
	assert_int_equal(pc_last_command()->args[SIM_ARG_ADDRESS], FREE_RAM);
	assert_int_equal(sim_get_counters(sim).damaged_bytes, 0);

	pc_open("state=menu");
	assert_true(pc_command(0x53));
	pc_faults("noise_all=1");
	assert_true(pc_tx32(FREE_RAM) && pc_tx32(1));
	assert_int_equal(__builtin_popcount(pc_last_command()->args[SIM_ARG_ADDRESS] ^ FREE_RAM),
			 4);
	assert_int_equal(__builtin_popcount(pc_last_command()->args[SIM_ARG_LENGTH] ^ 1), 4);

	pc_open("state=menu");
	assert_true(pc_tx(0x57));
	pc_faults("noise_all=1");
	assert_true(pc_tx(0x57));
	sim_idle(sim, SIM_MS);
	assert_int_equal(__builtin_popcount(pc_last_command()->opcode ^ 0x57), 1);

	/* The checksum: two bytes from the PC, two from the cart, and two of its verdict. */
	pc_open("state=menu");
	assert_true(pc_begin(0x53, FREE_RAM, 1) && pc_tx(7));
	sim_idle(sim, SIM_MS);
	pc_faults("noise_all=1");
	assert_int_equal(__builtin_popcount(pc_checksum((const uint8_t *)"\7", 1) ^ PC_CF), 2);
	assert_int_equal(sim_get_counters(sim).damaged_bytes, 6);
}

PC_TEST(noise_all_hits_payload_as_often_as_noise_does)
{
	pc_open("state=menu");
	pc_random(sent, SIZE, 1);
	assert_true(pc_begin(0x53, FREE_RAM, SIZE));
	pc_faults("noise_all=0.02");
	assert_true(pc_tx_bytes(sent, SIZE));
	sim_read_ram(sim, FREE_RAM, got, SIZE);
	assert_in_range(differences(got), 20, 60);
}

PC_TEST(noise_all_hits_the_first_byte_to_each_firmware_on_a_plain_cable)
{
	static const struct {
		const char *spec;
		uint8_t first;
	} cases[] = { { "fw=4.52", 0x57 },
		      { "fw=1.091", 0x57 },
		      { "fw=caetla", 'C' },
		      { "cart=xplorer64", 0x57 } };

	for (size_t i = 0; i < COUNT(cases); i++) {
		pc_open("%s,noise_all=1", cases[i].spec);
		assert_true(pc_tx(cases[i].first));
		pc_rx();
		sim_idle(sim, SIM_MS);
		assert_true(sim_get_counters(sim).damaged_bytes >= 1);
		assert_int_equal(sim_get_counters(sim).stray_bytes, 1);
	}
}

PC_TEST(noise_all_hits_both_bytes_of_an_exchange)
{
	static const struct {
		const char *spec;
		uint8_t first;
	} cases[] = { { "cart=datel,state=boot", 'W' },
		      { "cart=par3,state=boot", 'W' },
		      { "cart=saturn", 'I' },
		      { "cart=cd64", 'W' } };

	for (size_t i = 0; i < COUNT(cases); i++) {
		pc_open_with(PC_PPA, cases[i].spec);
		pc_timeout_ns = 2 * SIM_S;
		pc_faults("noise_all=1");
		assert_true(pc_swap(cases[i].first) >= 0);
		assert_int_equal(sim_get_counters(sim).damaged_bytes,
				 2 * sim_get_counters(sim).exchanges);
		assert_int_equal(sim_get_counters(sim).exchanges, 1);
	}
}

PC_TEST(the_cable_is_pulled_at_its_access_and_stays_out)
{
	pc_open("unplug_access=2");
	assert_int_equal(pc_nibble(), 0);
	assert_int_equal(pc_nibble(), 0);
	assert_int_equal(pc_nibble(), 15);
	pc_faults("stall=0");
	assert_int_equal(pc_nibble(), 15);

	pc_faults("cable=on,unplug_access=1");
	assert_int_equal(pc_nibble(), 0);
	assert_int_equal(pc_nibble(), 15);

	pc_open("unplug_access=0");
	assert_int_equal(pc_nibble(), 15);
}

static uint64_t end_of_run(unsigned int seed)
{
	pc_open("stall=0.01,seed=%u", seed);
	assert_round_trip();
	return sim_now_ns(sim);
}

PC_TEST(a_seed_repeats_a_run)
{
	assert_int_equal(end_of_run(7), end_of_run(7));
	assert_int_not_equal(end_of_run(7), end_of_run(8));
}

PC_TEST(a_damaged_address_passes_the_checksum)
{
	pc_open("state=menu");
	sim_damage_byte(sim, 6, 0x04);
	assert_int_equal(pc_write(0x53, FREE_RAM, "\x07", 1), PC_OK);
	assert_int_equal(sim_read_word(sim, FREE_RAM), 0);
	assert_int_equal(sim_read_word(sim, FREE_RAM + 4), 7);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(an_empty_spec_is_the_newest_firmware_in_its_menu),
		PC_RUN(a_bad_spec_is_refused_with_the_reason),
		PC_RUN(a_refused_fault_spec_changes_nothing),
		PC_RUN(sleep_is_modelled_time_and_idling_is_not),
		PC_RUN(a_silent_console_shows_its_cause_on_the_lines),
		PC_RUN(a_broken_data_line_changes_what_the_cart_takes),
		PC_RUN(a_game_runs_on_but_does_not_answer_without_switch_or_hook),
		PC_RUN(a_pulled_cable_leaves_the_cart_waiting_in_its_command),
		PC_RUN(a_reset_comes_at_its_time_or_access),
		PC_RUN(handshakes_survive_a_slow_console_and_a_stalled_pc),
		PC_RUN(lines_that_settle_apart_fool_a_single_read),
		PC_RUN(noise_damages_payload_both_ways_and_the_checksum_tells),
		PC_RUN(noise_spares_the_framing_and_noise_all_hits_it_both_ways),
		PC_RUN(noise_all_hits_payload_as_often_as_noise_does),
		PC_RUN(noise_all_hits_the_first_byte_to_each_firmware_on_a_plain_cable),
		PC_RUN(noise_all_hits_both_bytes_of_an_exchange),
		PC_RUN(the_cable_is_pulled_at_its_access_and_stays_out),
		PC_RUN(a_seed_repeats_a_run),

		PC_RUN(a_damaged_address_passes_the_checksum),
		PC_RUN(each_default_in_the_manual_can_be_spelled_out),
		PC_RUN(a_report_that_is_cut_short_leaves_no_file),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
