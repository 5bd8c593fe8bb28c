// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of console/n64/xplorer64/link.c, for the helper and a program's terminal. */
#include "daemon/cart/xplorer64/cart64.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

/* After failures in a row, bits and clock are kept this far apart. */
#define SETUP_NS 10000

static uint32_t setup_ns(const struct cart64 *cart64)
{
	if (cart64->link->settle)
		return SETUP_NS;
	return 0;
}

struct xplorer_cycle x64_clocked(const struct cart64 *cart64, enum xplorer_cycle_type type,
				 void *bytes, uint32_t len, uint32_t timeout_us)
{
	struct xplorer_cycle cycle = cycle_on(type, bytes, len, timeout_us);

	cycle.arg = setup_ns(cart64);
	return cycle;
}

int x64_run_cycles(struct cart64 *cart64, struct xplorer_cycle *cycles, uint32_t count)
{
	const int err = link_run(cart64->link, cycles, count);

	if (err == XPLORER_ERR_TIMEOUT)
		return fail(&cart64->cart.fault, err, CUT_OFF_HINT, "the helper stopped answering");
	return x64_pass_on(cart64, err);
}

int x64_strobe(struct cart64 *cart64, uint8_t ask, uint32_t timeout_us)
{
	struct xplorer_cycle cycles[] = {
		cycle_data(&ask, 1, setup_ns(cart64)),	       cycle_select(true),
		cycle_wait(PINS_ALL, X64_PRESENT, timeout_us), cycle_select(false),
		cycle_wait(PINS_ALL, 0, X64_STROBE_US),
	};
	const int err = x64_run_cycles(cart64, cycles, ARRAY_SIZE(cycles));

	if (err == XPLORER_ERR_TIMEOUT)
		link_run_one(cart64->link, cycle_select(false));
	return err;
}

uint32_t x64_append_crc(uint32_t crc, uint8_t *part, uint32_t len)
{
	uint32_t word;

	crc = crc32(crc, part, len);
	word = htobe32(crc);
	memcpy(part + len, &word, sizeof(word));
	return crc;
}
