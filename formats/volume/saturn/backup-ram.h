/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The Saturn BIOS's file system. It has no directory. Block 0 repeats a signature, and block 1 is
 * unused. Every other block begins with a tag of four bytes, whose top bit marks a save's first.
 * What follows the tags of a save's blocks is one stream: the header, the numbers of its further
 * blocks, a 0, and the data. Numbers are big-endian. Deleting a save only clears that top bit.
 */
#ifndef FORMATS_VOLUME_SATURN_BACKUP_RAM_H
#define FORMATS_VOLUME_SATURN_BACKUP_RAM_H

#include "formats/volume/volume.h"

#define SATURN_SIGNATURE      "BackUpRam Format"
#define SATURN_SIGNATURE_SIZE 16

#define SATURN_INTERNAL_SIZE  0x8000
#define SATURN_INTERNAL_BLOCK 64
#define SATURN_CART_SIZE      0x80000
#define SATURN_CART_BLOCK     512
/* A block's number has 16 bits. */
#define SATURN_BLOCKS_MAX 0x10000

#define SATURN_FIRST_BLOCK 2
#define SATURN_TAG_SIZE	   4
#define SATURN_TAG_FIRST   0x80 /* in the tag's first byte */

/* The header. A volume_save's details have it in this layout. */
#define SATURN_NAME_MAX	   11
#define SATURN_AT_LANGUAGE 11
#define SATURN_AT_COMMENT  12
#define SATURN_COMMENT_MAX 10
#define SATURN_AT_DATE	   22 /* minutes since 1980 */
#define SATURN_AT_SIZE	   26
#define SATURN_HEADER_SIZE 30

/* The blocks of one save, in order. It is too large for the stack. */
struct saturn_chain {
	uint16_t blocks[SATURN_BLOCKS_MAX];
	unsigned int count;
	size_t len;   /* of the data, by the header */
	char why[80]; /* it is broken */
};

static inline unsigned int saturn_block_count(const struct volume *volume)
{
	const size_t count = volume->size / volume->block_size;

	if (count > SATURN_BLOCKS_MAX)
		return SATURN_BLOCKS_MAX;

	return count;
}

static inline uint8_t *saturn_block(const struct volume *volume, unsigned int block)
{
	return volume->bytes + (size_t)block * volume->block_size;
}

static inline bool saturn_is_first(const struct volume *volume, unsigned int block)
{
	return *saturn_block(volume, block) & SATURN_TAG_FIRST;
}

/* Where byte @index of the stream is. The chain has that many blocks. */
static inline uint8_t *saturn_stream_at(const struct volume *volume,
					const struct saturn_chain *chain, size_t index)
{
	const size_t payload = volume->block_size - SATURN_TAG_SIZE;

	return saturn_block(volume, chain->blocks[index / payload]) + SATURN_TAG_SIZE +
	       index % payload;
}

/* Where the data begin in the stream of a save of @blocks. */
static inline size_t saturn_data_offset(size_t blocks)
{
	return SATURN_HEADER_SIZE + 2 * blocks;
}

/* backup-ram.c */

/* How many blocks a save of @len bytes takes. */
size_t saturn_blocks_for(const struct volume *volume, size_t len);

/* Whether the save at @first is whole. If not, @chain has the blocks up to the fault. */
bool saturn_follow(const struct volume *volume, unsigned int first, struct saturn_chain *chain);

/* The block size that a memory of this size has. */
unsigned int saturn_usual_block_size(const struct volume *volume);

/* An image does not store its block size. Sets the one under which the most saves are whole. */
int saturn_find_block_size(struct volume *volume);

/* edit.c: operations of the kind */
int saturn_put(struct volume *volume, const struct volume_save *save, const struct volume *before);
int saturn_remove(struct volume *volume, const struct volume_entry *entry);
int saturn_format(struct volume *volume);
int saturn_restore(struct volume *volume, const struct volume *from);
int saturn_make_stage(const struct volume *from, const struct volume *to, unsigned int stage,
		      uint8_t *image);

enum saturn_stage {
	SATURN_STAGE_UNLIST, /* saves whose blocks are about to change */
	SATURN_STAGE_DATA,
	SATURN_STAGE_LIST, /* the new saves; those that they replace go last */
	SATURN_STAGES
};

#endif
