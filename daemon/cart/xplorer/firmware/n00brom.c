// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * n00bROM. Its strobe is /SEL going low, where our port rests, so what keeps it quiet between
 * commands is that the data lines hold none of its letters. It never replies: after a wrong CRC it
 * is only deaf for two seconds.
 *
 * B stores, and P stores at 80010000h and calls that. Each is followed by length, address, CRC-32
 * and data, low byte first. n00bROM reads the bytes back for their CRC 0.52 ms after the last has
 * come. A P that is taken in time proves the B before it.
 *
 * B brings the helper, and P a jump of eight bytes to it. For a run, one P brings both, and its
 * letter is the probe too. After any other command n00bROM gets the console back.
 */
#include "console/hardware.h"
#include "console/resident/stub-xplorer.h"
#include "daemon/cart/common/retry.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/firmware/firmwares.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

#define STORE	   'B'
#define STORE_CALL 'P'

/* It looks once a frame, and draws one more after a command. */
#define LOOK_US	  22000
#define OFFER_US  100000
#define DEAF_MS	  3000
#define SETTLE_NS 100000

/* After the last byte it builds its CRC table for 0.52 ms, and only then reads the bytes back. */
#define READ_BACK_MS 3

/* A noisy cable seldom carries all of our code unharmed. After so many tries it goes in pieces. */
#define WHOLE_TRIES 2
#define PIECE_SIZE  128

#define CYCLES_A_BYTE 5
#define BYTES_A_BATCH (XPLORER_MAX_CYCLES / CYCLES_A_BYTE)

/* /SEL is high before and after. */
static int send(struct link *link, const void *bytes, uint32_t len)
{
	struct xplorer_cycle cycles[XPLORER_MAX_CYCLES], *cycle;
	uint8_t copy[BYTES_A_BATCH];
	int err = 0;

	for (uint32_t at = 0; !err && at < len;) {
		cycle = cycles;
		for (uint32_t i = 0; i < BYTES_A_BATCH && at < len; i++) {
			memcpy(&copy[i], (const uint8_t *)bytes + at++, 1);
			*cycle++ = cycle_data(&copy[i], 1, 0);
			*cycle++ = cycle_select(false);
			*cycle++ = cycle_wait(PIN_ACK, PIN_ACK, BODY_US);
			*cycle++ = cycle_select(true);
			*cycle++ = cycle_wait(PIN_ACK, 0, BODY_US);
		}
		err = link_run_unrecoverable(link, cycles, cycle - cycles);
	}
	return err;
}

static int rest(struct link *link)
{
	uint8_t none = 0;
	struct xplorer_cycle cycles[] = { cycle_data(&none, 1, 0), cycle_select(false),
					  cycle_pause(SETTLE_NS) };

	link->prefix_offered = false;
	return link_run(link, cycles, ARRAY_SIZE(cycles));
}

/* A letter that is taken just as it is withdrawn counts, so the last look decides. */
static int offer(struct link *link, uint8_t letter, uint32_t timeout_us, bool *taken)
{
	struct xplorer_cycle cycles[] = { cycle_wait(PINS_ALL, 0, 0), cycle_data(&letter, 1, 0),
					  cycle_wait(PIN_ACK, PIN_ACK, timeout_us) };
	uint8_t lines;
	int err;

	*taken = false;
	err = rest(link);
	if (err)
		return err;

	err = link_run(link, cycles, ARRAY_SIZE(cycles));
	if (err == XPLORER_ERR_TIMEOUT && cycles[0].stage != XPLORER_STAGE_COMPLETE)
		return 0;
	if (err && err != XPLORER_ERR_TIMEOUT)
		return err;

	err = rest(link);
	if (err)
		return err;

	err = link_look(link, &lines);
	*taken = !err && lines == PIN_ACK;
	return err;
}

static int command(struct link *link, uint8_t letter, uint32_t address, const void *bytes,
		   uint32_t len, uint32_t timeout_us, bool *taken)
{
	const uint32_t header[] = { htole32(len), htole32(address), htole32(crc32(0, bytes, len)) };
	struct xplorer_cycle end_offer[] = { cycle_select(true), cycle_wait(PIN_ACK, 0, BODY_US) };
	int err = 0;

	*taken = link->upload_begun;
	link->upload_begun = false;
	if (!*taken)
		err = offer(link, letter, timeout_us, taken);
	if (err || !*taken)
		return err;

	err = link_run_unrecoverable(link, end_offer, ARRAY_SIZE(end_offer));
	if (err)
		return err;

	err = send(link, header, sizeof(header));
	if (err)
		return err;

	err = send(link, bytes, len);
	if (err)
		return err;

	link_set_resync_state(link, RESYNC_NONE);
	return rest(link);
}

/*
 * It shows itself only by taking a command, and the smallest stores a byte. So that is a zero for
 * the latch, which holds one already. The CRC is then taken of the data lines, and they must hold
 * a zero until it has read them.
 */
static int probe_within(struct link *link, uint32_t timeout_us, bool *found)
{
	const uint8_t zero = 0;
	const int err = command(link, STORE, CART_PORTS + CART_DATA, &zero, 1, timeout_us, found);

	if (err || !*found)
		return err;

	firmware_adopt(link, &n00brom_firmware, PEER_FIRMWARE);
	return cart_pause(&link->cart, READ_BACK_MS);
}

/* A command of its own would cost a run two more frames. call_by_relocator() finishes this one. */
static int probe_by_upload(struct link *link, bool *found)
{
	const int err = offer(link, STORE_CALL, LOOK_US, found);

	if (err || !*found)
		return err;

	firmware_adopt(link, &n00brom_firmware, PEER_FIRMWARE);
	link->upload_begun = true;
	return 0;
}

static int probe(struct link *link, bool *found)
{
	if (link->loader_follows)
		return probe_by_upload(link, found);
	return probe_within(link, LOOK_US, found);
}

static int retry(struct link *link, unsigned int tries)
{
	static const struct retry_limits limits = { .max_tries = TRIES };

	fault_set(&link->cart.fault, DOCTOR_HINT, "n00bROM finds a wrong CRC in our code");
	return cart_retry(&link->cart, &limits, XPLORER_ERR_DAMAGED, tries);
}

/* That the next command is taken in time proves this one's CRC. */
static int store_piece(struct link *link, uint32_t address, const uint8_t *bytes, uint32_t len)
{
	unsigned int tries = 0;
	bool taken;
	int err;

	do {
		err = command(link, STORE, address, bytes, len, OFFER_US, &taken);
		if (!err && taken)
			err = probe_within(link, OFFER_US, &taken);
		if (err || taken)
			return err;

		err = firmware_await(link, &n00brom_firmware, DEAF_MS);
		if (err)
			return err;
		err = retry(link, ++tries);
	} while (err == CART_AGAIN);
	return err;
}

static int store_in_pieces(struct link *link, const uint8_t *image, uint32_t len)
{
	int err;

	for (uint32_t at = 0; at < len; at += PIECE_SIZE) {
		err = store_piece(link, HELPER_BASE + at, image + at, MIN(len - at, PIECE_SIZE));
		if (err)
			return err;
	}
	return 0;
}

static int jump_to_stub(struct link *link, bool *taken)
{
	const uint32_t jump[] = { htole32(PSX_JUMP(RESIDENT_STUB_BASE)), 0 };

	return command(link, STORE_CALL, N00BROM_ENTRY, jump, sizeof(jump), OFFER_US, taken);
}

/* That the second command is taken in time proves the first one's CRC. */
static int call_by_jump(struct link *link, const uint8_t *image, uint32_t len, bool *taken)
{
	const int err = command(link, STORE, HELPER_BASE, image, len, OFFER_US, taken);

	if (err || !*taken)
		return err;
	return jump_to_stub(link, taken);
}

static int call_in_pieces(struct link *link, const uint8_t *image, uint32_t len, bool *taken)
{
	const int err = store_in_pieces(link, image, len);

	if (err)
		return err;
	return jump_to_stub(link, taken);
}

/* A run may overwrite the RAM after N00BROM_ENTRY, which saves a command and its two frames. */
static int call_by_relocator(struct link *link, const uint8_t *image, uint32_t len, bool *taken)
{
	uint8_t bytes[RELOCATOR_ROOM + HELPER_ROOM + RESIDENT_STUB_ROOM] = { 0 };

	memcpy(bytes, psx_relocator_image, psx_relocator_size);
	memcpy(bytes + RELOCATOR_ROOM, image, len);
	return command(link, STORE_CALL, N00BROM_ENTRY, bytes, RELOCATOR_ROOM + len, OFFER_US,
		       taken);
}

static int try_to_enter(struct link *link, const uint8_t *image, uint32_t len, unsigned int tries,
			bool *entered)
{
	bool taken;
	int err;

	*entered = false;
	if (tries >= WHOLE_TRIES)
		err = call_in_pieces(link, image, len, &taken);
	else if (link->helper.owns_console)
		err = call_by_relocator(link, image, len, &taken);
	else
		err = call_by_jump(link, image, len, &taken);
	if (!err && taken)
		err = resident_stub_probe(link, OFFER_US, entered);
	if (err || *entered)
		return err;

	err = firmware_await(link, &n00brom_firmware, DEAF_MS);
	*entered = link->peer == PEER_STUB;
	return err;
}

static int enter(struct link *link, const uint8_t *image, uint32_t len)
{
	unsigned int tries = 0;
	bool entered;
	int err;

	do {
		err = try_to_enter(link, image, len, tries, &entered);
		if (err || entered)
			return err;

		err = retry(link, ++tries);
	} while (err == CART_AGAIN);
	return err;
}

const struct firmware n00brom_firmware = {
	.name = "n00bROM",
	.advice = "`xplorer info` lists what it can do.",
	.ops = &generic_firmware_ops,
	.probe = probe,
	.stub_id = 0x1,
	.resumes = true,
	.enter = enter,
};
