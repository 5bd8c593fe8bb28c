// SPDX-License-Identifier: GPL-2.0-or-later
/* Accesses to the cartridge bus that the helper makes in one go. */
#include "daemon/cart/xplorer64/cart64.h"

#include <endian.h>

const struct x64_script_step *x64_script_add(struct x64_script *script, uint32_t address,
					     uint32_t word)
{
	struct x64_script_step *step = &script->steps[script->count++];

	*step = (struct x64_script_step){ htobe32(address), htobe32(word) };
	return step;
}

int x64_script_run(struct cart64 *cart64, struct x64_script *script)
{
	struct x64_request request = { .operation = X64_SCRIPT,
				       .len = script->count * sizeof(script->steps[0]),
				       .out = script->steps,
				       .in = script->steps };

	return x64_helper_ask(cart64, &request);
}
