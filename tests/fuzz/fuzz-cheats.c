// SPDX-License-Identifier: GPL-2.0-or-later
/* libFuzzer target: any bytes as a list of cheats, and as a stored search. */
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (!list_promises_hold(data, size))
		abort();
	if (size)
		open_search(data, size);

	return 0;
}
