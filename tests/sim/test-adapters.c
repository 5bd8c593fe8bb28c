// SPDX-License-Identifier: GPL-2.0-or-later
/* The PPA, the Comms Link and the reset wire. The CD64 is their cart, as it always listens. */
#include "tests/sim/swap.h"

#define SYNC	    ('W' << 24 | 'B' << 16 | 'B' << 8 | 'B')
#define SYNC_ANSWER ('R' << 16 | 'W' << 8)

static uint64_t exchanges(void)
{
	sim_idle(sim, 2 * FRAME_NS);
	return sim_get_counters(sim).exchanges;
}

PC_TEST(a_ppa_is_busy_until_the_cart_has_answered)
{
	pc_open_with(PC_PPA, "cart=cd64,latency_ns=10000");
	assert_int_equal(sim_read_status(sim) & 0x80, 0);
	assert_int_equal(pc_swap('W'), 0);
	pc_ppa_give('B');
	assert_int_equal(sim_read_status(sim) & 0x80, 0x80);
	assert_int_equal(pc_ppa_get(), 0);
	sim_sleep(sim, 10 * SIM_US);
	assert_int_equal(sim_read_status(sim) & 0x80, 0);
	assert_int_equal(pc_ppa_get(), 'R');
}

PC_TEST(a_ppas_answer_needs_the_port_set_to_input_and_autofeed)
{
	for (unsigned int tristate = 0; tristate < 2; tristate++) {
		pc_open_with(PC_PPA, tristate ? "cart=cd64" : "cart=cd64,tristate=off");
		pc_swap_number('W' << 8 | 'B', 2);
		sim_set_direction(sim, true);
		assert_int_equal(sim_read_data(sim), tristate ? 0xff : 'B');
		sim_write_control(sim, 0x06);
		assert_int_equal(sim_read_data(sim), 'B');
		sim_set_direction(sim, true);
		assert_int_equal(sim_read_data(sim), tristate ? 'R' : 'B');
		assert_int_equal(sim_get_port_state(sim).control, 0x26);
	}
}

PC_TEST(a_ppa_takes_its_byte_as_the_strobe_ends_and_only_with_init_high)
{
	pc_open_with(PC_PPA, "cart=cd64");
	sim_write_control(sim, 0x01);
	sim_write_control(sim, 0x00);
	sim_write_control(sim, 0x05);
	assert_int_equal(exchanges(), 0);
	sim_write_control(sim, 0x04);
	assert_int_equal(exchanges(), 1);
}

PC_TEST(a_comms_link_takes_a_write_only_after_a_read)
{
	pc_open("cart=cd64,adapter=commslink");
	sim_write_isa(sim, ISA_DATA, 'W');
	assert_int_equal(sim_read_isa(sim, ISA_STATUS), 0xfe);
	assert_int_equal(exchanges(), 0);
	sim_read_isa(sim, ISA_DATA + 1);
	assert_int_equal(sim_read_isa(sim, ISA_STATUS + 1), 0xff);
	sim_write_isa(sim, ISA_DATA, 'W');
	assert_int_equal(exchanges(), 1);
	assert_int_equal(sim_read_isa(sim, ISA_STATUS), 0xfe);
	sim_write_isa(sim, ISA_DATA, 'B');
	assert_int_equal(exchanges(), 1);
	assert_int_equal(sim_get_port_state(sim).data, 'B');
	assert_int_equal(sim_get_counters(sim).stray_accesses, 0);
}

PC_TEST(an_access_that_misses_the_adapter_is_counted)
{
	pc_open("cart=saturn,adapter=commslink,base=0x300");
	assert_int_equal(sim_read_isa(sim, 0x302), 0xfe);
	assert_int_equal(sim_read_isa(sim, 0x304), 0xff);
	sim_write_isa(sim, ISA_DATA, 0);
	sim_read_status(sim);
	assert_int_equal(sim_get_counters(sim).stray_accesses, 3);
}

PC_TEST(a_broken_cable_shows_as_each_adapter_would_show_it)
{
	for (enum pc_adapter adapter = 0; adapter < PC_ADAPTERS; adapter++) {
		pc_open_with(adapter, "cart=cd64,d1=high");
		assert_int_equal(pc_swap_number(SYNC, 4), SYNC_ANSWER | 0x02020202);
		pc_faults("d1=ok,cable=off");
		assert_int_equal(pc_swap('W'), adapter == PC_PPA ? 0xff : -1);
		pc_faults("cable=on");
		pc_swap(0);
		assert_int_equal(pc_swap_number(SYNC, 4), SYNC_ANSWER);
	}
}

PC_TEST(a_comms_link_that_is_left_with_bits_set_keeps_a_saturn_from_starting)
{
	pc_open_with(PC_COMMS_LINK, "cart=saturn,state=off");
	sim_write_isa(sim, ISA_DATA, 0x07);
	sim_reset(sim);
	pc_assert_stopped("kept the console from starting");
	sim_power_off(sim);
	sim_write_isa(sim, ISA_DATA, 0);
	sim_reset(sim);
	sim_idle(sim, 2 * SIM_S);
	assert_int_equal(sim_get_state(sim).phase, SIM_PHASE_MENU);
}

PC_TEST(the_fivewire_holds_the_console_in_reset_while_init_is_low)
{
	for (unsigned int wired = 0; wired < 2; wired++) {
		pc_open("cart=datel,state=menu,adapter=%s", wired ? "fivewire" : "ppa");
		sim_write_control(sim, 0x00);
		sim_idle(sim, 10 * SIM_S);
		assert_int_equal(sim_get_state(sim).phase,
				 wired ? SIM_PHASE_RESET : SIM_PHASE_MENU);
		sim_write_control(sim, 0x04);
		sim_idle(sim, 2 * SIM_S);
		assert_int_equal(sim_get_state(sim).phase,
				 wired ? SIM_PHASE_INTRO : SIM_PHASE_MENU);
		assert_int_equal(sim_get_counters(sim).reboots, wired);
	}
}

PC_TEST(the_fivewires_reset_goes_with_the_cable)
{
	pc_open("adapter=fivewire");
	sim_write_control(sim, 0x08);
	sim_unplug(sim, 0);
	sim_idle(sim, 2 * SIM_S);
	assert_int_equal(sim_get_state(sim).phase, SIM_PHASE_INTRO);
	pc_faults("cable=on");
	sim_idle(sim, 2 * SIM_S);
	assert_int_equal(sim_get_state(sim).phase, SIM_PHASE_RESET);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(a_ppa_is_busy_until_the_cart_has_answered),
		PC_RUN(a_ppas_answer_needs_the_port_set_to_input_and_autofeed),
		PC_RUN(a_ppa_takes_its_byte_as_the_strobe_ends_and_only_with_init_high),
		PC_RUN(a_comms_link_takes_a_write_only_after_a_read),
		PC_RUN(an_access_that_misses_the_adapter_is_counted),
		PC_RUN(a_broken_cable_shows_as_each_adapter_would_show_it),
		PC_RUN(a_comms_link_that_is_left_with_bits_set_keeps_a_saturn_from_starting),
		PC_RUN(the_fivewire_holds_the_console_in_reset_while_init_is_low),
		PC_RUN(the_fivewires_reset_goes_with_the_cable),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
