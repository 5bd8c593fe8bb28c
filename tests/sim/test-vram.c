// SPDX-License-Identifier: GPL-2.0-or-later
/* The firmware's VRAM commands, and the GPU's status. */
#include <string.h>

#include "tests/sim/code.h"

#define TILE 32

#define WANTS_DMA  0x02000000u
#define IDLE	   0x04000000u
#define HAS_DATA   0x08000000u
#define TAKES_DATA 0x10000000u
#define READY_BITS (IDLE | HAS_DATA | TAKES_DATA)
#define MODE_BITS  0x00ff0000u

static uint8_t sent[TILE * TILE * 2], received[sizeof(sent)];

static void put_tile(uint8_t column, uint8_t row)
{
	pc_random(sent, sizeof(sent), column);
	assert_true(pc_command(0x15) && pc_tx(column) && pc_tx(row));
	assert_true(pc_tx_bytes(sent, sizeof(sent)));
}

static void get_tile(uint32_t x, uint32_t y)
{
	assert_true(pc_begin(0x13, x, y) && pc_rx_bytes(received, sizeof(received)));
}

static void fill(uint32_t x, uint32_t y, uint32_t width, uint32_t height, uint32_t colour)
{
	assert_true(pc_begin(0x12, x, y) && pc_tx32(width) && pc_tx32(height) && pc_tx32(colour));
}

PC_TEST(a_tile_is_put_by_tiles_and_got_by_pixels)
{
	for (int game = 0; game < 2; game++) {
		pc_open("state=%s", game ? "game" : "menu");
		put_tile(31, 2);
		assert_int_equal(sim_vram_pixel(sim, 31 * TILE + 1, 2 * TILE + 1),
				 sent[66] | sent[67] << 8);
		get_tile(31 * TILE, 2 * TILE);
		assert_memory_equal(received, sent, sizeof(sent));
	}
}

PC_TEST(a_tile_wraps_at_the_edges)
{
	const uint16_t pixels[] = { 0x1122, 0x3344 };

	pc_open("state=menu");
	sim_write_vram(sim, 1023, 511, 2, 1, pixels);
	get_tile(1023, 511);
	assert_memory_equal(received, "\x22\x11\x44\x33\0", 6);
}

PC_TEST(a_tile_obeys_the_mask_that_a_game_has_set)
{
	const uint16_t masked = 0x8001;

	pc_open("state=game");
	sim_write_vram(sim, 0, 0, 1, 1, &masked);
	sim_write_gp0(sim, 0xe6000002);
	put_tile(0, 0);
	assert_int_equal(sim_vram_pixel(sim, 0, 0), masked);
	assert_int_equal(sim_vram_pixel(sim, 1, 0), sent[2] | sent[3] << 8);
}

PC_TEST(noise_hits_tiles_both_ways)
{
	pc_open("noise=0.01");
	get_tile(0, 0);
	memset(sent, 0, sizeof(sent));
	assert_memory_not_equal(received, sent, sizeof(sent));
	put_tile(0, 0);
	pc_faults("noise=0");
	get_tile(0, 0);
	assert_memory_not_equal(received, sent, sizeof(sent));
}

PC_TEST(a_fill_has_the_gpus_rounding)
{
	pc_open("state=menu");
	fill(20, 3, 1, 2, 0xf80000);
	assert_int_equal(sim_vram_pixel(sim, 16, 3), 0x7c00);
	assert_int_equal(sim_vram_pixel(sim, 31, 4), 0x7c00);
	assert_int_equal(sim_vram_pixel(sim, 32, 4), 0);
	fill(0, 0, 1024, 1, 0xffffff);
	assert_int_equal(sim_vram_pixel(sim, 0, 0), 0);
}

PC_TEST(the_status_shows_the_display_of_the_spec)
{
	static const struct {
		const char *spec;
		uint32_t bits;
	} cases[] = {
		{ "", 0x020000 },
		{ "display=368x240", 0x010000 },
		{ "display=640x512", 0x5e0000 },
		{ "state=game,display=256x240,depth=24", 0x200000 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		pc_open("%s", cases[i].spec);
		assert_int_equal(sim_read_gpustat(sim) & MODE_BITS, cases[i].bits);
	}
}

PC_TEST(the_ready_bits_follow_a_transfer)
{
	pc_open("state=game");
	assert_int_equal(sim_read_gpustat(sim) & READY_BITS, IDLE | TAKES_DATA);
	sim_write_gp0(sim, 0xc0000000);
	assert_int_equal(sim_read_gpustat(sim) & READY_BITS, TAKES_DATA);
	sim_write_gp0(sim, 0);
	sim_write_gp0(sim, 0x00010002);
	assert_int_equal(sim_read_gpustat(sim) & READY_BITS, 0);
	sim_idle(sim, FRAME_NS);
	assert_int_equal(sim_read_gpustat(sim) & READY_BITS, HAS_DATA);
	sim_write_gp1(sim, 0x01000000);
	assert_int_equal(sim_read_gpustat(sim) & READY_BITS, IDLE | TAKES_DATA);
}

PC_TEST(the_gpu_tells_its_drawing_area)
{
	pc_open("state=game");
	sim_write_gp0(sim, 0xe3000000 | 256 << 10 | 320);
	CALL(STORE(0x1f801814, 0x10000003), IMM(LW, V0, T0, -4), HALT);
	assert_int_equal(reg(V0), 256 << 10 | 320);
}

PC_TEST(vram_and_scratchpad_outlast_a_reset_but_not_a_power_cut)
{
	for (int cut = 0; cut < 2; cut++) {
		pc_open("state=menu");
		sim_write_vram(sim, 5, 6, 1, 1, &(uint16_t){ 0x1234 });
		assert_int_equal(pc_write(0x53, 0x1f800000, "x", 1), PC_OK);
		if (cut)
			sim_power_off(sim);
		sim_reset(sim);
		sim_idle(sim, 6 * SIM_S);
		assert_int_equal(sim_vram_pixel(sim, 5, 6), cut ? 0 : 0x1234);
		assert_int_equal(pc_read(0x1f800000, received, 1), PC_OK);
		assert_int_equal(received[0], cut ? 0 : 'x');
	}
}

PC_TEST(the_dma_request_follows_the_ready_bit_of_its_direction)
{
	pc_open("state=menu");
	sim_write_gp1(sim, 0x04000002);
	assert_int_equal(sim_read_gpustat(sim) & (WANTS_DMA | TAKES_DATA), WANTS_DMA | TAKES_DATA);
	sim_write_gp0(sim, 0xc0000000);
	sim_write_gp0(sim, 0);
	sim_write_gp0(sim, 0x00010002);
	assert_int_equal(sim_read_gpustat(sim) & (WANTS_DMA | TAKES_DATA), 0);
	sim_write_gp1(sim, 0x04000003);
	sim_idle(sim, FRAME_NS);
	assert_int_equal(sim_read_gpustat(sim) & (WANTS_DMA | HAS_DATA), WANTS_DMA | HAS_DATA);
}

PC_TEST(register_7_is_the_version_8_is_zero_and_9_leaves_the_latch_alone)
{
	static const struct {
		uint32_t number, value;
	} cases[] = { { 7, 2 }, { 8, 0 }, { 9, 2 } };

	for (size_t i = 0; i < COUNT(cases); i++) {
		pc_open("state=menu");
		sim_write_gp1(sim, 0x10000007);
		sim_write_gp1(sim, 0x10000000 | cases[i].number);
		CALL(LI(T0, 0x1f801810), IMM(LW, V0, T0, 0), HALT);
		assert_int_equal(reg(V0), cases[i].value);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(a_tile_is_put_by_tiles_and_got_by_pixels),
		PC_RUN(a_tile_wraps_at_the_edges),
		PC_RUN(a_tile_obeys_the_mask_that_a_game_has_set),
		PC_RUN(noise_hits_tiles_both_ways),
		PC_RUN(a_fill_has_the_gpus_rounding),
		PC_RUN(the_status_shows_the_display_of_the_spec),
		PC_RUN(the_ready_bits_follow_a_transfer),
		PC_RUN(the_gpu_tells_its_drawing_area),
		PC_RUN(vram_and_scratchpad_outlast_a_reset_but_not_a_power_cut),
		PC_RUN(the_dma_request_follows_the_ready_bit_of_its_direction),
		PC_RUN(register_7_is_the_version_8_is_zero_and_9_leaves_the_latch_alone),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
