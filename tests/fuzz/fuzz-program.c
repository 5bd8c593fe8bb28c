// SPDX-License-Identifier: GPL-2.0-or-later
/* libFuzzer target: any bytes are a valid program, or are refused with a reason. */
#include <stdlib.h>

#include "tests/formats/promises.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (!promises_hold(data, size))
		abort();

	return 0;
}
