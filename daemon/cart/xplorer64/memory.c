// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The N64's memory, by the helper. Of the cartridge bus only the flash may be read: elsewhere a
 * mere read switches the cart's hardware, and one such address takes the port away.
 */
#include "daemon/cart/xplorer64/cart64.h"

#include "console/n64/hardware.h"
#include "console/n64/layout.h"

#include <endian.h>

#define RAM_END		 (N64_KSEG0 + MIB(4))
#define EXPANDED_RAM_END (N64_KSEG0 + MIB(8))

/* The firmware of 1.067 measures the RAM, and that of 1.000 finds here what the boot code did. */
#define RAM_SIZE_WORD 0x80000318

#define HELPER_END (X64_BOOT_BASE + X64_BOOT_ROOM)

#define RUN_HINT "Give bare code with `xplorer run --at ADDR`, for 80131800h to 803FEFFFh."
#define WRITE_HINT \
	"80131800h to 803EFFFFh may be written. The menu itself has no use for 80210000h to 8027FFFFh."

struct range {
	uint64_t start, end; /* cached */
};

static struct range range_of(uint32_t address, uint64_t len)
{
	const uint32_t start = address & ~N64_UNCACHED;

	return (struct range){ start, start + len };
}

static bool is_within(struct range range, uint64_t start, uint64_t end)
{
	return range.start >= start && range.end <= end;
}

static int check_program(struct cart *cart, uint32_t address, uint64_t len)
{
	const struct range range = range_of(address, len);

	if (!is_within(range, N64_KSEG0, RAM_END))
		return fail(&cart->fault, XPLORER_ERR_RANGE, RUN_HINT,
			    "an Xplorer64 runs code in RAM, and no ROM: not %llu bytes at %08Xh",
			    (unsigned long long)len, address);
	if (!is_within(range, X64_FREE_START, X64_FREE_END))
		return fail(
			&cart->fault, XPLORER_ERR_RANGE, RUN_HINT,
			"%llu bytes at %08Xh would overwrite the Xplorer64's firmware or its stack",
			(unsigned long long)len, address);
	return 0;
}

static int check_write(struct cart *cart, uint32_t address, uint64_t len)
{
	const struct range range = range_of(address, len);

	if (is_within(range, X64_FREE_START, X64_HELPER_BASE) ||
	    is_within(range, HELPER_END, X64_FREE_END) ||
	    is_within(range, RAM_END, EXPANDED_RAM_END))
		return 0;
	return fail(
		&cart->fault, XPLORER_ERR_RANGE, WRITE_HINT,
		"%llu bytes at %08Xh would overwrite the Xplorer64's firmware, its stack or the helper",
		(unsigned long long)len, address);
}

int x64_check(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len)
{
	const struct range flash = range_of(X64_FLASH, X64_FLASH_SIZE);
	const struct range range = range_of(address, len);

	if (access == CART_CALL && address % 4)
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Code begins at a multiple of 4.",
			    "there is no instruction at %08Xh", address);
	if (access == CART_LOAD)
		return check_program(cart, address, len);
	if (access == CART_READ && is_within(range, flash.start, flash.end))
		return 0;

	if (!is_within(range, N64_KSEG0, EXPANDED_RAM_END))
		return fail(
			&cart->fault, XPLORER_ERR_RANGE,
			"RAM begins at 80000000h. The flash, B0400000h to B043FFFFh, can only be read.",
			"%llu bytes at %08Xh are not in the N64's RAM", (unsigned long long)len,
			address);
	if (access == CART_WRITE)
		return check_write(cart, address, len);
	return 0;
}

int x64_measure_ram(struct cart *cart, enum cart_access access __always_unused, uint32_t address,
		    uint64_t len)
{
	const struct range range = range_of(address, len);
	uint32_t size = 0;
	int err;

	if (range.end <= RAM_END || range.start >= EXPANDED_RAM_END)
		return 0;

	err = cart_read_by(cart, x64_read, RAM_SIZE_WORD, &size, sizeof(size));
	if (err || be32toh(size) == MIB(8))
		return err;
	return fail(&cart->fault, XPLORER_ERR_RANGE,
		    "Without an Expansion Pak the RAM ends with 803FFFFFh.",
		    "%llu bytes at %08Xh reach past this N64's 4 MB", (unsigned long long)len,
		    address);
}

static int move_chunk(struct cart *cart, struct x64_request *request, uint32_t *len)
{
	int err;

	request->len = MIN(*len, cart->ops->chunk_size);
	err = x64_helper_ask(to_cart64(cart), request);
	*len = request->len;
	return err;
}

int x64_read(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
	     uint32_t flags __always_unused)
{
	struct x64_request request = { .operation = X64_READ, .address = address, .in = buf };

	return move_chunk(cart, &request, len);
}

int x64_write(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct x64_request request = { .operation = X64_WRITE, .address = address, .out = buf };

	return move_chunk(cart, &request, len);
}

enum cart_guard x64_guard(struct cart *cart __always_unused, uint32_t address __always_unused,
			  uint32_t flags __always_unused)
{
	return CART_GUARD_CRC;
}

/* The helper starts and leaves by itself, so the daemon has nothing to prepare or give back. */
int x64_wants_helper(struct cart *cart, enum cart_access access, uint32_t address __always_unused,
		     uint64_t len __always_unused, uint32_t flags __always_unused, bool *wanted)
{
	*wanted = false;
	if (access == CART_LOAD && cart->method == XPLORER_METHOD_HELPER)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --method.",
			    "this cart cannot use the helper for a run; `load` and `call` do");
	if (access != CART_LOAD && cart->method == XPLORER_METHOD_STOCK)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --method.",
			    "an Xplorer64's firmware has no command that reads or writes memory");
	return 0;
}

int x64_call(struct cart *cart, uint32_t address)
{
	struct cart64 *cart64 = to_cart64(cart);
	struct x64_request request = { .operation = X64_CALL, .address = address };

	cart64->terminal.has_frame = false;
	request.len = ++cart64->calls;
	return x64_helper_ask(cart64, &request);
}
