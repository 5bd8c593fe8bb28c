// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The hook: a handler in the kernel's first interrupt chain, which serves the link in a game. It
 * runs uncached, so it needs no flush after the firmware has written it, and takes no cache lines
 * from the game.
 */
#include "console/monitor/protocol.h"
#include "console/resident/serve-datel.h"

/* An interrupt serves this many commands, if each follows the last within 0.25 ms. */
#define COMMANDS_IN_A_ROW 8
#define LINGER_ROUNDS	  128

#define found_strobe (*(volatile uint8_t *volatile *)DATEL_HOOK_STROBE)
#define port_at(at)  ((volatile uint8_t *)(at))

uint32_t hook_handle_interrupt(void);

/*
 * An answer lowers the strobe, and so shows where this board has it. A PAR3 has flash where the
 * others have their strobe, and they have an open bus where it has its own.
 */
static void find_strobe(void)
{
	const uint8_t usual = *port_at(DATEL_STROBE);
	const uint8_t par3 = *port_at(DATEL_PAR3_STROBE);

	datel_out = DATEL_STATE_LINK;
	if (usual & ~*port_at(DATEL_STROBE) & 1)
		found_strobe = port_at(DATEL_STROBE);
	else if (par3 == 0xff && *port_at(DATEL_PAR3_STROBE) == 0xfe)
		found_strobe = port_at(DATEL_PAR3_STROBE);
}

static bool await_command(void)
{
	for (uint32_t rounds = LINGER_ROUNDS; rounds; rounds--)
		if (datel_link_is_offered())
			return true;
	return false;
}

/* A freeze outlasts a silent PC. */
static void serve(void)
{
	uint32_t commands_left = COMMANDS_IN_A_ROW;
	enum datel_link_outcome outcome;
	bool frozen = false;

	while (frozen || commands_left) {
		if (!await_command()) {
			commands_left = 0;
			continue;
		}

		outcome = datel_link_serve();
		if (outcome == DATEL_LINK_THAWED)
			return;
		if (outcome == DATEL_LINK_FROZEN)
			frozen = true;
		if (commands_left)
			commands_left--;
	}
}

/* It returns 0, so the kernel goes on along its chains. */
uint32_t hook_handle_interrupt(void)
{
	/* The monitor acts on its orders only if it serves the commands that bring them. */
	if (!datel_link_takes(datel_in) || *(volatile uint32_t *)MONITOR_SIGN == MONITOR_EXIT)
		return 0;

	if (!found_strobe) {
		if (datel_in != DATEL_LINK_PREFIX)
			find_strobe();
	} else if (*found_strobe & 1) {
		datel_link_strobe = found_strobe;
		serve();
	}
	return 0;
}
