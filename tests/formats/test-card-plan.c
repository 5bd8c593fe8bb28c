// SPDX-License-Identifier: GPL-2.0-or-later
#include "formats/card/write-plan.h"
#include "tests/formats/cards.h"

static struct card from, to, card;
static struct card_plan plan;

static bool lies_in(const struct card *other, const struct card_entry *entry)
{
	const struct card_entry *there = card_find(listing_of(other), entry->name);

	if (!there || memcmp(there->chain, entry->chain, sizeof(entry->chain)) != 0)
		return false;
	for (unsigned int i = 0; i < entry->blocks; i++)
		if (memcmp(other->sectors[entry->chain[i] * CARD_BLOCK_SECTORS],
			   card.sectors[entry->chain[i] * CARD_BLOCK_SECTORS],
			   CARD_BLOCK_SIZE) != 0)
			return false;

	return true;
}

/* Returns how many saves of the card lie the same in both the old and the new one. */
static unsigned int check_saves(unsigned int cut)
{
	struct card_listing listing;
	unsigned int in_both = 0;

	card_list(&card, &listing);
	for (unsigned int i = 0; i < listing.count; i++) {
		const struct card_entry *entry = &listing.entries[i];
		bool is_old, is_new;

		if (entry->is_deleted || entry->health)
			continue;
		is_old = lies_in(&from, entry);
		is_new = lies_in(&to, entry);
		expect(is_old || is_new, "cut %u: a save has data that is not its own", cut);
		if (is_old && is_new)
			in_both++;
	}

	return in_both;
}

/* At each cut, the sector that is being written is noise. Returns the number of cuts. */
static unsigned int cut_everywhere(void)
{
	unsigned int others;

	card = from;
	others = check_saves(0);
	card_plan(&from, &to, &plan);
	for (unsigned int cut = 0; cut < plan.count; cut++) {
		uint8_t *sector = card.sectors[plan.sectors[cut]];

		assert_memory_not_equal(sector, plan.data[cut], CARD_SECTOR_SIZE);
		fill_random(sector, CARD_SECTOR_SIZE, cut);
		assert_int_equal(check_saves(cut), others);
		memcpy(sector, plan.data[cut], CARD_SECTOR_SIZE);
		assert_int_equal(check_saves(cut), others);
		assert_null(card_damage(listing_of(&card)));
	}
	assert_memory_equal(&card, &to, sizeof(card));

	return plan.count;
}

static const struct card_entry *a_live_save(const struct card *of)
{
	const struct card_entry *entry = listing_of(of)->entries;

	while (entry->is_deleted)
		entry++;

	return entry_of(of, entry->name);
}

TEST(a_put_writes_its_data_first_and_may_be_cut_anywhere)
{
	unsigned int cuts = 0;

	for (uint32_t seed = 1; seed <= 12; seed++) {
		const struct save *save;

		made_up_card(&from, seed);
		card_delete(&from, a_live_save(&from));
		save = made_up_save("NEW", listing_of(&from)->free_blocks, seed);
		to = from;
		assert_int_equal(card_put(&to, save, 0), 0);
		cuts += cut_everywhere();

		for (unsigned int i = 0; i < plan.count; i++)
			assert_int_equal(plan.sectors[i] >= 64, i < save->blocks * 64);
		assert_int_equal(plan.sectors[plan.count - 1], entry_of(&to, "NEW")->chain[0]);
	}
	figure("%u cuts of 12 puts left the other saves whole", cuts);
}

TEST(a_deletion_and_a_replacement_may_be_cut_anywhere)
{
	for (uint32_t seed = 1; seed <= 8; seed++) {
		struct card_entry old;

		made_up_card(&from, seed);
		to = from;
		old = *a_live_save(&to);
		card_delete(&to, &old);
		assert_int_equal(cut_everywhere(), old.blocks);
		assert_int_equal(
			card_put(&to, made_up_save(old.name, old.blocks, 99), old.block_set), 0);
		cut_everywhere();
	}
}

TEST(a_replaced_save_stays_until_the_new_data_is_there)
{
	card_init(&from);
	card_put(&from, made_up_save("SAME", 2, 1), 0);
	to = from;
	card_delete(&to, entry_of(&to, "SAME"));
	card_put(&to, made_up_save("SAME", 2, 2), 1u << 1 | 1u << 2);
	assert_int_equal(cut_everywhere(), 128 + 4);
	assert_memory_equal(plan.sectors + 128, ((uint16_t[]){ 1, 2, 4, 3 }), 8);
}

TEST(a_restore_and_a_format_may_be_cut_anywhere)
{
	for (uint32_t seed = 1; seed <= 3; seed++) {
		made_up_card(&from, seed);
		made_up_card(&to, seed + 100);
		assert_true(cut_everywhere() > 500);
		to = from;
		assert_int_equal(cut_everywhere(), 0);
		card_format(&to);
		assert_in_range(cut_everywhere(), 1, 15);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_put_writes_its_data_first_and_may_be_cut_anywhere),
		cmocka_unit_test(a_deletion_and_a_replacement_may_be_cut_anywhere),
		cmocka_unit_test(a_replaced_save_stays_until_the_new_data_is_there),
		cmocka_unit_test(a_restore_and_a_format_may_be_cut_anywhere),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
