// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/gdb/protocol.h"

#include <stdio.h>
#include <string.h>

#define INTERRUPT 0x03
#define ESCAPE	  '}'
#define ESCAPED	  0x20

/*
 * In a shape, n is a number, N one that may be missing at the end, s one that means nothing here,
 * h the rest in hex, b the rest in binary, and * any rest. Other characters stand for themselves.
 */
static const struct form {
	const char *opening, *shape;
	enum gdb_verb verb;
} forms[] = {
	{ "?", "", GDB_WHY_STOPPED },
	{ "qSupported", "*", GDB_FEATURES },
	{ "qXfer:features:read:target.xml:", "n,n", GDB_DESCRIPTION },
	{ "QStartNoAckMode", "", GDB_NO_ACKS },
	{ "qAttached", "*", GDB_WAS_ATTACHED },
	{ "H", "*", GDB_THREAD },
	{ "T", "*", GDB_THREAD },
	{ "g", "", GDB_GET_REGISTERS },
	{ "G", "h", GDB_SET_REGISTERS },
	{ "p", "n", GDB_GET_REGISTER },
	{ "P", "n=h", GDB_SET_REGISTER },
	{ "m", "n,n", GDB_READ },
	{ "M", "n,n:h", GDB_WRITE },
	{ "X", "n,n:b", GDB_WRITE },
	{ "Z", "n,n,n", GDB_ADD_POINT },
	{ "z", "n,n,n", GDB_REMOVE_POINT },
	{ "c", "N", GDB_CONTINUE },
	{ "C", "sN", GDB_CONTINUE },
	{ "s", "N", GDB_STEP },
	{ "S", "sN", GDB_STEP },
	{ "D", "*", GDB_DETACH },
	{ "k", "", GDB_KILL },
	{ "qRcmd,", "h", GDB_MONITOR },
	{ "qSymbol::", "*", GDB_SYMBOL },
	{ "qSymbol:", "n:*", GDB_SYMBOL },
	{ "!", "", GDB_EXTEND },
	{ "vKill;", "*", GDB_END_PROGRAM },
	{ "vRun;", "*", GDB_RUN },
};

static int digit_of(int c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	if (c >= 'a' && c <= 'f')
		return c - 'a' + 10;
	if (c >= 'A' && c <= 'F')
		return c - 'A' + 10;

	return -1;
}

static void append(struct gdb_reader *reader, uint8_t byte)
{
	reader->state = GDB_IN_TEXT;
	if (reader->len == GDB_PACKET_MAX)
		reader->damaged = true;
	else
		reader->text[reader->len++] = byte;
}

static void check_digit(struct gdb_reader *reader, uint8_t byte, int expected)
{
	reader->damaged |= digit_of(byte) != expected;
}

enum gdb_input gdb_read_byte(struct gdb_reader *reader, uint8_t byte)
{
	/* A $ never occurs inside a packet. Starting over here drops a packet that was cut off. */
	if (byte == '$') {
		reader->state = GDB_IN_TEXT;
		reader->damaged = false;
		reader->sum = 0;
		reader->len = 0;
		return GDB_NOTHING;
	}

	switch (reader->state) {
	case GDB_BETWEEN:
		if (byte == INTERRUPT)
			return GDB_INTERRUPT;
		if (byte == '-')
			return GDB_REPEAT;
		break;
	case GDB_IN_TEXT:
		if (byte == '#') {
			reader->state = GDB_IN_SUM_HIGH;
			break;
		}
		reader->sum += byte;
		if (byte == ESCAPE)
			reader->state = GDB_IN_ESCAPE;
		else
			append(reader, byte);
		break;
	case GDB_IN_ESCAPE:
		reader->sum += byte;
		append(reader, byte ^ ESCAPED);
		break;
	case GDB_IN_SUM_HIGH:
		check_digit(reader, byte, reader->sum >> 4);
		reader->state = GDB_IN_SUM_LOW;
		break;
	case GDB_IN_SUM_LOW:
		check_digit(reader, byte, reader->sum & 15);
		reader->state = GDB_BETWEEN;
		reader->text[reader->len] = '\0';
		if (reader->damaged)
			return GDB_DAMAGED;
		return GDB_PACKET;
	}

	return GDB_NOTHING;
}

/* GDB may extend an address in KSEG0 to 64 bits with its sign. */
static bool take_number(char **at, uint32_t *number)
{
	uint64_t value = 0;
	int digits;

	for (digits = 0; digit_of(**at) >= 0 && digits <= 16; digits++)
		value = value << 4 | digit_of(*(*at)++);
	*number = value;

	return digits && digits <= 16 && (value == *number || (int64_t)value == (int32_t)*number);
}

static bool take_hex(char **at, const char *end, struct gdb_request *request)
{
	uint8_t *const data = (uint8_t *)*at;

	request->data = data;
	for (; end - *at >= 2; *at += 2) {
		const int high = digit_of((*at)[0]), low = digit_of((*at)[1]);

		if (high < 0 || low < 0)
			return false;
		data[request->len++] = high << 4 | low;
	}

	return true;
}

static bool take_part(char part, char **at, char *end, struct gdb_request *request)
{
	uint32_t unused;

	switch (part) {
	case 'n':
	case 'N':
		return (part == 'N' && *at == end) ||
		       take_number(at, &request->number[request->count++]);
	case 's':
		return take_number(at, &unused) && (*at == end || *(*at)++ == ';');
	case 'h':
		return take_hex(at, end, request);
	case 'b':
	case '*':
		request->data = (uint8_t *)*at;
		request->len = end - *at;
		*at = end;
		return true;
	default:
		return *at != end && *(*at)++ == part;
	}
}

struct gdb_request gdb_parse(struct gdb_reader *reader)
{
	const struct form *form = forms;
	struct gdb_request request = { .verb = GDB_UNKNOWN };
	char *at, *const end = reader->text + reader->len;
	bool good = true;

	while (strncmp(reader->text, form->opening, strlen(form->opening)) != 0)
		if (++form == forms + sizeof(forms) / sizeof(forms[0]))
			return request;

	at = reader->text + strlen(form->opening);
	for (const char *part = form->shape; good && *part; part++)
		good = take_part(*part, &at, end, &request);
	good = good && at == end && (form->verb != GDB_WRITE || request.len == request.number[1]);
	if (good)
		request.verb = form->verb;
	else
		request.verb = GDB_MALFORMED;

	return request;
}

size_t gdb_frame(char frame[GDB_FRAME_MAX], const char *text)
{
	uint8_t sum = 0;

	for (const char *at = text; *at; at++)
		sum += *at;

	return snprintf(frame, GDB_FRAME_MAX, "$%s#%02x", text, sum);
}
