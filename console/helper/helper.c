// SPDX-License-Identifier: GPL-2.0-or-later
/* Serves the PC's requests. It needs nothing of the firmware or the BIOS, and knows no cart. */
#include "console/hardware.h"
#include "console/helper/port.h"
#include "console/helper/protocol.h"
#include "console/layout.h"

#define CRC_POLYNOMIAL 0xedb88320
/* The CRC of any message that ends in its own. */
#define CRC_RESIDUE 0x2144df1c

/* Reads as the BIOS sets them. Its writes are timed for flash, and too slow for an answer. */
#define WAIT_STATES	     0x32
#define HANDICAP_WAIT_STATES 0x53

#define LZ4_MIN_MATCH 4

#define crc_table  ((uint32_t *)SCRATCHPAD)
#define cart_delay (*(volatile uint32_t *)CART_DELAY)

typedef uint32_t __attribute__((aligned(1), may_alias)) any_word;

_Noreturn void helper_leave(uint32_t address);
_Noreturn void helper_main(void);

/* The CRC is linear, so each entry is the xor of two earlier ones. */
static void make_crc_table(void)
{
	uint32_t crc = 1, bit, i;

	crc_table[0] = 0;
	for (bit = 128; bit; bit /= 2) {
		crc = crc >> 1 ^ (-(crc & 1) & CRC_POLYNOMIAL);
		for (i = 0; i < 256; i += 2 * bit)
			crc_table[bit + i] = crc ^ crc_table[i];
	}
}

static inline __attribute__((always_inline)) uint32_t crc_shift(uint32_t crc)
{
	return crc >> 8 ^ crc_table[crc & 0xff];
}

/* A load from RAM costs as much as a byte's CRC, so this goes by words where it can. */
static __attribute__((noinline)) uint32_t crc_of(const uint8_t *at, const uint8_t *end)
{
	const uint8_t *const words_end = end - (uintptr_t)end % 4;
	uint32_t crc = ~0U;

	while (at != end) {
		if ((uintptr_t)at % 4 || at == words_end) {
			crc = crc_shift(crc ^ *at++);
			continue;
		}
		do {
			crc ^= *(const uint32_t *)at;
			crc = crc_shift(crc_shift(crc_shift(crc_shift(crc))));
			at += 4;
		} while (at != words_end);
	}
	return ~crc;
}

/* Forwards, and not a byte too far. @from is behind @to, or at least a word before it. */
static inline __attribute__((always_inline)) uint8_t *copy(uint8_t *to, const uint8_t *from,
							   uint32_t len, bool by_words)
{
	uint8_t *const end = to + len;

	if (by_words)
		for (; to != end - len % 4; to += 4, from += 4)
			*(any_word *)to = *(const any_word *)from;
	while (to != end)
		*to++ = *from++;
	return end;
}

static inline __attribute__((always_inline)) uint32_t take_length(const uint8_t **in, uint32_t len)
{
	uint32_t more;

	if (len == 15)
		do
			len += more = *(*in)++;
		while (more == 255);
	return len;
}

/* LZ4 in place. The PC has seen to it that @out catches up with @in at the end of a match. */
static __attribute__((noinline)) void unpack(uint8_t *out, const uint8_t *in)
{
	uint32_t token, len, distance;
	uint8_t *end, byte;

	while (out != in) {
		token = *in++;
		len = take_length(&in, token >> 4);
		out = copy(out, in, len, true);
		in += len + 2;

		distance = in[-2] | in[-1] << 8;
		len = take_length(&in, token & 15) + LZ4_MIN_MATCH;
		if (distance != 1) {
			out = copy(out, out - distance, len, distance >= 4);
			continue;
		}
		byte = out[-1];
		end = out + len;
		do
			*out++ = byte;
		while (out != end);
	}
}

static uint32_t write(const struct helper_request *request)
{
	uint8_t *const to = (uint8_t *)request->address + request->gap;
	uint8_t *const end = to + request->len;
	uint8_t *rest = to;
	uint32_t crc;

	if (request->flags & HELPER_STREAM)
		rest = port_take_stream(to, request->len);
	crc = port_take(rest, end - rest, HELPER_READY);
	port_show(HELPER_WORKING);

	if (rest != to)
		crc = crc_of(to, end);
	if (crc == request->data_crc)
		unpack((uint8_t *)request->address, to);
	return crc;
}

/* Both fill the buffer, and return how much of it. */
static uint32_t find_runs(const uint32_t *at, uint32_t len)
{
	uint8_t *const found = (uint8_t *)HELPER_BUFFER;
	const uint32_t *end;
	uint32_t word = 0, cell;

	for (cell = 0; cell < len / HELPER_RUN_CELL; cell++) {
		end = at + HELPER_RUN_CELL / 4;
		while (at != end && *at == word)
			at++;
		found[cell] = at == end;
		at = end;
		word = end[-1];
	}
	return cell;
}

static uint32_t sum(const uint8_t *at, uint32_t len)
{
	uint32_t *crc = (uint32_t *)HELPER_BUFFER;
	uint32_t size;

	for (; len; at += size, len -= size) {
		size = len < HELPER_SUM_CELL ? len : HELPER_SUM_CELL;
		*crc++ = crc_of(at, at + size);
	}
	return (uintptr_t)crc - HELPER_BUFFER;
}

static void serve(const struct helper_request *request)
{
	const void *const address = (const void *)request->address;
	const void *reply = (const void *)HELPER_BUFFER;
	uint32_t seal = 0, len = 0;

	if (request->action == HELPER_WRITE) {
		port_show(HELPER_READY);
		seal = write(request);
	} else {
		port_show(HELPER_WORKING);
	}

	if (request->action == HELPER_READ) {
		reply = address;
		len = request->len;
	} else if (request->action == HELPER_FIND_RUNS) {
		len = find_runs(address, request->len);
	} else if (request->action == HELPER_SUM) {
		len = sum(address, request->len);
	} else if (request->action == HELPER_CALL) {
		((void (*)(void))request->address)();
	}

	port_show(HELPER_DONE);
	if (len)
		seal = port_give(reply, len, request->flags & HELPER_STREAM);
	seal ^= request->crc;
	port_give(&seal, sizeof(seal), false);
}

static void set_wait_states(uint32_t wait_states)
{
	cart_delay = (cart_delay & ~0xffU) | wait_states;
}

void helper_main(void)
{
	struct helper_request request;

	set_wait_states(WAIT_STATES);
	make_crc_table();
	port_greet();

	while (port_take(&request, sizeof(request), 0) == CRC_RESIDUE) {
		set_wait_states(request.flags & HELPER_HANDICAP ? HANDICAP_WAIT_STATES
								: WAIT_STATES);
		serve(&request);
		if (request.action == HELPER_JUMP)
			helper_leave(request.address);
	}
	helper_leave(0);
}
