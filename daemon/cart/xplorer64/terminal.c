// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of console/n64/tty/protocol.h. */
#include "daemon/cart/xplorer64/cart64.h"

#include "console/n64/tty/protocol.h"
#include "formats/bytes.h"

#include <zlib.h>

#define OFFER_US 5000

/* Within an upload the firmware takes every strobe for a byte, and after a burn it may talk. */
static bool firmware_has_link(const struct cart64 *cart64)
{
	const enum resync_state state = cart64->link->record->resync_state;

	return (state != RESYNC_NONE && state != RESYNC_UNKNOWN) ||
	       cart64->burn_record->outcome != OUTCOME_NONE;
}

static int move(struct cart64 *cart64, enum xplorer_cycle_type type, uint8_t *bytes, uint32_t len)
{
	struct xplorer_cycle cycle = x64_clocked(cart64, type, bytes, len, X64_EDGE_US);

	return x64_run_cycles(cart64, &cycle, 1);
}

static int receive_frame(struct cart64 *cart64, uint8_t *frame, uint32_t *crc)
{
	uint32_t len;
	int err;

	err = move(cart64, XPLORER_CYCLE_CLOCKED_RX, frame, TTY_DATA);
	if (err)
		return err;

	len = frame[TTY_LENGTH];
	if (len > X64_TTY_MAX_DATA)
		return XPLORER_ERR_DAMAGED;

	err = move(cart64, XPLORER_CYCLE_CLOCKED_RX, frame + TTY_DATA, len + TTY_CRC_SIZE);
	if (err)
		return err;

	*crc = crc32(0, frame, TTY_DATA + len);
	if (bytes_be(frame + TTY_DATA + len, TTY_CRC_SIZE) != *crc)
		return XPLORER_ERR_DAMAGED;
	return 0;
}

/* If it is lost, the program repeats the frame, and gets the same verdict. */
static void send_verdict(struct cart64 *cart64, uint32_t crc)
{
	uint8_t verdict[X64_TTY_VERDICT_SIZE + TTY_CRC_SIZE] = {
		[X64_TTY_HAS_INPUT] = cart64->terminal.has_input,
		[X64_TTY_INPUT] = cart64->terminal.input,
	};

	x64_append_crc(crc, verdict, X64_TTY_VERDICT_SIZE);
	move(cart64, XPLORER_CYCLE_CLOCKED_TX, verdict, sizeof(verdict));
}

int x64_poll_terminal(struct cart *cart, const uint8_t *input, struct terminal_news *news)
{
	struct cart64 *cart64 = to_cart64(cart);
	uint8_t frame[TTY_DATA + X64_TTY_MAX_DATA + TTY_CRC_SIZE];
	uint32_t crc = 0;
	int err;

	*news = (struct terminal_news){ 0 };
	if (firmware_has_link(cart64))
		return 0;

	link_withdraw_prefix(cart64->link);
	err = x64_strobe(cart64, X64_TTY_ASK, OFFER_US);
	if (err == XPLORER_ERR_TIMEOUT)
		return 0;
	if (err)
		return err;

	/* The program may now leave any level on the lines. The next strobe ends a frame. */
	link_set_resync_state(cart64->link, RESYNC_UNKNOWN);
	err = receive_frame(cart64, frame, &crc);
	if (err == XPLORER_ERR_TIMEOUT || err == XPLORER_ERR_DAMAGED) {
		link_note_failures(cart64->link, ++cart64->terminal_failures);
		return 0;
	}
	if (err)
		return err;

	cart64->terminal_failures = 0;
	terminal_take_frame(&cart64->terminal, frame, input, news);
	send_verdict(cart64, crc);
	return 0;
}
