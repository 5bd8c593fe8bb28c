// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/card/rzip.h"

#include <sys/param.h>
#include <zlib.h>

#include "formats/bytes.h"

#define SIGNATURE RZIP_MAGIC "\1#"

enum rzip_field {
	RZIP_CHUNK_SIZE = 8,
	RZIP_SIZE = 12,
	RZIP_SIZE_HIGH = 16,
	RZIP_HEADER_SIZE = 20,
};

#define LENGTH_SIZE 4
#define CHUNK_SIZE  0x20000

#define HINT_AGAIN "Copy it again, while RetroArch is closed."

static int refuse_cut_off(struct format_error *error)
{
	return format_refuse(error, HINT_AGAIN, "the compressed card is cut off");
}

static int check_header(const uint8_t *file, size_t len, size_t room, struct format_error *error)
{
	if (len < RZIP_HEADER_SIZE)
		return refuse_cut_off(error);
	if (!bytes_match(file, len, 0, SIGNATURE))
		return format_refuse(error,
				     "Switch RetroArch's SaveRAM compression off, and save again.",
				     "it is compressed in a version of RZIP that is not known");
	if (bytes_le32(file + RZIP_SIZE) > room || bytes_le32(file + RZIP_SIZE_HIGH))
		return format_refuse(error, "Give the .srm of a game, and no state.",
				     "RetroArch compressed more in it than a memory card holds");

	return 0;
}

int rzip_unpack(const uint8_t *file, size_t len, uint8_t *card, size_t room, size_t *size,
		struct format_error *error)
{
	size_t at = RZIP_HEADER_SIZE, done = 0;
	const int err = check_header(file, len, room, error);

	if (err)
		return err;

	*size = bytes_le32(file + RZIP_SIZE);
	while (done < *size) {
		uLongf unpacked = *size - done;
		size_t packed;
		int result;

		if (len - at < LENGTH_SIZE)
			return refuse_cut_off(error);
		packed = bytes_le32(file + at);
		at += LENGTH_SIZE;
		if (packed > len - at)
			return refuse_cut_off(error);

		result = uncompress(card + done, &unpacked, file + at, packed);
		if (result == Z_MEM_ERROR)
			return format_no_memory(error);
		if (result != Z_OK || !unpacked)
			return format_refuse(error, HINT_AGAIN, "the compressed card is damaged");
		at += packed;
		done += unpacked;
	}

	return 0;
}

size_t rzip_pack(const uint8_t *card, size_t size, uint8_t *file, size_t room)
{
	size_t at = RZIP_HEADER_SIZE;

	memcpy(file, SIGNATURE, sizeof(SIGNATURE));
	bytes_put_le(file + RZIP_CHUNK_SIZE, 4, CHUNK_SIZE);
	bytes_put_le(file + RZIP_SIZE, 4, size);
	bytes_put_le(file + RZIP_SIZE_HIGH, 4, 0);

	for (size_t done = 0; done < size; done += CHUNK_SIZE) {
		uLongf packed = room - at - LENGTH_SIZE;

		if (compress(file + at + LENGTH_SIZE, &packed, card + done,
			     MIN(size - done, CHUNK_SIZE)) != Z_OK)
			return 0;
		bytes_put_le(file + at, LENGTH_SIZE, packed);
		at += LENGTH_SIZE + packed;
	}

	return at;
}
