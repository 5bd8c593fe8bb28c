// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * n00bROM. Its strobe is /SEL going low, where our port rests, so what keeps it quiet between
 * commands is that the data lines hold none of its letters. It never replies: after a wrong CRC it
 * is only deaf for two seconds.
 */
#include "console/hardware.h"
#include "console/resident/stub-xplorer.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/peer/firmware.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

#define STORE	   'B'
#define STORE_CALL 'P'

/* It looks once a frame, and draws one more after a command. */
#define LOOK_US	  22000
#define OFFER_US  100000
#define SULK_MS	  3000
#define SETTLE_NS 100000

/* After the last byte it builds its CRC table for 0.52 ms, and only then reads the bytes back. */
#define READ_BACK_MS 3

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
		err = foreign_run(link, cycles, cycle - cycles);
	}
	return err;
}

static int rest(struct link *link)
{
	uint8_t none = 0;
	struct xplorer_cycle cycles[] = { cycle_data(&none, 1, 0), cycle_select(false),
					  cycle_pause(SETTLE_NS) };

	link->knocking = false;
	return link_run(link, cycles, ARRAY_SIZE(cycles));
}

/*
 * Returns whether @letter was taken, or an error. One that is taken as it is withdrawn counts, so
 * the last look decides.
 */
static int offer(struct link *link, uint8_t letter, uint32_t timeout_us)
{
	struct xplorer_cycle cycles[] = { cycle_wait(PINS_ALL, 0, 0), cycle_data(&letter, 1, 0),
					  cycle_wait(PIN_ACK, PIN_ACK, timeout_us) };
	int ret = rest(link) ?: link_run(link, cycles, ARRAY_SIZE(cycles));

	if (ret == XPLORER_ERR_TIMEOUT && cycles[0].stage != XPLORER_STAGE_COMPLETE)
		return false;
	if (ret && ret != XPLORER_ERR_TIMEOUT)
		return ret;

	ret = rest(link) ?: link_look(link);
	return ret < 0 ? ret : ret == PIN_ACK;
}

/* Returns whether it took the command, or an error. */
static int command(struct link *link, uint8_t letter, uint32_t address, const void *bytes,
		   uint32_t len, uint32_t timeout_us)
{
	const uint32_t header[] = { htole32(len), htole32(address), htole32(crc32(0, bytes, len)) };
	struct xplorer_cycle taken[] = { cycle_select(true), cycle_wait(PIN_ACK, 0, BODY_US) };
	int ret = offer(link, letter, timeout_us);

	if (ret <= 0)
		return ret;

	ret = foreign_run(link, taken, ARRAY_SIZE(taken)) ?: send(link, header, sizeof(header));
	if (!ret)
		ret = send(link, bytes, len);
	if (ret)
		return ret;

	link_set_debt(link, DEBT_NONE);
	return rest(link) ?: true;
}

/*
 * It shows itself only by taking a command, and its least stores a byte. So that is a zero for the
 * latch, which holds one already. The CRC is then taken of the data lines, and they must hold
 * a zero until it has read them.
 */
int n00brom_greet(struct link *link)
{
	const uint8_t zero = 0;
	const int ret = command(link, STORE, CART_PORTS + CART_DATA, &zero, 1, LOOK_US);

	if (ret <= 0)
		return ret;

	foreign_adopt(link, &n00brom, false);
	return cart_pause(&link->cart, READ_BACK_MS) ?: true;
}

/* That the second command is taken in time proves the first one's CRC. */
static int try_to_enter(struct link *link, const uint8_t *image, uint32_t len)
{
	const uint32_t jump[] = { htole32(PSX_JUMP(RESIDENT_STUB_BASE)), 0 };
	int ret = command(link, STORE, HELPER_BASE, image, len, OFFER_US);

	if (ret > 0)
		ret = command(link, STORE_CALL, N00BROM_ENTRY, jump, sizeof(jump), OFFER_US);
	return ret > 0 ? resident_stub_greet(link, OFFER_US) : ret;
}

/* A run needs none of the RAM behind the door, and so saves a command and its two frames. */
static int try_to_move_in(struct link *link, const uint8_t *image, uint32_t len)
{
	uint8_t bytes[RELOCATOR_ROOM + HELPER_ROOM + RESIDENT_STUB_ROOM] = { 0 };
	int ret;

	memcpy(bytes, psx_relocator_image, psx_relocator_size);
	memcpy(bytes + RELOCATOR_ROOM, image, len);
	ret = command(link, STORE_CALL, N00BROM_ENTRY, bytes, RELOCATOR_ROOM + len, OFFER_US);
	return ret > 0 ? resident_stub_greet(link, OFFER_US) : ret;
}

static int enter(struct link *link, const uint8_t *image, uint32_t len)
{
	int ret;

	for (unsigned int tries = 0; tries < TRIES; tries++) {
		ret = (link->helper.owns_console ? try_to_move_in : try_to_enter)(link, image, len);
		if (!ret)
			ret = foreign_regain(link, &n00brom, SULK_MS) ?: link->porch;
		if (ret)
			return MIN(ret, 0);
		link->cart.retries++;
	}
	return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "n00bROM finds a wrong CRC in our code; gave up after %u tries", TRIES);
}

const struct foreign n00brom = {
	.name = "n00bROM",
	.advice = "`xplorer info` lists what it can do.",
	.porch = 0x1,
	.takes_back = true,
	.enter = enter,
};
