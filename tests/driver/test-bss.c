// SPDX-License-Identifier: GPL-2.0-or-later
/* The loader's own clearing of a bss, which goes by words where it can. */
#include "tests/support/scene.h"

#include <string.h>

#define BRANCH_TO_SELF 0x1000ffff
#define ADDRESS	       0x80100000
#define FILLER	       0xa5
#define ROOM	       32

TEST(a_bss_of_any_length_and_alignment_is_cleared_and_nothing_beside_it)
{
	const uint32_t code[] = { BRANCH_TO_SELF, 0, 0 };
	uint8_t expected[ROOM];
	struct scene s;

	for (uint32_t len = 8; len < sizeof(code); len++) {
		for (uint32_t bss = 1; bss <= 9; bss++) {
			scene_open(&s, "state=game");
			memset(expected, FILLER, ROOM);
			sim_write_ram(s.rig.sim, ADDRESS, expected, ROOM);
			memcpy(expected, code, len);
			memset(expected + len, 0, bss);

			s.client.method = XPLORER_METHOD_STOCK;
			assert_done(&s.rig, client_run(&s.client, ADDRESS, (const uint8_t *)code,
						       len, bss, ADDRESS));
			assert_memory_equal(sim_ram(s.rig.sim) + ADDRESS % SIM_RAM_SIZE, expected,
					    ROOM);
			scene_close(&s);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			a_bss_of_any_length_and_alignment_is_cleared_and_nothing_beside_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
