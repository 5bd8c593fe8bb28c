// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of console/loader/loader.c, and getting that loader onto the console. */
#include "console/layout.h"
#include "console/loader/protocol.h"
#include "daemon/cart/common/line.h"
#include "daemon/cart/flash/flash.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/peer/peer.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

/* Clearing this much takes the loader about 20 ms. */
#define CLEAR_SIZE KIB(256)

static uint32_t crc_of(const void *bytes, uint32_t len)
{
	return htole32(crc32(0, bytes, len));
}

/* What a packet carries beside its header: @len bytes of @data, or in its reply for @fetched. */
struct payload {
	const uint8_t *data;
	uint8_t *fetched;
	uint32_t len;
	uint32_t pause_ns; /* of a stream */
};

static int send_packet(struct link *link, const struct loader_header *header,
		       const struct payload *payload)
{
	uint8_t opening[2 + sizeof(*header) + 4] = { LOADER_PREFIX, LOADER_PACKET }, reply = 0;
	uint32_t crc = crc_of(header, sizeof(*header)), count = 0;
	const uint8_t *const data = payload->data;
	uint8_t *const fetched = payload->fetched;
	const uint32_t len = payload->len;
	struct xplorer_cycle cycles[4];
	int err;

	memcpy(opening + 2, header, sizeof(*header));
	memcpy(opening + 2 + sizeof(*header), &crc, sizeof(crc));
	cycles[count++] = cycle_on(XPLORER_CYCLE_TX, opening, sizeof(opening), HEADER_US);
	if (le32toh(header->action) == LOADER_STREAM) {
		crc = htole32(checker_hash(le32toh(header->arg[0]), data, len));
		cycles[count] = cycle_on(XPLORER_CYCLE_KEYED_TX, (void *)data, len, HEADER_US);
		cycles[count++].arg = payload->pause_ns;
		cycles[count++] = cycle_on(XPLORER_CYCLE_TX, &crc, sizeof(crc), HEADER_US);
	} else if (data) {
		crc = crc_of(data, len);
		cycles[count++] = cycle_on(XPLORER_CYCLE_TX, (void *)data, len, HEADER_US);
		cycles[count++] = cycle_on(XPLORER_CYCLE_TX, &crc, sizeof(crc), HEADER_US);
	} else if (fetched) {
		cycles[count++] = cycle_on(XPLORER_CYCLE_RX, fetched, len, HEADER_US);
		cycles[count++] = cycle_on(XPLORER_CYCLE_RX, &crc, sizeof(crc), HEADER_US);
	}
	cycles[count++] = cycle_on(XPLORER_CYCLE_RX, &reply, 1, BODY_US);

	link_set_resync_state(link, RESYNC_LOADER);
	err = link_run(link, cycles, count);
	if (err == XPLORER_ERR_TIMEOUT)
		fault_set(&link->cart.fault, CUT_OFF_HINT,
			  "the console stopped answering while the program was sent");
	if (err) {
		link_lose_contact(link);
		return err;
	}

	link_set_resync_state(link, RESYNC_NONE);
	if (reply != LOADER_GOOD || (fetched && crc != crc_of(fetched, len)))
		return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
			    "wrong checksum while the program was sent");
	return 0;
}

static int check_loader(struct link *link)
{
	int err = 0;

	if (!link->known)
		err = link_identify(link);
	if (err || link_has_loader(link))
		return err;
	return fail(&link->cart.fault, XPLORER_ERR_TIMEOUT, "Run it again.",
		    "the firmware answers in place of the loader: was the console reset?");
}

static struct loader_header make_header(enum loader_action action, const uint32_t arg[3])
{
	return (struct loader_header){ htole32(action),
				       { htole32(arg[0]), htole32(arg[1]), htole32(arg[2]) } };
}

/* With @data or @fetched, the second argument is its length, which shrinks with each retry. */
static int send_order(struct link *link, enum loader_action action, uint32_t arg[3],
		      const uint8_t *data, uint8_t *fetched)
{
	struct payload payload = { data, .fetched = fetched };
	struct loader_header header;
	unsigned int tries = 0;
	int err;

	do {
		err = check_loader(link);
		if (err)
			return err;
		if (action == LOADER_START && link->peer == PEER_RESCUE)
			return flash_refuse_unfinished(&link->cart);

		if (data || fetched)
			arg[1] = link_chunk(arg[1], tries);
		header = make_header(action, arg);
		payload.len = arg[1];
		err = link_retry(link, send_packet(link, &header, &payload), ++tries);
	} while (err == CART_AGAIN);
	return err;
}

int loader_call(struct link *link, uint32_t address)
{
	uint32_t arg[3] = { address };

	return send_order(link, LOADER_CALL, arg, NULL, NULL);
}

int loader_fetch(struct link *link, uint32_t address, void *buf, uint32_t len)
{
	uint32_t arg[3] = { 0 }, at;
	int err = 0;

	for (at = 0; !err && at < len; at += arg[1]) {
		arg[0] = address + at;
		arg[1] = len - at;
		err = send_order(link, LOADER_FETCH, arg, NULL, (uint8_t *)buf + at);
	}
	return err;
}

static void drop_helper(struct link *link)
{
	if (link->helper.owns_console)
		helper_forget(&link->helper);
	link->helper_loads = false;
}

/*
 * The load that ends the helper goes at the speed that the helper has calibrated. It gets one try,
 * since a lost symbol keeps the loader deaf until it gives up. CART_AGAIN leaves the load to Tx.
 */
static int stream_over_helper(struct link *link, uint32_t address, const uint8_t *buf,
			      uint32_t *len)
{
	struct payload payload = { buf, .len = link_chunk(*len - *len % 4, 0) };
	const uint32_t arg[3] = { address, payload.len };
	const struct loader_header header = make_header(LOADER_STREAM, arg);
	int err;

	if (!buf || !payload.len || address % 4 || line_is_noisy(&link->cart) ||
	    !helper_has_streamed(&link->helper, &payload.pause_ns))
		return CART_AGAIN;
	payload.pause_ns += LOADER_SYMBOL_EXTRA_NS;

	err = check_loader(link);
	if (err)
		return err;

	err = send_packet(link, &header, &payload);
	if (err)
		return link_retry(link, err, 1);

	*len = payload.len;
	return 0;
}

int loader_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct link *link = to_link(cart);
	uint32_t arg[3] = { address, MIN(*len, CLEAR_SIZE) };
	int err;

	if (link->helper_loads && link->helper.loaded) {
		if (!psx_ram_overlaps(cart, address, *len, HELPER_AREA, WORKSPACE_START))
			return helper_load_program(&link->helper, address, buf, len);

		drop_helper(link);
		err = stream_over_helper(link, address, buf, len);
		if (err != CART_AGAIN)
			return err;
	}

	drop_helper(link);
	if (buf)
		err = send_order(link, LOADER_LOAD, arg, buf, NULL);
	else
		err = send_order(link, LOADER_CLEAR, arg, buf, NULL);
	*len = arg[1];
	return err;
}

int loader_start(struct cart *cart, uint32_t pc, uint32_t gp, uint32_t sp)
{
	struct link *link = to_link(cart);
	uint32_t arg[3] = { pc, gp, sp };
	const int err = send_order(link, LOADER_START, arg, NULL, NULL);

	/* The abort of a run that got no answer comes here too, and the old program still runs. */
	if (!err && pc != REBOOT_ADDRESS && pc != MONITOR_BASE)
		link->peer = PEER_PROGRAM;
	drop_helper(link);
	link_lose_contact(link);
	return err;
}

/* For code that stays away for long. Only the console can tell whether the call was made. */
void loader_hand_over(struct link *link, uint32_t address)
{
	loader_call(link, address);
	drop_helper(link);
	link_lose_contact(link);
}

/* The firmware's RAM may be gone, so the only way back to it is through the BIOS. */
int loader_abort(struct cart *cart)
{
	struct link *link = to_link(cart);

	link_withdraw_prefix(link);
	drop_helper(link);
	if (!link_has_loader(link))
		return 0;
	return loader_start(cart, REBOOT_ADDRESS, 0, 0);
}

static int write_by_helper(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	const int err = helper_take_over(cart->helper);

	if (err)
		return err;
	return helper_write(cart->helper, address, buf, len, true);
}

/*
 * The helper brings the loader and its stub, and leaves for it. The kernel's reset comes along,
 * which saves starting the helper once more.
 */
static int try_by_helper(struct link *link)
{
	const uint32_t size = CALL_ROOM + psx_loader_size;
	uint8_t image[CALL_ROOM + LOADER_ROOM] = { 0 };
	int err;

	memcpy(image, psx_call_image, psx_call_size);
	memcpy(image + CALL_ROOM, psx_loader_image, psx_loader_size);

	err = cart_write_by(&link->cart, write_by_helper, WORKSPACE_START, image, size);
	if (err)
		return err;

	err = cart_write_by(&link->cart, write_by_helper, KERNEL_RESET_BASE, psx_kernel_reset_image,
			    psx_kernel_reset_size);
	if (err)
		return err;
	link->helper.routine = psx_kernel_reset_image;

	err = helper_jump(&link->helper, LOADER_BASE);
	if (err)
		return err;
	return link_identify(link);
}

int loader_install_by_helper(struct link *link)
{
	struct cart *cart = &link->cart;
	/* No console boots within the short time-out, so the helper is where it was put. */
	cart_scoped_timeout(cart, CART_SHORT_TIMEOUT_MS);
	int err = 0;

	for (unsigned int tries = 0; !err && !link_has_loader(link) && tries < TRIES; tries++)
		err = try_by_helper(link);

	link->helper_loads = !err && link_has_loader(link);
	if (!link->helper_loads)
		drop_helper(link);
	if (err == XPLORER_ERR_NO_CONSOLE)
		return fail(&cart->fault, XPLORER_ERR_TIMEOUT, CUT_OFF_HINT,
			    "the console stopped answering while the program was sent");
	return err;
}

/* As link_identify(), but loader_replace_peer() must follow: the firmware may be left waiting. */
int loader_identify_peer(struct link *link)
{
	int err;

	link->loader_follows = true;
	err = link_identify(link);
	link->loader_follows = false;
	return err;
}

int loader_install(struct link *link)
{
	const int err = loader_identify_peer(link);

	if (err)
		return err;
	return loader_replace_peer(link);
}

/* Puts the loader in place of whoever has just answered, unless that is the loader. */
int loader_replace_peer(struct link *link)
{
	int err;

	if (link_has_loader(link))
		return 0;

	err = link->firmware->ops->install_loader(link);
	link->upload_begun = false;
	if (err)
		return err;

	err = check_loader(link);
	if (err)
		return err;

	link_set_motion(link, CART_RUNNING);
	return 0;
}

/* console/kernel-reset/reset.c may search the BIOS's ROM, so the loader gets time to come back. */
int loader_reset_kernel(struct link *link)
{
	int err;

	if (!link->helper_loads || link->helper.routine != psx_kernel_reset_image) {
		err = cart_write_by(&link->cart, loader_load, KERNEL_RESET_BASE,
				    psx_kernel_reset_image, psx_kernel_reset_size);
		if (err)
			return err;
	}

	err = loader_call(link, KERNEL_RESET_BASE);
	if (err)
		return err;

	link->known = false;
	return check_loader(link);
}
