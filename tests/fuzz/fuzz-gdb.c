// SPDX-License-Identifier: GPL-2.0-or-later
/* libFuzzer target: any bytes from GDB make valid requests, and replies that GDB can read. */
#include <stdlib.h>
#include <string.h>

#include "tools/gdb/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_reply(const char *text)
{
	static struct gdb_reader reader;
	static char frame[GDB_FRAME_MAX];
	const size_t len = gdb_frame(frame, text);

	for (size_t i = 0; i < len; i++)
		if (gdb_read_byte(&reader, frame[i]) != (i + 1 < len ? GDB_NOTHING : GDB_PACKET))
			abort();
	if (strcmp(reader.text, text) != 0)
		abort();
}

static void take(struct gdb_reader *reader, struct gdb_target *target)
{
	const struct gdb_request request = gdb_parse(reader);
	const uint8_t *const text = (const uint8_t *)reader->text;

	if (reader->len > GDB_PACKET_MAX || request.count > 3)
		abort();
	if (request.len && (request.data < text || request.data + request.len > text + reader->len))
		abort();
	if (request.verb == GDB_WRITE && request.len != request.number[1])
		abort();

	gdb_target_ask(target, &request);
	check_reply(target->reply);
}

/* A damaged packet is taken too, or the checksum would keep the fuzzer out. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct gdb_reader reader;
	static struct gdb_target target;
	enum gdb_input input;

	if (!target.xp)
		target.xp = xplorer_new();
	reader.state = GDB_BETWEEN;
	for (size_t i = 0; i < size; i++) {
		input = gdb_read_byte(&reader, data[i]);
		if (input == GDB_PACKET || input == GDB_DAMAGED)
			take(&reader, &target);
	}

	return 0;
}
