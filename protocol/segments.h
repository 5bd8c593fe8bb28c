/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bytes of MESSAGE_RUN_BEGIN: where each segment of the program will go. */
#ifndef PROTOCOL_SEGMENTS_H
#define PROTOCOL_SEGMENTS_H

#include "protocol/message.h"

#define SEGMENT_ENTRY_SIZE 8

struct segment_entry {
	uint32_t address;
	uint32_t len;
};

static inline size_t segment_count(const struct message *m)
{
	return m->len / SEGMENT_ENTRY_SIZE;
}

static inline struct segment_entry segment_get(const struct message *m, size_t index)
{
	const uint8_t *at = (const uint8_t *)m->bytes + index * SEGMENT_ENTRY_SIZE;

	return (struct segment_entry){ message_get32(at), message_get32(at + 4) };
}

static inline void segment_put(uint8_t *list, size_t index, uint32_t address, uint32_t len)
{
	uint8_t *at = list + index * SEGMENT_ENTRY_SIZE;

	message_put32(at, address);
	message_put32(at + 4, len);
}

#endif
