// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's side of console/saturn/tty/protocol.h. */
#include "daemon/cart/terminal.h"
#include "console/saturn/tty/protocol.h"
#include "daemon/cart/saturn/saturn.h"
#include "formats/bytes.h"

#include <zlib.h>

#define OFFER_MS 5

#define VERDICT_SIZE 4
#define FRAME_MAX    (TTY_DATA + TERMINAL_MAX_OUTPUT + TTY_CRC_SIZE)

/* Zeros end any frame and are no verdict, so the program sends it again. */
static void finish_frame(struct cart *cart)
{
	uint8_t reply;

	for (int i = 0; i < FRAME_MAX + VERDICT_SIZE; i++)
		if (exchange_offer(cart, 0, OFFER_MS, &reply))
			break;
}

static int receive_frame(struct cart *cart, uint8_t *frame)
{
	uint32_t len;
	int err;

	err = exchange_bytes(cart, NULL, frame, TTY_DATA, NULL);
	if (err)
		return err;

	len = frame[TTY_LENGTH];
	err = exchange_bytes(cart, NULL, frame + TTY_DATA, len + TTY_CRC_SIZE, NULL);
	if (err)
		return err;
	if (bytes_be(frame + TTY_DATA + len, TTY_CRC_SIZE) != crc32(0, frame, TTY_DATA + len))
		return XPLORER_ERR_DAMAGED;
	return 0;
}

/* If it is lost, the program repeats the frame, and gets the same verdict. */
static void send_verdict(struct cart *cart, const struct terminal_verdict *terminal)
{
	uint8_t verdict[VERDICT_SIZE] = { terminal->has_input, terminal->input >> 4,
					  terminal->input & 0xf };

	verdict[3] = (TTY_SUM_START + verdict[0] + verdict[1] + verdict[2]) & TTY_SUM_MASK;
	for (size_t i = 0; i < sizeof(verdict); i++)
		verdict[i] |= TTY_MARK;
	exchange_bytes(cart, verdict, NULL, sizeof(verdict), NULL);
}

int saturn_poll_terminal(struct cart *cart, const uint8_t *input, struct terminal_news *news)
{
	struct saturn *saturn = to_saturn(cart);
	struct terminal_verdict *terminal = &saturn->terminal;
	uint8_t frame[FRAME_MAX], reply;
	int err;

	*news = (struct terminal_news){ 0 };
	/* The firmware or the helper has the link then, and would take our bytes for its own. */
	if (*saturn->link.unfinished || saturn->work_area->stage == SATURN_HELPER_CALLED)
		return 0;

	err = exchange_offer(cart, TTY_ASK, OFFER_MS, &reply);
	if (err == XPLORER_ERR_NO_CONSOLE)
		return 0;
	if (err)
		return err;

	if (reply != TTY_READY || receive_frame(cart, frame)) {
		finish_frame(cart);
		return 0;
	}

	terminal_take_frame(terminal, frame, input, news);
	send_verdict(cart, terminal);
	return 0;
}
