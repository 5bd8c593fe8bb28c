// SPDX-License-Identifier: GPL-2.0-or-later
/* Rectangles of video memory, by the firmware's commands and by our routine. */
#include "tests/support/scene.h"

#define WIDTH  XPLORER_VRAM_WIDTH
#define HEIGHT XPLORER_VRAM_HEIGHT

static uint16_t model[HEIGHT][WIDTH], pixels[32768];

static void open_with_picture(struct scene *s, const char *console)
{
	scene_open(s, "%s", console);
	s->client.method = XPLORER_METHOD_AUTO;
	fill_random(model, sizeof(model), 1);
	sim_write_vram(s->rig.sim, 0, 0, WIDTH, HEIGHT, &model[0][0]);
}

static int ask(struct scene *s, uint16_t type, struct xplorer_rect r, size_t len)
{
	return client_ask(
		&s->client,
		(struct message){
			type, { r.x, r.y, r.width, r.height, 0, s->client.method }, pixels, len });
}

static void check_vram(struct scene *s)
{
	for (unsigned int y = 0; y < HEIGHT; y++)
		for (unsigned int x = 0; x < WIDTH; x++)
			expect(sim_vram_pixel(s->rig.sim, x, y) == model[y][x], "%s: pixel %u,%u",
			       s->rig.spec, x, y);
}

static void round_trip(struct scene *s, struct xplorer_rect r)
{
	const size_t row = r.width * sizeof(*pixels);

	assert_done(&s->rig, ask(s, MESSAGE_VRAM_READ, r, 0));
	for (size_t y = 0; y < r.height; y++)
		assert_memory_equal(client_reply(&s->client) + y * row, &model[r.y + y][r.x], row);

	fill_random(pixels, row * r.height, r.x + 2);
	assert_done(&s->rig, ask(s, MESSAGE_VRAM_WRITE, r, row * r.height));
	for (size_t y = 0; y < r.height; y++)
		memcpy(&model[r.y + y][r.x], pixels + y * r.width, row);
}

static void fill(struct scene *s, struct xplorer_rect r, uint16_t pixel)
{
	pixels[0] = pixel;
	assert_done(&s->rig, ask(s, MESSAGE_VRAM_FILL, r, sizeof(pixel)));
	for (size_t i = 0; i < (size_t)r.width * r.height; i++)
		model[r.y + i / r.width][r.x + i % r.width] = pixel;
}

TEST(a_rectangle_moves_just_its_own_pixels_on_every_console)
{
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(every_console); i++) {
		open_with_picture(&s, every_console[i]);
		round_trip(&s, (struct xplorer_rect){ 1023, 511, 1, 1 });
		round_trip(&s, (struct xplorer_rect){ 29, 31, 39, 35 });
		round_trip(&s, (struct xplorer_rect){ 0, 100, 1024, 2 });
		fill(&s, (struct xplorer_rect){ 301, 7, 35, 3 }, 0x9234);
		fill(&s, (struct xplorer_rect){ 400, 200, 48, 40 }, 0x5a5a);
		fill(&s, (struct xplorer_rect){ 512, 0, 32, 32 }, 0xffff);
		check_vram(&s);
		scene_check(&s);

		/* Only 4.x does without the routine. */
		assert_int_equal(!sim_get_counters(s.rig.sim).calls, i >= 4);
		assert_true(i % 2 == 0 || rig_game_runs(&s.rig));
		scene_close(&s);
	}
}

TEST(the_routine_fills_all_of_video_memory)
{
	struct scene s;

	open_with_picture(&s, "fw=2.005");
	fill(&s, (struct xplorer_rect){ 0, 0, WIDTH, HEIGHT }, 0x801f);
	check_vram(&s);
	scene_close(&s);
}

TEST(the_routine_overrides_a_game_s_mask_setting_and_puts_it_back)
{
	struct scene s;

	open_with_picture(&s, "fw=1.091,state=game");
	sim_write_gp0(s.rig.sim, 0xe6000003);
	round_trip(&s, (struct xplorer_rect){ 10, 10, 20, 20 });
	check_vram(&s);
	assert_int_equal(sim_read_gpustat(s.rig.sim) >> 11 & 3, 3);
	scene_close(&s);
}

TEST(the_routine_leaves_a_half_given_gpu_command_alone)
{
	struct scene s;

	open_with_picture(&s, "fw=1.091,state=game");
	sim_write_gp0(s.rig.sim, 0xa0000000);
	assert_int_equal(ask(&s, MESSAGE_VRAM_FILL, (struct xplorer_rect){ 0, 0, 8, 8 }, 2),
			 XPLORER_ERR_BUSY);
	check_vram(&s);
	scene_check(&s);
	scene_close(&s);
}

TEST(pixels_stay_right_through_noise)
{
	struct scene s;

	for (size_t i = 0; i < 2; i++) {
		open_with_picture(&s, i ? "fw=4.52,noise=0.0001" : "fw=1.091,noise=0.0002");
		round_trip(&s, (struct xplorer_rect){ 5, 5, 160, 100 });
		assert_true(sim_get_counters(s.rig.sim).damaged_bytes > 5);
		check_vram(&s);
		scene_close(&s);
	}
}

TEST(the_cart_comes_back_from_a_cut_within_a_tile)
{
	struct scene s;

	for (uint64_t at = 1000; at < 26000; at += 2501) {
		open_with_picture(&s, "fw=4.52");
		sim_unplug(s.rig.sim, at);
		assert_int_not_equal(
			ask(&s, MESSAGE_VRAM_WRITE, (struct xplorer_rect){ 0, 0, 32, 32 }, 2048),
			0);
		sim_replug(s.rig.sim, 0);
		assert_done(&s.rig, rig_info(&s.rig));
		scene_check(&s);
		scene_close(&s);
	}
}

TEST(a_request_outside_video_memory_touches_nothing)
{
	struct scene s;

	open_with_picture(&s, "fw=4.52");
	assert_int_equal(ask(&s, MESSAGE_VRAM_READ, (struct xplorer_rect){ 1000, 0, 25, 1 }, 0),
			 XPLORER_ERR_RANGE);
	assert_int_equal(ask(&s, MESSAGE_VRAM_READ, (struct xplorer_rect){ 0, 0, 0, 1 }, 0),
			 XPLORER_ERR_RANGE);
	assert_int_equal(ask(&s, MESSAGE_VRAM_READ, (struct xplorer_rect){ 0, 0, 1024, 33 }, 0),
			 XPLORER_ERR_LIMIT);
	assert_int_equal(ask(&s, MESSAGE_VRAM_WRITE, (struct xplorer_rect){ 0, 0, 2, 2 }, 6),
			 XPLORER_ERR_LIMIT);
	assert_int_equal(sim_get_counters(s.rig.sim).commands, 0);
	scene_close(&s);
}

TEST(a_fill_is_right_though_the_firmware_takes_its_value_for_a_pixel)
{
	struct scene s;

	open_with_picture(&s, "state=menu,fill=pixel");
	fill(&s, (struct xplorer_rect){ 16, 5, 48, 40 }, 0x1234);
	check_vram(&s);
	scene_close(&s);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_fill_is_right_though_the_firmware_takes_its_value_for_a_pixel),
		cmocka_unit_test(a_rectangle_moves_just_its_own_pixels_on_every_console),
		cmocka_unit_test(the_routine_fills_all_of_video_memory),
		cmocka_unit_test(the_routine_overrides_a_game_s_mask_setting_and_puts_it_back),
		cmocka_unit_test(the_routine_leaves_a_half_given_gpu_command_alone),
		cmocka_unit_test(pixels_stay_right_through_noise),
		cmocka_unit_test(the_cart_comes_back_from_a_cut_within_a_tile),
		cmocka_unit_test(a_request_outside_video_memory_touches_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
