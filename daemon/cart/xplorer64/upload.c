// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The firmware's commands 55h and 58h: an address, a length, the bytes and their 16-bit sum. The
 * firmware has no way out of one. After a wrong sum it says "CF" and hangs until a reset, so there
 * is no second try.
 */
#include "daemon/cart/xplorer64/cart64.h"

#include <endian.h>
#include <string.h>

/* Changes both bytes of a sum. */
#define SPOILER 0x8080

static int run(struct cart64 *cart64, struct xplorer_cycle *cycles, uint32_t count)
{
	const int err = link_run_unrecoverable(cart64->link, cycles, count);

	if (err)
		cart64->upload.bytes = NULL;
	return x64_pass_on(cart64, err);
}

int x64_upload_begin(struct cart64 *cart64, uint8_t opcode, uint32_t address, const uint8_t *bytes,
		     uint32_t len)
{
	uint32_t range[] = { htobe32(address), htobe32(len) };
	uint8_t prefix = COMMAND_PREFIX;
	struct xplorer_cycle cycles[] = {
		cycle_on(XPLORER_CYCLE_TX, &prefix, 1, BODY_US),
		cycle_on(XPLORER_CYCLE_TX, &opcode, 1, HEADER_US),
		cycle_on(XPLORER_CYCLE_TX, range, sizeof(range), HEADER_US),
	};
	int err;

	cart64->upload = (struct upload){ .bytes = bytes, .len = len };
	err = run(cart64, cycles, ARRAY_SIZE(cycles));

	/* A cart that was not offered the opcode needs no reset. */
	if (err && cycles[1].stage == XPLORER_STAGE_UNTOUCHED)
		link_set_resync_state(cart64->link, RESYNC_UNKNOWN);
	return err;
}

/* Before the first byte of a burn the firmware draws a screen, for a few frames. */
int x64_upload_step(struct cart64 *cart64)
{
	struct upload *upload = &cart64->upload;
	const uint8_t *bytes = upload->bytes + upload->sent;
	struct xplorer_cycle cycle =
		cycle_on(XPLORER_CYCLE_TX, (void *)bytes,
			 MIN(upload->len - upload->sent, CHUNK_SIZE), 4 * BODY_US);
	int err;

	for (uint32_t i = 0; i < cycle.len; i++)
		upload->sum += bytes[i];
	upload->sent += cycle.len;

	err = run(cart64, &cycle, 1);
	if (!err && upload->sent < upload->len)
		return CART_AGAIN;
	return err;
}

int x64_upload_call(struct cart64 *cart64, const char *what)
{
	struct fault *fault = &cart64->cart.fault;
	uint8_t verdict[4] = { 0 };
	struct xplorer_cycle cycle = cycle_on(XPLORER_CYCLE_CHECKSUM, verdict, 4, BODY_US);
	int err;

	cycle.arg = cart64->upload.sum & 0xffff;
	cycle.flags = XPLORER_CYCLE_SETTLE;
	err = run(cart64, &cycle, 1);
	if (err)
		return err;

	cart64->upload.bytes = NULL;
	link_set_resync_state(cart64->link, RESYNC_NONE);
	if (!memcmp(verdict + 2, "OK", 2))
		return 0;

	cart64->hung = !memcmp(verdict + 2, "CF", 2);
	link_lose_contact(cart64->link);
	if (cart64->hung)
		return fail(fault, XPLORER_ERR_DAMAGED, X64_HUNG_HINT,
			    "wrong checksum of %s, which was not started", what);
	return fail(fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "the console's answer was lost: it may have started %s", what);
}

/*
 * The cart gets its bytes and a wrong checksum. It hangs, but it neither starts nor burns anything,
 * and takes no later byte for a part of the upload.
 */
void x64_upload_cancel(struct cart64 *cart64)
{
	struct upload *upload = &cart64->upload;

	while (upload->bytes && upload->sent < upload->len)
		x64_upload_step(cart64);
	if (!upload->bytes)
		return;

	upload->sum += SPOILER;
	x64_upload_call(cart64, "a cancelled upload");
}
