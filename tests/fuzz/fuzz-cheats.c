// SPDX-License-Identifier: GPL-2.0-or-later
/* libFuzzer target: any bytes as a list of cheats, as an Xplorer64's database, and as a stored
 * search. */
#include <endian.h>
#include <zlib.h>

#include "formats/search/search.h"
#include "tests/cheats/promises.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* With the right checksum, which no fuzzer finds. */
static void open_search(const uint8_t *data, size_t size)
{
	const uint32_t crc = htole32(crc32_z(0, data, size));
	uint8_t *file = malloc(size + sizeof(crc));
	struct format_error error;
	struct search search;
	int err;

	if (!file)
		abort();

	memcpy(mempcpy(file, data, size), &crc, sizeof(crc));
	for (err = search_load(&search, file, size + sizeof(crc), &error); !err;)
		err = search_undo(&search, &error);
	search_free(&search);
	free(file);
}

/* Such an image has one size, which is more than a fuzzer's input. */
static bool holds_in_an_xplorer64(const uint8_t *data, size_t size)
{
	static uint8_t image[0x40000] = "(C) 1997/9 FCD Release ";
	uint8_t *const database = image + 0x30000;
	const size_t room = image + sizeof(image) - database;

	if (size > room)
		return true;

	memset(mempcpy(database, data, size), 0xff, room - size);
	return list_promises_hold(image, sizeof(image));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (!list_promises_hold(data, size) || !holds_in_an_xplorer64(data, size))
		abort();
	if (size)
		open_search(data, size);

	return 0;
}
