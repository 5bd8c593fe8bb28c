// SPDX-License-Identifier: GPL-2.0-or-later
#include "console/n64/tty/tty.h"

#include "console/n64/crc.h"
#include "console/n64/tty/protocol.h"
#include "console/n64/xplorer64/link.h"

#define NO_INPUT (-1)

/* It is not all zero, so it lies in the image: bare code has nobody to clear its .bss. */
static struct {
	bool has_table, has_listener;
	uint8_t number;
} terminal = { .has_listener = true };

/* One try, after the strobe. Returns whether the @verdict has come whole. */
static bool exchange(struct link *link, const uint8_t *frame, uint32_t crc, uint8_t *verdict)
{
	link_send(link, frame, TTY_DATA);
	link_send(link, frame + TTY_DATA, frame[TTY_LENGTH] + TTY_CRC_SIZE);
	link_receive(link, verdict, X64_TTY_VERDICT_SIZE + TTY_CRC_SIZE);
	crc = crc_add(crc, verdict, X64_TTY_VERDICT_SIZE);
	return !link->broken && crc_get(verdict + X64_TTY_VERDICT_SIZE) == crc;
}

/* Returns the byte of input, or NO_INPUT. */
static int send_frame(uint8_t kind, const uint8_t *data, uint32_t len)
{
	uint8_t frame[TTY_DATA + X64_TTY_MAX_DATA + TTY_CRC_SIZE];
	uint8_t verdict[X64_TTY_VERDICT_SIZE + TTY_CRC_SIZE];
	bool has_verdict = false;
	struct link link;
	uint32_t crc;

	if (!terminal.has_listener && !link_is_strobed(X64_TTY_ASK))
		return NO_INPUT;

	if (!terminal.has_table)
		crc_make_table();
	terminal.has_table = true;

	frame[TTY_KIND] = kind;
	frame[TTY_NUMBER] = ++terminal.number;
	frame[TTY_LENGTH] = len;
	for (uint32_t i = 0; i < len; i++)
		frame[TTY_DATA + i] = data[i];
	crc = crc_add(0, frame, TTY_DATA + len);
	crc_put(frame + TTY_DATA + len, crc);

	link_open(&link, X64_TTY_ASK, LINK_NEVER);
	while (!has_verdict && link_await_strobe(&link))
		has_verdict = exchange(&link, frame, crc, verdict);
	link_close();

	terminal.has_listener = has_verdict;
	if (has_verdict && verdict[X64_TTY_HAS_INPUT])
		return verdict[X64_TTY_INPUT];
	return NO_INPUT;
}

void xplorer_tty_write(const void *bytes, uint32_t len)
{
	const uint8_t *next = bytes;

	for (; len > X64_TTY_MAX_DATA; len -= X64_TTY_MAX_DATA) {
		send_frame(TTY_OUTPUT, next, X64_TTY_MAX_DATA);
		next += X64_TTY_MAX_DATA;
	}
	if (len)
		send_frame(TTY_OUTPUT, next, len);
}

int xplorer_tty_read(void)
{
	return send_frame(TTY_INPUT, 0, 0);
}

void xplorer_tty_exit(int status)
{
	send_frame(TTY_EXIT, (const uint8_t *)&status, sizeof(status));
}
