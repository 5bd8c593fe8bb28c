// SPDX-License-Identifier: GPL-2.0-or-later
/* A halfword or a word reaches an I/O port whole, both ways, or the access is refused. */
#include "tests/support/turns.h"

#define I_MASK	    0x1f801074
#define DMA_ADDRESS 0x1f8010a0
#define GPU_STATUS  0x1f801814
#define SOUND_END   0x1f802000

static const char *const consoles[] = {
	"fw=1.091,state=menu", "fw=1.091,state=game",
	"fw=2.005,state=menu", "fw=2.005,state=game",
	"fw=4.52,state=menu",  "fw=4.52,state=game",
	"fw=n00brom",	       "fw=caetla,state=menu",
	"cart=datel",	       "cart=par3,adapter=commslink",
};

static struct rig rig;
static struct client client;

static void begin(const char *spec, enum xplorer_method method)
{
	rig_open(&rig, "%s", spec);
	client_open(&client, &rig, method);
}

static void end(void)
{
	assert_null(sim_get_state(rig.sim).stopped);
	client_close(&client);
	rig_close(&rig);
}

static void write_and_read(uint32_t address, const void *bytes, uint32_t len, uint32_t kept)
{
	uint8_t seen[8];

	assert_done(&rig, client_write(&client, address, bytes, len));
	assert_done(&rig, client_read(&client, address, seen, len));
	expect(!memcmp(seen, bytes, kept), "%s: %08Xh has other bytes", rig.spec, address);
}

TEST(words_and_halfwords_arrive_whole_on_every_firmware)
{
	for (size_t i = 0; i < ARRAY_SIZE(consoles); i++) {
		uint8_t status[4];

		begin(consoles[i], XPLORER_METHOD_AUTO);
		/* The upper half of I_MASK reads as garbage. */
		write_and_read(I_MASK, "\x0d\x02\x00\x00", 4, 2);
		write_and_read(I_MASK, "\x09\x01", 2, 2);
		write_and_read(DMA_ADDRESS, "\x10\x32\x14\x00\x04\x00\x02\x00", 8, 8);
		write_and_read(SOUND_END - 6, "\x01\x02\x03\x04\x05\x06", 6, 6);

		assert_done(&rig, client_read(&client, GPU_STATUS, status, sizeof(status)));
		assert_int_equal(message_get32(status) & 0xffffff,
				 sim_read_gpustat(rig.sim) & 0xffffff);
		end();
	}
}

TEST(the_game_runs_on_and_has_its_ram_back)
{
	uint8_t before[KIB(8)], after[sizeof(before)];

	begin("state=game", XPLORER_METHOD_AUTO);
	fill_random(before, sizeof(before), 1);
	sim_write_ram(rig.sim, 0x8000c000, before, sizeof(before));
	write_and_read(DMA_ADDRESS, "\x10\x32\x14\x00", 4, 4);

	sim_read_ram(rig.sim, 0x8000c000, after, sizeof(after));
	assert_memory_equal(after, before, sizeof(before));
	assert_true(rig_game_runs(&rig));
	end();
}

static void refuses(const char *spec, enum xplorer_method method, uint32_t address, int error)
{
	uint8_t word[4] = { 0x0d, 0x02 };

	begin(spec, method);
	assert_int_equal(client_write(&client, address, word, sizeof(word)), error);
	assert_int_equal(client_read(&client, address, word, sizeof(word)), error);
	assert_true(rig_game_runs(&rig));
	end();
}

TEST(what_would_be_split_is_refused)
{
	refuses("state=game", XPLORER_METHOD_STOCK, I_MASK, XPLORER_ERR_UNSUPPORTED);
	refuses("state=game", XPLORER_METHOD_AUTO, DMA_ADDRESS + 1, XPLORER_ERR_RANGE);
	refuses("fw=caetla,state=game", XPLORER_METHOD_AUTO, I_MASK, XPLORER_ERR_UNSUPPORTED);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(words_and_halfwords_arrive_whole_on_every_firmware),
		cmocka_unit_test(the_game_runs_on_and_has_its_ram_back),
		cmocka_unit_test(what_would_be_split_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
