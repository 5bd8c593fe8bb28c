// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Running bare code. All of it goes in one command 58h, since each is a call. The firmware flushes
 * no cache before that, so the code is stored and started at its uncached address.
 */
#include "daemon/cart/xplorer64/cart64.h"

#include "console/n64/hardware.h"
#include "daemon/cart/xplorer/firmware/stock/commands.h"

#include <stdlib.h>
#include <string.h>

void x64_run_drop(struct cart64 *cart64)
{
	free(cart64->program);
	cart64->program = NULL;
	cart64->program_len = 0;
}

int x64_run_begin(struct cart *cart, uint32_t flags, uint32_t *phase __always_unused)
{
	struct cart64 *cart64 = to_cart64(cart);
	int err;

	if (flags & XPLORER_RUN_PRE_BOOT)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --pre-boot.",
			    "an Xplorer64 cannot start a program before the boot");

	err = x64_identify(cart64);
	if (err == XPLORER_ERR_NO_CONSOLE && flags & XPLORER_RUN_WAIT)
		return CART_AGAIN;
	if (err)
		return err;

	cart64->terminal.has_frame = false;
	x64_run_drop(cart64);
	cart64->program = calloc(1, X64_FREE_END - X64_FREE_START);
	if (!cart64->program)
		return fail(&cart->fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	return 0;
}

static int not_one_piece(struct cart *cart)
{
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "",
		    "an Xplorer64 takes one piece of code, which starts with its first byte");
}

int x64_run_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct cart64 *cart64 = to_cart64(cart);

	if (!cart64->program_len)
		cart64->program_address = address;
	if (address != cart64->program_address + cart64->program_len)
		return not_one_piece(cart);

	if (buf)
		memcpy(cart64->program + cart64->program_len, buf, *len);
	cart64->program_len += *len;
	return 0;
}

int x64_run_start(struct cart *cart, uint32_t pc, uint32_t gp __always_unused,
		  uint32_t sp __always_unused)
{
	struct cart64 *cart64 = to_cart64(cart);
	int ret = 0;

	if (!cart64->program_len || pc != cart64->program_address)
		return not_one_piece(cart);

	if (!cart64->upload.bytes)
		ret = x64_upload_begin(cart64, OP_WRITE_AND_CALL, pc | N64_UNCACHED,
				       cart64->program, cart64->program_len);
	if (!ret)
		ret = x64_upload_step(cart64);
	if (!ret)
		ret = x64_upload_call(cart64, "the program");
	if (!ret)
		x64_run_drop(cart64);
	return ret;
}
