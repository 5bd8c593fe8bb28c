// SPDX-License-Identifier: GPL-2.0-or-later
/* A memory card and the screen, by the firmware's commands and by our routines. */
#include "tests/support/turns.h"

#define HALF_CARD (XPLORER_CARD_SECTORS / 2)

static uint8_t data[XPLORER_CARD_BLOCK_SIZE];

/* Asks @count times, each time for the next @step sectors or rows. */
static double seconds(enum xplorer_method method, struct message request, uint32_t step,
		      uint32_t count)
{
	const bool vram = request.type == MESSAGE_VRAM_READ;
	struct client client;
	struct rig rig;
	double ns;

	rig_open(&rig, "slot1=sony");
	client_open(&client, &rig, method);
	for (; count--; request.word[vram ? RECT_Y : SECTORS_FIRST] += step) {
		request.word[vram ? RECT_REMAINING : SECTORS_REMAINING] = count * step;
		request.word[vram ? RECT_METHOD : SECTORS_METHOD] = method;
		assert_done(&rig, client_ask(&client, request));
	}

	ns = (double)sim_now_ns(rig.sim);
	client_vanish(&client);
	rig_close(&rig);
	return ns / NS_PER_S;
}

static void row(const char *work, struct message request, uint32_t step, uint32_t count)
{
	printf("  %-30s %9.1f %9.1f\n", work, seconds(XPLORER_METHOD_STOCK, request, step, count),
	       seconds(XPLORER_METHOD_HELPER, request, step, count));
}

int main(void)
{
	fill_random(data, sizeof(data), 1);
	printf("Modelled seconds, in the menu of 4.52\n  %-30s %9s %9s\n", "work", "stock",
	       "helper");
	row("read a whole card", (struct message){ MESSAGE_CARD_READ, .word = { 1, 0, HALF_CARD } },
	    HALF_CARD, 2);
	row("write one block",
	    (struct message){ MESSAGE_CARD_WRITE, { 1, 64, 64 }, data, sizeof(data) }, 64, 1);
	row("read a black 320x256 screen",
	    (struct message){ MESSAGE_VRAM_READ, .word = { 0, 0, 320, 32 } }, 32, 8);
	return 0;
}
