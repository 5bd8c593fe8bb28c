// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/bios/filesystem.h"

#include "sim/machine.h"

enum block_state {
	FIRST = SIM_BLOCK_FIRST,
	MIDDLE,
	LAST,
};

#define USE_MASK 0xf0
#define IN_USE	 0x50
#define NO_NEXT	 0xffff

/* A direntry, after its name. */
#define ENTRY_ATTRIBUTE_AT 0x14
#define ENTRY_SIZE_AT	   0x18
#define ENTRY_SECTOR_AT	   0x20

static const uint8_t *sector_at(const struct sim *sim, unsigned int slot, size_t sector)
{
	return sim_card(sim, slot + 1) + sector * SIM_SECTOR_SIZE;
}

static const uint8_t *frame_of(const struct sim *sim, unsigned int slot, unsigned int block)
{
	return sector_at(sim, slot, SIM_FIRST_ENTRY + block);
}

/* One wrong checksum in the directory makes the whole card unusable. */
static bool is_usable(const struct sim *sim, unsigned int slot)
{
	if (!sim_card_answers(sim, slot) || memcmp(sector_at(sim, slot, 0), "MC", 2) != 0)
		return false;
	for (unsigned int block = 0; block < SIM_BLOCKS; block++) {
		if (sim_sector_xor(frame_of(sim, slot, block), SIM_SECTOR_SIZE))
			return false;
	}
	return true;
}

static uint8_t *queue(struct sim *sim, unsigned int slot, unsigned int sector)
{
	struct sim_queued_write *const write =
		&sim->store.write_queue[sim->firmware.writes_queued++];

	write->slot = slot;
	write->sector = sector;
	return write->bytes;
}

void sim_fs_parse(struct sim_file *file, const char *path)
{
	const size_t device = strlen("bu00:");

	*file = (struct sim_file){ .slot = SIM_SLOTS };
	if (strncmp(path, "bu00:", device) != 0 && strncmp(path, "bu10:", device) != 0)
		return;
	file->slot = path[2] - '0';
	memcpy(file->name, path + device, strnlen(path + device, SIM_NAME_MAX));
}

/* A question mark stands for any character, in every function. */
static bool matches(const char *pattern, const uint8_t *name)
{
	for (size_t i = 0; i < SIM_NAME_MAX && (pattern[i] || name[i]); i++) {
		if ((uint8_t)pattern[i] != name[i] && (pattern[i] != '?' || !name[i]))
			return false;
	}
	return true;
}

/* The size says how far to go, so a loop in the chain gives its blocks again. */
static void follow_chain(const struct sim *sim, struct sim_file *file, unsigned int block)
{
	const uint32_t size =
		sim_bytes_get(frame_of(sim, file->slot, block) + SIM_FRAME_SIZE_AT, 4);

	do {
		file->blocks[file->block_count++] = block;
		block = sim_bytes_get(frame_of(sim, file->slot, block) + SIM_FRAME_NEXT_AT, 2);
	} while (block < SIM_BLOCKS &&
		 file->block_count < sim_min(size / SIM_BLOCK_SIZE, SIM_BLOCKS));
}

bool sim_fs_open(const struct sim *sim, struct sim_file *file)
{
	file->block_count = 0;
	if (!is_usable(sim, file->slot))
		return false;
	for (unsigned int block = 0; block < SIM_BLOCKS; block++) {
		const uint8_t *const frame = frame_of(sim, file->slot, block);

		if (frame[0] == FIRST && matches(file->name, frame + SIM_FRAME_NAME_AT)) {
			follow_chain(sim, file, block);
			return true;
		}
	}
	return false;
}

static void queue_frame(struct sim *sim, const struct sim_file *file, unsigned int index)
{
	uint8_t *const frame = queue(sim, file->slot, SIM_FIRST_ENTRY + file->blocks[index]);
	const bool is_last = index + 1 == file->block_count;

	memset(frame, 0, SIM_SECTOR_SIZE);
	if (is_last) {
		frame[0] = LAST;
		sim_bytes_put(frame + SIM_FRAME_NEXT_AT, 2, NO_NEXT);
	} else {
		frame[0] = MIDDLE;
		sim_bytes_put(frame + SIM_FRAME_NEXT_AT, 2, file->blocks[index + 1]);
	}
	if (!index) {
		frame[0] = FIRST;
		sim_bytes_put(frame + SIM_FRAME_SIZE_AT, 4, file->block_count * SIM_BLOCK_SIZE);
		memcpy(frame + SIM_FRAME_NAME_AT, file->name, SIM_NAME_MAX);
	}
	sim_sector_seal(frame);
}

void sim_fs_create(struct sim *sim, struct sim_file *file, unsigned int block_count)
{
	const bool exists = sim_fs_open(sim, file);
	unsigned int found = 0;

	file->block_count = 0;
	if (exists || !is_usable(sim, file->slot))
		return;
	for (unsigned int block = 0; block < SIM_BLOCKS && found < block_count; block++) {
		if ((frame_of(sim, file->slot, block)[0] & USE_MASK) == SIM_BLOCK_FREE)
			file->blocks[found++] = block;
	}
	if (!found || found < block_count)
		return;
	file->block_count = found;
	for (unsigned int index = 0; index < found; index++)
		queue_frame(sim, file, index);
}

void sim_fs_delete(struct sim *sim, const struct sim_file *file)
{
	for (unsigned int index = 0; index < file->block_count; index++) {
		uint8_t *const frame =
			queue(sim, file->slot, SIM_FIRST_ENTRY + file->blocks[index]);

		memcpy(frame, frame_of(sim, file->slot, file->blocks[index]), SIM_SECTOR_SIZE);
		frame[0] = SIM_BLOCK_FREE | (frame[0] & ~USE_MASK);
		sim_sector_seal(frame);
	}
}

void sim_fs_format(struct sim *sim, unsigned int slot)
{
	for (unsigned int sector = 0; sector < SIM_FIRST_SPARE; sector++)
		sim_sector_format(sector, queue(sim, slot, sector));
}

/* Returns false if there is no such sector. One that is listed as broken has a spare. */
static bool locate(const struct sim *sim, const struct sim_file *file, unsigned int index,
		   unsigned int *sector)
{
	if (index / SIM_BLOCK_SECTORS >= file->block_count || !sim_card_answers(sim, file->slot))
		return false;
	*sector = (file->blocks[index / SIM_BLOCK_SECTORS] + 1) * SIM_BLOCK_SECTORS +
		  index % SIM_BLOCK_SECTORS;
	for (unsigned int listed = SIM_FIRST_BROKEN; listed < SIM_FIRST_SPARE; listed++) {
		if (sim_bytes_get(sector_at(sim, file->slot, listed), 4) == *sector) {
			*sector = listed - SIM_FIRST_BROKEN + SIM_FIRST_SPARE;
			break;
		}
	}
	return true;
}

void sim_fs_read(struct sim *sim, const struct sim_file *file, unsigned int index, uint8_t *bytes)
{
	unsigned int sector;

	if (locate(sim, file, index, &sector))
		sim_card_read(sim, file->slot, sector, bytes);
}

void sim_fs_write(struct sim *sim, const struct sim_file *file, unsigned int index,
		  const uint8_t *bytes)
{
	unsigned int sector;

	if (locate(sim, file, index, &sector))
		memcpy(queue(sim, file->slot, sector), bytes, SIM_SECTOR_SIZE);
}

void sim_fs_list(const struct sim *sim, unsigned int slot, uint8_t *entries)
{
	memset(entries, 0, (size_t)SIM_BLOCKS * SIM_DIRENTRY_SIZE);
	if (!is_usable(sim, slot))
		return;
	for (unsigned int block = 0; block < SIM_BLOCKS; block++) {
		const uint8_t *const frame = frame_of(sim, slot, block);
		const char *const name = (const char *)frame + SIM_FRAME_NAME_AT;

		if (frame[0] != FIRST)
			continue;
		memcpy(entries, name, strnlen(name, SIM_NAME_MAX));
		entries[ENTRY_ATTRIBUTE_AT] = IN_USE;
		memcpy(entries + ENTRY_SIZE_AT, frame + SIM_FRAME_SIZE_AT, 4);
		sim_bytes_put(entries + ENTRY_SECTOR_AT, 4, (block + 1) * SIM_BLOCK_SECTORS);
		entries += SIM_DIRENTRY_SIZE;
	}
}
