// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/frame.h"

#include <string.h>

/* The CRC-32 of any bytes that are followed by their own CRC-32. */
#define CRC_RESIDUE 0x2144df1c

size_t frame_write(uint8_t *out, uint8_t type, uint32_t tag, const void *payload, size_t len)
{
	const struct frame_header header = { FRAME_SYNC, type, len, tag };
	uint32_t crc;

	memcpy(out, &header, sizeof(header));
	if (len)
		memcpy(out + sizeof(header), payload, len);

	crc = frame_crc32(0, out, sizeof(header) + len);
	memcpy(out + sizeof(header) + len, &crc, sizeof(crc));
	memset(out + len + FRAME_OVERHEAD, 0, frame_size(len) - len - FRAME_OVERHEAD);
	return frame_size(len);
}

/* Fills the frame up to @size bytes. The CRC keeps pace, so that no call takes the bridge long. */
static void fill(struct frame_reader *reader, size_t size, const uint8_t **bytes,
		 const uint8_t *end)
{
	size_t len = end - *bytes;

	if (reader->filled >= size)
		return;
	if (len > size - reader->filled)
		len = size - reader->filled;

	memcpy((uint8_t *)&reader->frame + reader->filled, *bytes, len);
	reader->crc = frame_crc32(reader->crc, *bytes, len);
	reader->filled += len;
	*bytes += len;
}

static enum frame_event finish(struct frame_reader *reader, enum frame_event event)
{
	reader->filled = 0;
	reader->crc = 0;
	return event;
}

enum frame_event frame_read(struct frame_reader *reader, const uint8_t **bytes, const uint8_t *end)
{
	const struct frame_header *header = &reader->frame.header;

	while (!reader->filled && *bytes != end && **bytes != FRAME_SYNC) {
		const uint8_t skipped = *(*bytes)++;

		if (skipped)
			return FRAME_DAMAGED;
	}

	fill(reader, sizeof(*header), bytes, end);
	if (reader->filled < sizeof(*header))
		return FRAME_INCOMPLETE;
	if (header->len > FRAME_MAX_PAYLOAD)
		return finish(reader, FRAME_DAMAGED);

	fill(reader, header->len + FRAME_OVERHEAD, bytes, end);
	if (reader->filled < header->len + FRAME_OVERHEAD)
		return FRAME_INCOMPLETE;
	if (reader->crc != CRC_RESIDUE)
		return finish(reader, FRAME_DAMAGED);
	return finish(reader, FRAME_COMPLETE);
}
