// SPDX-License-Identifier: GPL-2.0-or-later
/* Plans between cards whose lists of worn sectors differ. */
#include "formats/card/frame.h"
#include "formats/card/write-plan.h"
#include "tests/formats/cards.h"

#define WORN (CARD_BLOCK_SECTORS + 1)

/* Its frames and its own sectors stay as they are, and yet it reads differently. */
TEST(a_save_whose_sector_moves_to_a_spare_is_never_listed_half_new)
{
	static struct card from, to, card;
	static struct card_plan plan;
	static struct save old, new;

	old = *made_up_save("ONE", 1, 1);
	card_init(&from);
	assert_int_equal(card_put(&from, &old, 0), 0);

	to = from;
	new = old;
	for (unsigned int i = 0; i < 2; i++) {
		fill_random(to.sectors[FRAME_FIRST_SPARE + i], CARD_SECTOR_SIZE, 7 + i);
		fill_random(new.data + (1 + i) * CARD_SECTOR_SIZE, CARD_SECTOR_SIZE, 7 + i);
		edit_frame(&to, FRAME_FIRST_WORN + i, 0, 4, WORN + i);
	}

	card = from;
	card_plan(&from, &to, &plan);
	for (unsigned int cut = 0; cut < plan.count; cut++) {
		memcpy(card.sectors[plan.sectors[cut]], plan.data[cut], CARD_SECTOR_SIZE);
		expect(!card_find(listing_of(&card), "ONE") || card_holds(&card, &old) ||
			       card_holds(&card, &new),
		       "cut %u: the save is a mixture", cut);
	}
	assert_true(card_holds(&card, &new));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_save_whose_sector_moves_to_a_spare_is_never_listed_half_new),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
