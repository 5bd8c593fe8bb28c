// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Assumed, where the sources are silent:
 * - Before a reply, and between its bytes, all lines are low for only 250 ns. A PC that waits for
 *   that hangs, unless it is as fast as a Raspberry Pi's GPIO (access_ns=200).
 * - 2.005 has Rx's version bit and the newer boot sequence. The bit drops again, unless
 *   version_bit=stays.
 * - On 1.091 the last fall of /SEL in a reply must stand for 1500 ns, or the next strobe is lost.
 *   So must RxFast's closing 01h, on every firmware.
 * - After RxFast and RxFaster the last part stays on the lines, so /ACK may be high.
 * - RxFast takes 00h for its request 02h, and ECh for 04h. Otherwise the maker's sequence for
 *   getting unstuck could not work.
 * - RxFaster's checksum is that of the true first byte.
 * - No wait has a time-out. The latch keeps its levels through a reset, until the firmware starts.
 * - A console that is off holds the lines low. The one-bit ports read with their other bits set.
 */
#include "sim/cart/link.h"

#include "sim/machine.h"

#define MAX_EDGES 5

enum edge_flag {
	SAMPLES = 0x01,	   /* the data lines are the byte taken */
	TOGGLES = 0x02,	   /* /ACK changes its level */
	SILENT = 0x04,	   /* the latch stays as it is */
	UNANSWERED = 0x08, /* the PC cannot tell that it was seen */
	NOT_VALUE = 0x10,  /* waits for anything but the value */
	NOT_THE_BYTE = 0x20,
	LAST = 0x40,
};

/* Wait until the pins under @mask are @value; then put @set, and @bits of the byte from @shift. */
struct edge {
	uint16_t mask, value;
	uint8_t set, shift, bits;
	uint8_t flags;
};

#define AT_ONCE	     .mask = 0
#define SEL_HIGH     .mask = SIM_SEL, .value = SIM_SEL
#define SEL_LOW	     .mask = SIM_SEL
#define DATA(byte)   .mask = SIM_DATA, .value = (byte)
#define BITS(hi, lo) .shift = (lo), .bits = (2 << ((hi) - (lo))) - 1
#define VERSION_BIT  SIM_SLCT

static const struct edge cycles[][MAX_EDGES] = {
	[SIM_RECEIVE] = {
		{ SEL_HIGH, .set = SIM_ACK, .flags = SAMPLES },
		{ SEL_LOW, .flags = LAST },
	},
	[SIM_RECEIVE_STROBED] = {
		{ AT_ONCE, .set = SIM_ACK, .flags = SAMPLES },
		{ SEL_LOW, .flags = LAST },
	},
	[SIM_RECEIVE_INVERTED] = {
		{ SEL_LOW, .set = SIM_ACK, .flags = SAMPLES },
		{ SEL_HIGH, .flags = LAST },
	},
	[SIM_AWAIT_FLAG] = {
		{ SEL_HIGH, .flags = SAMPLES | SILENT | LAST },
	},
	[SIM_SEND] = {
		{ AT_ONCE, BITS(7, 6), .set = SIM_ACK | SIM_BUSY },
		{ SEL_HIGH, BITS(5, 3) },
		{ SEL_LOW, BITS(2, 0), .set = SIM_ACK },
		{ SEL_HIGH, .set = VERSION_BIT },
		{ SEL_LOW, .flags = LAST },
	},
	[SIM_SEND_BIT_STAYS] = {
		{ AT_ONCE, BITS(7, 6), .set = SIM_ACK | SIM_BUSY },
		{ SEL_HIGH, BITS(5, 3) },
		{ SEL_LOW, BITS(2, 0), .set = SIM_ACK },
		{ SEL_HIGH, .set = VERSION_BIT },
		{ SEL_LOW, .flags = SILENT | UNANSWERED | LAST },
	},
	[SIM_SEND_OLD] = {
		{ AT_ONCE, BITS(7, 6), .set = SIM_ACK | SIM_BUSY },
		{ SEL_HIGH, BITS(5, 3) },
		{ SEL_LOW, BITS(2, 0), .set = SIM_ACK },
		{ SEL_HIGH },
		{ SEL_LOW, .flags = LAST },
	},
	[SIM_SEND_OLD_LAST] = {
		{ AT_ONCE, BITS(7, 6), .set = SIM_ACK | SIM_BUSY },
		{ SEL_HIGH, BITS(5, 3) },
		{ SEL_LOW, BITS(2, 0), .set = SIM_ACK },
		{ SEL_HIGH },
		{ SEL_LOW, .flags = SILENT | UNANSWERED | LAST },
	},
	[SIM_OPEN_FAST] = {
		{ DATA(0x00), .set = SIM_BUSY },
		{ DATA(0xec), .flags = LAST },
	},
	/* The maker's tool frees any wait with 01h, 00h and ECh, so those pass for 02h and 04h. */
	[SIM_SEND_FAST] = {
		{ DATA(0x01), BITS(7, 6), .flags = TOGGLES },
		{ .mask = SIM_DATA & ~0x02, BITS(5, 3), .flags = TOGGLES },
		{ .mask = 0x07, .value = 0x04, BITS(2, 0), .flags = TOGGLES | LAST },
	},
	[SIM_CLOSE_FAST] = {
		{ DATA(0x01), .flags = SILENT | UNANSWERED | LAST },
	},
	[SIM_OPEN_FASTER] = {
		{ DATA(0x00), .set = SIM_BUSY },
		{ DATA(0xec), .flags = SILENT | LAST },
	},
	[SIM_SEND_FASTER] = {
		{ DATA(0x01), BITS(7, 4) },
		{ DATA(0x00), BITS(3, 0), .flags = LAST },
	},
	[SIM_OPEN_ECHO] = {
		{ DATA(0x00), .set = SIM_BUSY },
		{ DATA(0x00), .set = SIM_ACK | SIM_BUSY | SIM_PE,
		  .flags = NOT_VALUE | SAMPLES | LAST },
	},
	[SIM_AWAIT_CHANGE] = {
		{ .mask = SIM_DATA, .flags = NOT_THE_BYTE | SAMPLES | SILENT | LAST },
	},
	[SIM_PUT_NIBBLE] = {
		{ AT_ONCE, BITS(3, 0), .flags = LAST },
	},
	[SIM_PAUSE] = {
		{ AT_ONCE, .flags = SILENT | LAST },
	},
};

static const struct edge *next_edge(const struct sim_link *link)
{
	return &cycles[link->cycle][link->edge];
}

static bool has_come(const struct sim *sim, const struct edge *edge)
{
	const uint16_t pins = sim->cable.at_cart & edge->mask;

	if (edge->flags & NOT_THE_BYTE)
		return pins != sim->link.byte;
	if (edge->flags & NOT_VALUE)
		return pins != edge->value;
	return pins == edge->value;
}

static uint64_t must_stand_ns(const struct edge *edge)
{
	if (!edge->mask)
		return 0;
	if (edge->flags & UNANSWERED)
		return SIM_UNANSWERED_NS;
	return SIM_NOTICE_NS;
}

static void watch_from(struct sim *sim, uint64_t ns)
{
	const struct edge *const edge = next_edge(&sim->link);

	if (has_come(sim, edge))
		sim->console.wake_ns = ns + must_stand_ns(edge);
	else
		sim->console.wake_ns = SIM_NEVER;
}

void sim_link_start(struct sim *sim, enum sim_cycle cycle, uint8_t byte)
{
	sim->link = (struct sim_link){ .cycle = cycle, .byte = byte };
	watch_from(sim, sim->console.ns);
}

void sim_link_pins_changed(struct sim *sim)
{
	if (sim->console.wake_ns == SIM_NEVER || !has_come(sim, next_edge(&sim->link)))
		watch_from(sim, sim_max(sim->console.ns, sim->now_ns));
}

bool sim_link_step(struct sim *sim)
{
	struct sim_link *const link = &sim->link;
	const struct edge *const edge = next_edge(link);
	uint8_t nibble = edge->set | (link->byte >> edge->shift & edge->bits);

	if (edge->flags & SAMPLES)
		link->byte = sim->cable.at_cart;
	if (edge->flags & TOGGLES)
		nibble |= ~sim->cart.latch & SIM_ACK;
	if (!(edge->flags & SILENT)) {
		sim->console.ns += sim->faults.latency_ns - SIM_NOTICE_NS;
		sim_cart_put_nibble(sim, nibble, sim->console.ns);
	}
	if (edge->flags & LAST)
		return true;
	link->edge++;
	watch_from(sim, sim->console.ns);
	return false;
}
