/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sectors of block 0, which are called frames. */
#ifndef FORMATS_CARD_FRAME_H
#define FORMATS_CARD_FRAME_H

#include "formats/bytes.h"
#include "formats/card/card.h"

#define FRAME_FIRST_WORN  16
#define FRAME_FIRST_SPARE 36
#define FRAME_SPARES	  20
#define FRAME_WRITE_TEST  63

/* A frame begins with its state, or in the list of worn sectors with a sector's number. */
#define FRAME_AT_SIZE  0x04
#define FRAME_AT_NEXT  0x08
#define FRAME_AT_NAME  0x0a
#define FRAME_AT_EXTRA 0x1f
#define FRAME_AT_SUM   0x7f

/* Any other link is the next block less one. */
#define FRAME_NO_NEXT	0xffff
#define FRAME_NO_SECTOR 0xffffffff

enum frame_state {
	FRAME_FIRST = 0x51,
	FRAME_MIDDLE = 0x52,
	FRAME_LAST = 0x53,
	FRAME_FREE = 0xa0,
	FRAME_DELETED_FIRST = 0xa1,
	FRAME_DELETED_MIDDLE = 0xa2,
	FRAME_DELETED_LAST = 0xa3,
};

static inline uint32_t frame_state(const uint8_t *frame)
{
	return bytes_le32(frame);
}

static inline uint8_t frame_sum(const uint8_t *frame)
{
	uint8_t sum = 0;

	for (int i = 0; i < FRAME_AT_SUM; i++)
		sum ^= frame[i];

	return sum;
}

static inline bool frame_checksum_is_right(const uint8_t *frame)
{
	return frame[FRAME_AT_SUM] == frame_sum(frame);
}

static inline void frame_set_checksum(uint8_t *frame)
{
	frame[FRAME_AT_SUM] = frame_sum(frame);
}

/* A frame with nothing but a state and a link. A @next block of 0 is none. */
static inline void frame_init(uint8_t *frame, uint32_t state, unsigned int next)
{
	memset(frame, 0, CARD_SECTOR_SIZE);
	bytes_put_le(frame, 4, state);
	if (next)
		bytes_put_le(frame + FRAME_AT_NEXT, 2, next - 1);
	else
		bytes_put_le(frame + FRAME_AT_NEXT, 2, FRAME_NO_NEXT);
	frame_set_checksum(frame);
}

static inline void frame_init_first(uint8_t *frame, const struct save *save, unsigned int next)
{
	frame_init(frame, FRAME_FIRST, next);
	bytes_put_le(frame + FRAME_AT_SIZE, 4, save_size(save));
	memcpy(frame + FRAME_AT_NAME, save->name, strnlen(save->name, SAVE_NAME_MAX));
	memcpy(frame + FRAME_AT_EXTRA, save->extra, SAVE_EXTRA_SIZE);
	frame_set_checksum(frame);
}

#endif
