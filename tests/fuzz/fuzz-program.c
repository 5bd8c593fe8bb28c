// SPDX-License-Identifier: GPL-2.0-or-later
/* libFuzzer target: any bytes are a valid program, or are refused with a reason. */
#include <stdlib.h>

#include "formats/symbols/symbols.h"
#include "tests/formats/promises.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct format_error error;
	struct symbols symbols;

	if (!promises_hold(data, size) || !saturn_promises_hold(data, size))
		abort();
	if (!symbols_parse(data, size, &symbols, &error)) {
		symbols_at(&symbols, PSX_RAM + PSX_KERNEL_RAM_SIZE);
		symbols_line_at(&symbols, PSX_RAM + PSX_KERNEL_RAM_SIZE);
	}
	symbols_release(&symbols);

	return 0;
}
