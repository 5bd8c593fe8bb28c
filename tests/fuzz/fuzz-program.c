// SPDX-License-Identifier: GPL-2.0-or-later
/* libFuzzer target: any bytes are a valid program, or are refused with a reason. */
#include <stdlib.h>

#include "formats/program/elf-symbol.h"
#include "tests/formats/promises.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char text[64];

	if (!promises_hold(data, size) || !saturn_promises_hold(data, size))
		abort();
	symbol_describe(data, size, PSX_RAM + PSX_KERNEL_RAM_SIZE, text, sizeof(text));

	return 0;
}
