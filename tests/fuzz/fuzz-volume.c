// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libFuzzer target: any bytes are a volume whose saves can be read, or are refused with a reason.
 * Each input is tried as it is, and filled up to 32 KB, under names that tell a format.
 */
#include "tests/formats/volume-promises.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const names[] = { "", "a.mpk", "a.bkr", "a.eep", "a.sra" };
	static uint8_t filled[0x8000];
	struct volume_source source = { data, size, .name = names[size % 5] };

	if (!volume_promises_hold(&source))
		abort();
	if (size > sizeof(filled))
		return 0;

	memset(filled, 0, sizeof(filled));
	memcpy(filled, data, size);
	source.bytes = filled;
	source.len = sizeof(filled);
	if (!volume_promises_hold(&source))
		abort();

	return 0;
}
