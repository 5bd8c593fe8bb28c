// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/helper/dictionary.h"
#include "formats/bytes.h"

#define TAGS_SIZE 4
#define LOW_BYTE  0xffU

/* The bytes that follow each tag. */
static const uint32_t size_of[] = {
	[PACKER_EXPECTED] = 0,
	[PACKER_KNOWN] = 1,
	[PACKER_NEAR] = 2,
	[PACKER_NEW] = 4,
};

static uint8_t slot_of(uint32_t word)
{
	return (word >> PACKER_SHIFT_1) + (word >> PACKER_SHIFT_2) + (word >> PACKER_SHIFT_3);
}

/* *@last is the slot of the word before, and becomes this one's. */
static void take_in(struct dictionary *dictionary, uint8_t *last, uint32_t word)
{
	const uint8_t slot = slot_of(word);

	dictionary->words[slot] = word;
	dictionary->successors[*last] = slot;
	*last = slot;
}

static unsigned int tag_of(const struct dictionary *dictionary, uint8_t last, uint32_t word)
{
	const uint8_t slot = slot_of(word);
	const uint32_t difference = dictionary->words[slot] ^ word;

	if (difference > LOW_BYTE)
		return PACKER_NEW;
	if (difference)
		return PACKER_NEAR;
	if (dictionary->successors[last] != slot)
		return PACKER_KNOWN;
	return PACKER_EXPECTED;
}

uint32_t dictionary_measure(struct dictionary *dictionary, const uint8_t *bytes, uint32_t len)
{
	const uint32_t groups = len / PACKER_GROUP_SIZE;
	uint32_t size = groups * TAGS_SIZE, word;
	uint8_t last = 0;

	for (uint32_t at = 0; at < groups * PACKER_GROUP_SIZE; at += 4) {
		word = bytes_le32(bytes + at);
		size += size_of[tag_of(dictionary, last, word)];
		take_in(dictionary, &last, word);
	}
	return size;
}

static uint32_t word_of(const struct dictionary *dictionary, uint8_t last, unsigned int tag,
			const uint8_t *in)
{
	switch (tag) {
	case PACKER_EXPECTED:
		return dictionary->words[dictionary->successors[last]];
	case PACKER_KNOWN:
		return dictionary->words[in[0]];
	case PACKER_NEAR:
		return (dictionary->words[in[0]] & ~LOW_BYTE) | in[1];
	default:
		return bytes_le32(in);
	}
}

bool dictionary_unpack(struct dictionary *dictionary, const uint8_t *packed, uint32_t packed_len,
		       uint8_t *bytes, uint32_t len, uint32_t sum)
{
	uint32_t used = 0, tags = 0, word;
	unsigned int tag;
	uint8_t last = 0;

	for (uint32_t at = 0; at < len; at += 4) {
		if (at % PACKER_GROUP_SIZE == 0) {
			if (packed_len - used < TAGS_SIZE)
				return false;
			tags = bytes_le32(packed + used);
			used += TAGS_SIZE;
		}

		tag = tags >> (32 - PACKER_TAG_BITS);
		tags <<= PACKER_TAG_BITS;
		if (packed_len - used < size_of[tag])
			return false;

		word = word_of(dictionary, last, tag, packed + used);
		used += size_of[tag];
		take_in(dictionary, &last, word);
		bytes_put_le(bytes + at, 4, word);
		sum -= word;
	}
	return used == packed_len && sum == 0;
}
