// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The public lists. $XPLORER_REAL_CHTDB names a checkout of duckstation/chtdb, and
 * $XPLORER_REAL_CHEATS one of libretro/libretro-database.
 */
#include "tests/cheats/game.h"

#include "formats/cheat/list/write.h"
#include "tests/cheats/promises.h"
#include "tests/cheats/reference.h"

#include <glob.h>

#define SAMPLE 500

static const struct source {
	const char *variable, *pattern;
	size_t least_cheats;
} chtdb = { "XPLORER_REAL_CHTDB", "*/*.cht", 55000 },
  playstation = { "XPLORER_REAL_CHEATS", "cht/Sony - PlayStation/*", 22000 },
  saturn = { "XPLORER_REAL_CHEATS", "cht/Sega - Saturn/*", 1000 };

static const char *path;
static size_t cheat_count, good_count;

static struct cheat_list read_list(void)
{
	static uint8_t file[4 << 20];
	const struct cheat_hints hints = { .saturn = strstr(path, "Sega - Saturn/") };
	FILE *stream = fopen(path, "re");
	struct format_error error;
	struct cheat_list list;
	size_t len;

	expect(stream, "cannot read %s", path);
	len = fread(file, 1, sizeof(file), stream);
	expect(feof(stream), "%s is too large", path);
	fclose(stream);

	/* Some games have a file and no cheat. */
	if (cheat_list_parse(file, len, &hints, &list, &error))
		expect(strstr(error.what, "no cheat codes"), "%s: %s", path, error.what);
	return list;
}

static void need(const struct source *source)
{
	if (getenv(source->variable))
		return;

	print_message("# figure: left out: %zu real cheats, which need %s\n", source->least_cheats,
		      source->variable);
	skip();
}

static void for_each_list(const struct source *source, void (*check)(struct cheat_list *list))
{
	char pattern[4096];
	glob_t found;

	snprintf(pattern, sizeof(pattern), "%s/%s", getenv(source->variable), source->pattern);
	expect(!glob(pattern, 0, NULL, &found), "nothing matches %s", pattern);

	cheat_count = good_count = 0;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		struct cheat_list list;

		path = found.gl_pathv[i];
		list = read_list();
		cheat_count += list.count;
		check(&list);
		cheat_list_free(&list);
	}
	globfree(&found);
	expect(cheat_count >= source->least_cheats, "%s has %zu cheats", pattern, cheat_count);
}

static void count_understood(struct cheat_list *list)
{
	for (size_t i = 0; i < list->count; i++) {
		struct format_error error;
		struct codes codes;

		if (!cheat_decode(&list->at[i], &codes, &error)) {
			good_count++;
			codes_free(&codes);
		}
	}
}

TEST(of_all_public_cheats_995_in_1000_are_understood)
{
	const struct source *const sources[] = { &chtdb, &playstation, &saturn };
	size_t all = 0, understood = 0;

	need(&chtdb);
	need(&playstation);
	for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
		for_each_list(sources[i], count_understood);
		print_message("# figure: %s: %zu of %zu understood\n", sources[i]->pattern,
			      good_count, cheat_count);
		all += cheat_count;
		understood += good_count;
	}
	assert_true(1000 * understood >= 995 * all);
}

static void expect_console(const struct cheat_list *list, bool is_saturn)
{
	for (size_t i = 0; i < list->count; i++) {
		struct format_error error;
		struct codes codes;

		if (cheat_decode(&list->at[i], &codes, &error))
			continue;
		expect((codes.family == FAMILY_SATURN) == is_saturn, "%s: \"%s\" is read as %s",
		       path, list->at[i].name, family_name(codes.family));
		codes_free(&codes);
	}
}

static void expect_saturn(struct cheat_list *list)
{
	expect_console(list, true);
}

static void expect_playstation(struct cheat_list *list)
{
	expect_console(list, false);
}

TEST(no_list_is_read_as_the_other_consoles)
{
	need(&saturn);
	for_each_list(&saturn, expect_saturn);
	for_each_list(&playstation, expect_playstation);
}

static void write_and_read(struct cheat_list *list)
{
	for (enum family family = FAMILY_ANY; family < FAMILY_COUNT; family++)
		expect(list_reads_back(list, family), "%s changes in %s", path,
		       family_name(family));
}

TEST(every_list_reads_back_the_same_decrypted_and_in_each_family)
{
	need(&chtdb);
	need(&playstation);
	for_each_list(&chtdb, write_and_read);
	for_each_list(&playstation, write_and_read);
	for_each_list(&saturn, write_and_read);
}

static struct reference wanted;
static unsigned int seed = 1;
static size_t runnable_count, sampled_count;

static void compare_ram(const struct cheat *cheat)
{
	static uint8_t got[REFERENCE_RAM];

	sim_read_ram(rig.sim, PSX_RAM, got, sizeof(got));
	if (!memcmp(got, wanted.ram, sizeof(got)))
		return;

	for (uint32_t at = 0; at < sizeof(got); at++)
		expect(got[at] == wanted.ram[at], "%s: \"%s\" leaves %02X at %06Xh, not %02X", path,
		       cheat->name, got[at], at, wanted.ram[at]);
}

/*
 * The game is frozen throughout, so its RAM can be the test's. The kernel's cannot, since the cart
 * runs there: a cheat that changes it is passed over.
 */
static void run_on_console(const struct cheat *cheat, const char *rows)
{
	struct message on = { MESSAGE_CHEAT_ON, .word = { [CHEAT_ON_FAMILY] = FAMILY_DUCKSTATION,
							  [CHEAT_ON_FLAGS] = XPLORER_CHEAT_ONCE } };
	static uint8_t kernel[PSX_KERNEL_RAM_SIZE];
	static char texts[MESSAGE_MAX_BYTES];
	uint32_t registers[CHEAT_REGISTERS];

	reference_prime(&wanted, rows, &seed);
	sim_read_ram(rig.sim, PSX_RAM, kernel, sizeof(kernel));
	memcpy(wanted.ram, kernel, sizeof(kernel));
	sim_write_ram(rig.sim, PSX_RAM, wanted.ram, sizeof(wanted.ram));
	memcpy(registers, wanted.registers, sizeof(registers));

	expect(reference_run(&wanted, rows), "%s: \"%s\" has no reference", path, cheat->name);
	if (memcmp(wanted.ram, kernel, sizeof(kernel)) != 0) {
		memcpy(wanted.registers, registers, sizeof(registers));
		return;
	}

	message_set_texts(&on, texts, sizeof(texts), (const char *[]){ "", rows, NULL });
	expect(!client_ask(&client, on), "%s: \"%s\": %s", path, cheat->name, rig.cart->fault.what);
	compare_ram(cheat);
	sampled_count++;
}

static bool has_type_beyond_writes(const struct codes *codes)
{
	for (uint32_t i = 0; i < codes->count; i++)
		if (codes->at[i].kind != CODE_WRITE)
			return true;
	return false;
}

/* Most cheats are plain writes, so those get a smaller share of the sample than of the lists. */
static void run_sample(struct cheat_list *list)
{
	for (struct cheat *cheat = list->at; cheat < list->at + list->count; cheat++) {
		const uint32_t value = MAX(cheat->min, 1);
		struct format_error error;
		struct codes codes;

		if (rows_have_blanks(&cheat->rows))
			rows_fill(&cheat->rows, &value, 1, &error);
		if (cheat_decode(cheat, &codes, &error))
			continue;

		if (!codes_check_runnable(&codes, &error)) {
			runnable_count++;
			if (rand_r(&seed) % (has_type_beyond_writes(&codes) ? 12 : 400) == 0) {
				char *rows = rows_format(&cheat->rows);

				run_on_console(cheat, rows);
				free(rows);
			}
		}
		codes_free(&codes);
	}
}

TEST(a_sample_of_duckstations_cheats_leaves_the_ram_that_its_document_gives)
{
	static uint8_t game[REFERENCE_RAM];

	need(&chtdb);
	for (size_t i = 0; i < sizeof(wanted.ram); i++)
		wanted.ram[i] = rand_r(&seed);

	open_game("4.52");
	assert_done(&rig, ask(MESSAGE_FREEZE, 0));
	sim_read_ram(rig.sim, PSX_RAM, game, sizeof(game));
	for_each_list(&chtdb, run_sample);
	sim_write_ram(rig.sim, PSX_RAM, game, sizeof(game));
	close_game();
	print_message("# figure: %zu of the %zu that can run agree\n", sampled_count,
		      runnable_count);
	assert_true(sampled_count >= SAMPLE);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(of_all_public_cheats_995_in_1000_are_understood),
		cmocka_unit_test(no_list_is_read_as_the_other_consoles),
		cmocka_unit_test(every_list_reads_back_the_same_decrypted_and_in_each_family),
		cmocka_unit_test(
			a_sample_of_duckstations_cheats_leaves_the_ram_that_its_document_gives),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
