// SPDX-License-Identifier: LGPL-2.1-or-later
/* Storing a search, and opening it again. */
#include <stdlib.h>
#include <zlib.h>

#include "formats/bytes.h"
#include "formats/search/layout.h"

#define NEWEST_VERSION 2

#define HINT_UPDATE "Update xplorer, or begin a new search with `xplorer search start`."

static size_t header_size_of(uint32_t version)
{
	if (version == 1)
		return HEADER_SIZE_1;
	return HEADER_SIZE_2;
}

static int refuse_damaged(struct format_error *error)
{
	return format_refuse(error, HINT_START, "the stored search is damaged");
}

/* Checks the magic, the version and the CRC. */
static int check_file(const uint8_t *file, size_t len, struct format_error *error)
{
	uint32_t version;

	if (!bytes_match(file, len, 0, SEARCH_MAGIC))
		return format_refuse(error, "Name a file that `xplorer search start` has written.",
				     "it is not a stored search");
	if (len < HEADER_AT_VALUE_SIZE)
		return refuse_damaged(error);

	version = bytes_le32(file + HEADER_AT_VERSION);
	if (!version || version > NEWEST_VERSION)
		return format_refuse(error, HINT_UPDATE,
				     "the stored search has version %u, and 1 to %d are known",
				     version, NEWEST_VERSION);
	if (len < header_size_of(version) + CRC_SIZE ||
	    crc32_z(0, file, len - CRC_SIZE) != bytes_le32(file + len - CRC_SIZE))
		return refuse_damaged(error);

	return 0;
}

/* @body_len is that of the image and the steps. */
static int load_header(struct search *search, const uint8_t *file, size_t body_len,
		       struct format_error *error)
{
	const struct machine *machine = &machines[MACHINE_PLAYSTATION];
	const uint32_t size = bytes_le32(file + HEADER_AT_VALUE_SIZE);
	const uint32_t len = bytes_le32(file + HEADER_AT_LEN);
	const uint32_t step_count = bytes_le32(file + HEADER_AT_STEP_COUNT);
	int err;

	if (bytes_le32(file + HEADER_AT_VERSION) > 1)
		machine = machine_find(bytes_le32(file + HEADER_AT_MACHINE));
	if (!machine)
		return format_refuse(error, HINT_UPDATE,
				     "the stored search is of an unknown console");
	if (!search_shape_is_valid(size, len) || len > body_len || step_count > SEARCH_MAX_STEPS)
		return refuse_damaged(error);

	err = search_begin(search, machine, size, bytes_le32(file + HEADER_AT_ADDRESS), len);
	if (err)
		return err;

	search->step_count = step_count;
	search->steps_len = body_len - len;

	return 0;
}

int search_load(struct search *search, const uint8_t *file, size_t len, struct format_error *error)
{
	size_t header_size, end;
	int err;

	*search = (struct search){ 0 };
	err = check_file(file, len, error);
	if (err)
		return err;

	header_size = header_size_of(bytes_le32(file + HEADER_AT_VERSION));
	err = load_header(search, file, len - header_size - CRC_SIZE, error);
	if (err)
		return err;

	search->steps = malloc(search->steps_len + 1);
	if (!search->steps)
		return -ENOMEM;

	memcpy(search->image, file + header_size, search->len);
	memcpy(search->steps, file + header_size + search->len, search->steps_len);
	if (search_replay(search, &end) || end != search->steps_len)
		return refuse_damaged(error);

	return 0;
}

/* Version 1 names no console, and stands for a PlayStation. */
static uint32_t version_of(const struct search *search)
{
	if (search->machine->id == MACHINE_PLAYSTATION)
		return 1;
	return 2;
}

uint8_t *search_save(const struct search *search, size_t *len)
{
	const uint32_t version = version_of(search);
	const size_t header_size = header_size_of(version);
	const size_t crc_at = header_size + search->len + search->steps_len;
	uint8_t *file = malloc(crc_at + CRC_SIZE);

	if (!file)
		return NULL;

	memcpy(file, SEARCH_MAGIC, HEADER_AT_VERSION);
	bytes_put_le(file + HEADER_AT_VERSION, 4, version);
	bytes_put_le(file + HEADER_AT_VALUE_SIZE, 4, search->size);
	bytes_put_le(file + HEADER_AT_ADDRESS, 4, search->address);
	bytes_put_le(file + HEADER_AT_LEN, 4, search->len);
	bytes_put_le(file + HEADER_AT_STEP_COUNT, 4, search->step_count);
	if (version > 1)
		bytes_put_le(file + HEADER_AT_MACHINE, 4, search->machine->id);

	memcpy(file + header_size, search->image, search->len);
	if (search->steps_len)
		memcpy(file + header_size + search->len, search->steps, search->steps_len);
	bytes_put_le(file + crc_at, CRC_SIZE, crc32_z(0, file, crc_at));
	*len = crc_at + CRC_SIZE;

	return file;
}
