/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The frames on the USB link, for both its ends: a header, a payload, and the CRC-32 of the two.
 * Numbers are little-endian. Zero bytes between frames are padding.
 */
#ifndef BRIDGE_FRAME_H
#define BRIDGE_FRAME_H

#include <stddef.h>
#include <stdint.h>

#define FRAME_SYNC	  0xb5
#define FRAME_MAX_PAYLOAD 1536
#define FRAME_OVERHEAD	  (sizeof(struct frame_header) + sizeof(uint32_t))
#define FRAME_MAX_SIZE	  (FRAME_MAX_PAYLOAD + FRAME_OVERHEAD)

/* So many zeros complete any frame that was cut short, so the reader finds the next one. */
#define FRAME_PADDING FRAME_MAX_SIZE

struct frame_header {
	uint8_t sync;
	uint8_t type;
	uint16_t len; /* of the payload */
	uint32_t tag; /* its meaning goes by the type */
};

struct frame {
	struct frame_header header;
	uint8_t payload[FRAME_MAX_PAYLOAD + sizeof(uint32_t)]; /* and the CRC */
};

/* It starts as all zeros. */
struct frame_reader {
	struct frame frame;
	size_t filled;
	uint32_t crc; /* of the bytes so far */
};

enum frame_event {
	FRAME_INCOMPLETE,
	FRAME_COMPLETE, /* reader->frame holds it until the next call */
	FRAME_DAMAGED,	/* bytes were dropped that are neither a frame nor padding */
};

/* zlib's crc32(). Each end brings its own. */
uint32_t frame_crc32(uint32_t crc, const void *bytes, size_t len);

/* With padding to whole words, which the bridge copies much faster than bytes. */
static inline size_t frame_size(size_t len)
{
	return (len + FRAME_OVERHEAD + 3) / 4 * 4;
}

/* Writes a frame to @out, and returns frame_size(@len). */
size_t frame_write(uint8_t *out, uint8_t type, uint32_t tag, const void *payload, size_t len);

/* Takes bytes up to the first event, and moves *@bytes past them. */
enum frame_event frame_read(struct frame_reader *reader, const uint8_t **bytes, const uint8_t *end);

#endif
