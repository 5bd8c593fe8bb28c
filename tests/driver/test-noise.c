// SPDX-License-Identifier: GPL-2.0-or-later
/* Default reads and writes of many sizes over a noisy cable, on every cart and firmware. */
#include "tests/support/turns.h"

#define MAX_LEN KIB(100)

#define SAMPLE_ROUNDS 16
#define ALL_ROUNDS    336

/* The RAM around a transfer differs from address to address, or a damaged address would hide. */
#define FIELD_SIZE KIB(256)

static const struct console {
	const char *spec;
	uint32_t field;
	bool is_playstation;
	/* A Datel's boot handler takes the helper whole or not at all, once for each reset. */
	bool boots_without_noise;
} consoles[] = {
	{ "fw=1.091,state=menu", FREE_RAM, .is_playstation = true },
	{ "fw=1.091,state=game", FREE_RAM, .is_playstation = true },
	{ "fw=2.005,state=menu", FREE_RAM, .is_playstation = true },
	{ "fw=2.005,state=game", FREE_RAM, .is_playstation = true },
	{ "fw=4.52,state=menu", FREE_RAM, .is_playstation = true },
	{ "fw=4.52,state=game", FREE_RAM, .is_playstation = true },
	{ "fw=caetla,state=menu", FREE_RAM, .is_playstation = true },
	{ "fw=caetla,state=game", FREE_RAM, .is_playstation = true },
	{ "fw=n00brom", FREE_RAM, .is_playstation = true },
	{ "cart=datel", FREE_RAM, true, true },
	{ "cart=par3,adapter=commslink", FREE_RAM, true, true },
	{ "cart=saturn,state=menu", 0x06080000, .is_playstation = false },
	{ "cart=saturn,state=game,adapter=commslink", 0x06080000, .is_playstation = false },
	{ "cart=cd64", 0x80100000, .is_playstation = false },
	{ "cart=cd64,adapter=commslink", 0xb4000000, .is_playstation = false },
};

static const double noises[] = { 0.0001, 0.0003, 0.001, 0.003 };
#define MILD_NOISE 0.001

struct sweep_result {
	unsigned int transfers, failures;
	unsigned int mild_transfers, mild_failures; /* of those, at a noise of 0.001 or less */
	unsigned int wrong;			    /* succeeded, with wrong bytes */
	/* Writes that succeeded and also changed other RAM, with a warning and without. */
	unsigned int strays_reported, strays_unreported;
};

struct trial {
	const struct console *console;
	double noise;
	uint32_t seed, offset, len;
	bool writes;
};

static uint8_t expected[FIELD_SIZE], actual[FIELD_SIZE], bytes[MAX_LEN];

/* Every order of magnitude is as likely as the next. */
static uint32_t pick_length(uint32_t *seed)
{
	const uint32_t power = 2U << next_random(seed) % 17;
	const uint32_t most = MIN(power, MAX_LEN);

	return most - next_random(seed) % (most / 2 + 1);
}

static void put_field(struct rig *rig, const struct console *console)
{
	if (console->is_playstation)
		sim_write_ram(rig->sim, console->field, expected, FIELD_SIZE);
	else
		assert_true(sim_write_memory(rig->sim, console->field, expected, FIELD_SIZE));
}

static void get_field(struct rig *rig, const struct console *console)
{
	if (console->is_playstation)
		sim_read_ram(rig->sim, console->field, actual, FIELD_SIZE);
	else
		assert_true(sim_read_memory(rig->sim, console->field, actual, FIELD_SIZE));
}

static void tell(const struct rig *rig, const struct trial *trial, const char *what)
{
	print_message("%s at %g: %s of %u bytes: %s\n", rig->spec, trial->noise,
		      trial->writes ? "write" : "read", trial->len, what);
}

static void judge_success(struct rig *rig, const struct trial *trial, struct sweep_result *result)
{
	get_field(rig, trial->console);
	if (memcmp(actual + trial->offset, bytes, trial->len) != 0) {
		tell(rig, trial, "wrong bytes");
		result->wrong++;
		return;
	}

	memcpy(expected + trial->offset, bytes, trial->len);
	if (!trial->writes || !memcmp(actual, expected, FIELD_SIZE))
		return;
	if (rig->cart->line.damaged_writes) {
		result->strays_reported++;
		return;
	}
	tell(rig, trial, "other RAM has changed");
	result->strays_unreported++;
}

/* The driver is new each time, and so knows nothing of the noise: that is the hardest case. */
static void run_trial(const char *key, const struct trial *trial, struct sweep_result *result)
{
	const uint32_t address = trial->console->field + trial->offset;
	const bool is_mild = trial->noise <= MILD_NOISE;
	struct client client;
	struct rig rig;
	char noise[32];
	int err;

	rig_open(&rig, "%s,seed=%u", trial->console->spec, trial->seed);
	if (trial->console->boots_without_noise)
		assert_done(&rig, rig_info(&rig));
	snprintf(noise, sizeof(noise), "%s=%g", key, trial->noise);
	rig_faults(&rig, noise);
	fill_random(expected, FIELD_SIZE, trial->seed);
	fill_random(bytes, trial->len, ~trial->seed);
	put_field(&rig, trial->console);

	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	if (trial->writes)
		err = client_write(&client, address, bytes, trial->len);
	else
		err = client_read(&client, address, bytes, trial->len);

	result->transfers++;
	result->failures += err != 0;
	result->mild_transfers += is_mild;
	result->mild_failures += is_mild && err;
	if (!err)
		judge_success(&rig, trial, result);
	else if (is_mild && !strcmp(key, "noise"))
		tell(&rig, trial, rig.cart->fault.what);

	client_vanish(&client);
	rig_close(&rig);
}

/* @key is the simulator's, for the noise. Each round is one transfer on each console. */
static struct sweep_result sweep(const char *key)
{
	const unsigned int rounds = getenv("XPLORER_EXHAUSTIVE") ? ALL_ROUNDS : SAMPLE_ROUNDS;
	struct sweep_result result = { 0 };
	uint32_t seed = 1;

	for (unsigned int round = 0; round < rounds; round++) {
		for (size_t i = 0; i < ARRAY_SIZE(consoles); i++) {
			struct trial trial = { &consoles[i], .seed = result.transfers + 1 };

			trial.writes = round % 2;
			trial.noise = noises[round / 2 % ARRAY_SIZE(noises)];
			trial.len = pick_length(&seed);
			trial.offset = next_random(&seed) % (FIELD_SIZE - trial.len);
			run_trial(key, &trial, &result);
		}
	}
	return result;
}

TEST(noise_on_the_data_gives_no_wrong_byte_and_seldom_a_failure)
{
	const struct sweep_result result = sweep("noise");

	figure("noise on the data: %u transfers, %u wrong, %u failed; up to %g, %u of %u failed",
	       result.transfers, result.wrong, result.failures, MILD_NOISE, result.mild_failures,
	       result.mild_transfers);
	assert_int_equal(result.wrong, 0);
	assert_int_equal(result.strays_reported + result.strays_unreported, 0);
	assert_true(result.mild_failures * 100 <= result.mild_transfers);
}

TEST(noise_on_every_byte_gives_no_success_that_was_none)
{
	const struct sweep_result result = sweep("noise_all");

	figure("noise on every byte: %u transfers, %u wrong, %u failed; %u strayed with a warning, %u without",
	       result.transfers, result.wrong, result.failures, result.strays_reported,
	       result.strays_unreported);
	assert_int_equal(result.wrong, 0);
	assert_int_equal(result.strays_unreported, 0);
	assert_true(result.failures < result.transfers / 2);
}

/* The whole sweeps take minutes, so an argument can pick one by a pattern. */
int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(noise_on_the_data_gives_no_wrong_byte_and_seldom_a_failure),
		cmocka_unit_test(noise_on_every_byte_gives_no_success_that_was_none),
	};

	if (argc > 1)
		cmocka_set_test_filter(argv[1]);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
