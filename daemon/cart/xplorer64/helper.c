// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of console/n64/xplorer64/protocol.h. */
#include "daemon/cart/xplorer64/cart64.h"

#include "console/n64/hardware.h"
#include "console/n64/layout.h"
#include "daemon/cart/common/retry.h"
#include "daemon/cart/xplorer/firmware/stock/commands.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

#define STROBES 2

/* A reply may wait for a script's pauses. */
#define REPLY_US 200000

#define CRC_SIZE sizeof(uint32_t)

extern const uint8_t n64_xplorer64_boot_image[], n64_xplorer64_helper_image[];
extern const uint32_t n64_xplorer64_boot_size, n64_xplorer64_helper_size;

int x64_helper_ping(struct cart64 *cart64)
{
	int err = XPLORER_ERR_TIMEOUT;

	if (!cart64->helper_runs)
		return 0;

	for (int i = 0; i < STROBES && err == XPLORER_ERR_TIMEOUT; i++)
		err = x64_strobe(cart64, X64_HELPER_ASK, X64_STROBE_US);
	if (err) {
		cart64->helper_runs = false;
		link_lose_contact(cart64->link);
	}
	if (err == XPLORER_ERR_TIMEOUT)
		return 0;
	return err;
}

/* The strobe that begins the next try is all that the console needs. */
static int note_failure(struct cart *cart, int err __always_unused, unsigned int tries)
{
	link_note_failures(to_cart64(cart)->link, tries);
	return 0;
}

static int retry(struct cart64 *cart64, int err, unsigned int tries)
{
	static const struct retry_limits limits = { TRIES, note_failure };

	return cart_retry(&cart64->cart, &limits, err, tries);
}

static uint32_t hash_of(const uint8_t *bytes, uint32_t len)
{
	uint32_t hash = X64_HASH_SEED;

	for (uint32_t i = 0; i < len; i++)
		hash = (hash ^ bytes[i]) * X64_HASH_PRIME;
	return hash;
}

static int start_stub(struct cart64 *cart64, const uint8_t *helper, uint32_t helper_len)
{
	const uint32_t words[] = { htobe32(helper_len), htobe32(hash_of(helper, helper_len)) };
	uint8_t stub[X64_BOOT_ROOM + sizeof(words)];
	int err;

	memcpy(stub, n64_xplorer64_boot_image, n64_xplorer64_boot_size);
	memcpy(stub + n64_xplorer64_boot_size, words, sizeof(words));
	err = x64_upload_begin(cart64, OP_WRITE_AND_CALL, X64_BOOT_BASE | N64_UNCACHED, stub,
			       n64_xplorer64_boot_size + sizeof(words));
	if (!err)
		err = x64_upload_step(cart64);
	if (!err)
		err = x64_upload_call(cart64, "the helper");
	if (err)
		return err;

	/* From here on our code may leave any level on the lines. */
	link_set_resync_state(cart64->link, RESYNC_UNKNOWN);
	return 0;
}

/* The strobe finds the helper, or else makes the stub start over. */
static int send_helper(struct cart64 *cart64, uint8_t *helper, uint32_t len)
{
	uint8_t zero = 0;
	struct xplorer_cycle cycles[] = {
		cycle_data(&zero, 1, 0),
		cycle_wait(PINS_ALL, 0, X64_EDGE_US),
		x64_clocked(cart64, XPLORER_CYCLE_CLOCKED_TX, helper, len, X64_EDGE_US),
	};
	const int err = x64_run_cycles(cart64, cycles, ARRAY_SIZE(cycles));

	if (err && err != XPLORER_ERR_TIMEOUT)
		return err;
	return x64_strobe(cart64, X64_HELPER_ASK, X64_STROBE_US);
}

static int start_helper(struct cart64 *cart64)
{
	const uint32_t len = roundup(n64_xplorer64_helper_size, X64_GROUP_BYTES);
	uint8_t helper[X64_HELPER_ROOM + X64_GROUP_BYTES] = { 0 };
	unsigned int tries = 0;
	int ret;

	ret = x64_identify(cart64);
	if (ret)
		return ret;

	memcpy(helper, n64_xplorer64_helper_image, n64_xplorer64_helper_size);
	ret = start_stub(cart64, helper, len);
	if (ret)
		return ret;

	do
		ret = retry(cart64, send_helper(cart64, helper, len), ++tries);
	while (ret == CART_AGAIN);

	cart64->helper_runs = ret == 0;
	return ret;
}

static uint32_t reply_len(const struct x64_request *request)
{
	if (request->operation == X64_CRCS)
		return request->len / X64_CELL_SIZE * CRC_SIZE;
	if (request->operation == X64_READ || request->operation == X64_SCRIPT)
		return request->len;
	return 0;
}

/* One try, after a strobe. It sets *@replied once the helper may have begun to reply. */
static int exchange(struct cart64 *cart64, const struct x64_request *request, bool *replied)
{
	const uint32_t in_len = reply_len(request);
	uint32_t header[4] = { htobe32(request->operation), htobe32(request->address),
			       htobe32(request->len) };
	uint8_t out[X64_MAX_BYTES + CRC_SIZE], in[X64_MAX_BYTES + CRC_SIZE];
	uint32_t crc = x64_append_crc(0, (uint8_t *)header, sizeof(header) - CRC_SIZE);
	struct xplorer_cycle cycles[3];
	uint32_t count = 0, theirs;
	int err;

	cycles[count++] =
		x64_clocked(cart64, XPLORER_CYCLE_CLOCKED_TX, header, sizeof(header), X64_EDGE_US);
	if (request->out) {
		memcpy(out, request->out, request->len);
		crc = x64_append_crc(crc, out, request->len);
		cycles[count++] = x64_clocked(cart64, XPLORER_CYCLE_CLOCKED_TX, out,
					      request->len + CRC_SIZE, X64_EDGE_US);
	}
	cycles[count++] =
		x64_clocked(cart64, XPLORER_CYCLE_CLOCKED_RX, in, in_len + CRC_SIZE, REPLY_US);

	err = x64_run_cycles(cart64, cycles, count);
	*replied |= cycles[count - 1].stage != XPLORER_STAGE_UNTOUCHED;
	if (err)
		return err;

	memcpy(&theirs, in + in_len, CRC_SIZE);
	if (be32toh(theirs) != crc32(crc, in, in_len))
		return fail(&cart64->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
			    "wrong CRC in the helper's reply");

	if (request->in)
		memcpy(request->in, in, in_len);
	if (cart64->link->settle)
		cart64->link->settle--;
	return 0;
}

/* Only the helper that may have made a call knows not to make it twice. */
static int reach_helper(struct cart64 *cart64, bool may_have_called)
{
	const int err = x64_helper_ping(cart64);

	if (err || cart64->helper_runs)
		return err;
	if (may_have_called)
		return fail(&cart64->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
			    "the console's answer was lost: it may have made the call");
	return start_helper(cart64);
}

int x64_helper_ask(struct cart64 *cart64, struct x64_request *request)
{
	const enum x64_operation operation = request->operation;
	bool replied = false;
	int ret = CART_AGAIN;

	for (unsigned int tries = 0; ret == CART_AGAIN; tries++) {
		ret = reach_helper(cart64, operation == X64_CALL && replied);
		if (ret)
			return ret;

		if (operation == X64_READ || operation == X64_WRITE)
			request->len = link_chunk(request->len, tries);
		ret = retry(cart64, exchange(cart64, request, &replied), tries + 1);
	}
	return ret;
}

int x64_helper_launch(struct cart *cart, uint32_t address)
{
	struct cart64 *cart64 = to_cart64(cart);
	struct x64_request request = { .operation = X64_CALL, .address = address };
	bool replied = false;
	int err;

	err = reach_helper(cart64, false);
	if (err)
		return err;

	request.len = ++cart64->calls;
	err = exchange(cart64, &request, &replied);
	if (err == XPLORER_ERR_TIMEOUT || err == XPLORER_ERR_DAMAGED)
		return 0;
	return err;
}

/* The firmware's prefix would end the helper, and each start of that can hang the firmware. */
int x64_helper_await(struct cart *cart)
{
	struct cart64 *cart64 = to_cart64(cart);
	int err;

	if (!cart64->helper_runs)
		return 0;

	err = x64_strobe(cart64, X64_HELPER_ASK, cart->timeout_ms * 1000);
	if (err == XPLORER_ERR_TIMEOUT)
		return fail(&cart->fault, XPLORER_ERR_NO_CONSOLE, CUT_OFF_HINT,
			    "the helper has not come back from a call");
	return err;
}
