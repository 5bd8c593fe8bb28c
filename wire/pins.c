// SPDX-License-Identifier: GPL-2.0-or-later
/* Between a PC port's registers and the levels on the cable, and waiting for those levels. */
#include "wire/pins.h"

/* The port inverts BUSY on the way in, and all control lines but /INIT on the way out. */
#define STATUS_BUSY	 0x80
#define STATUS_ACK	 0x40
#define STATUS_PE	 0x20
#define STATUS_SLCT	 0x10
#define CONTROL_INVERTED (XPLORER_LINE_STROBE | XPLORER_LINE_AUTOFD | XPLORER_LINE_SEL)

/* Firmware inside a command answers in a microsecond or two; after this it is doing other work. */
#define SPIN_NS 100000

/* A nap is an eighth of the silence so far: it makes us little later, and a long wait is cheap. */
#define NAP_SHIFT  3
#define NAP_MIN_NS 50000
#define NAP_MAX_NS 25000000

/* The firmware's wait loops see a change within two port accesses; with the next, this is five. */
#define LINGER_NS 4000

/* Firmware that drops the version bit has done so by then, even from a slow bus. */
#define VERSION_BIT_NS 16000

/* Between two looks at lines that settle apart. */
#define SETTLE_NS 5000

/* Lines that still move after this many reads are not settling: the cart is changing them. */
#define SETTLE_READS 16

u8 wire_nibble(u8 status)
{
	return (status & STATUS_ACK ? XPLORER_PIN_ACK : 0) |
	       (status & STATUS_BUSY ? 0 : XPLORER_PIN_BUSY) |
	       (status & STATUS_PE ? XPLORER_PIN_PE : 0) |
	       (status & STATUS_SLCT ? XPLORER_PIN_SLCT : 0);
}

u8 wire_status(u8 nibble)
{
	return (nibble & XPLORER_PIN_ACK ? STATUS_ACK : 0) |
	       (nibble & XPLORER_PIN_BUSY ? 0 : STATUS_BUSY) |
	       (nibble & XPLORER_PIN_PE ? STATUS_PE : 0) |
	       (nibble & XPLORER_PIN_SLCT ? STATUS_SLCT : 0);
}

void wire_set_lines(struct wire *w, u8 lines)
{
	w->lines = lines;
	w->pins->write_control(w, lines ^ CONTROL_INVERTED);
}

void wire_idle(struct wire *w)
{
	wire_set_lines(w, WIRE_LINES_IDLE);
	set_data(w, 0);
}

static int settle(struct wire *w, u8 nibble)
{
	int reads, err;
	u8 again;

	if (!(w->cycle->flags & XPLORER_CYCLE_SETTLE))
		return nibble;

	for (reads = 0; reads < SETTLE_READS; reads++) {
		err = w->pins->sleep(w, SETTLE_NS, false);
		if (err)
			return err;

		again = wire_nibble(w->pins->read_status(w));
		if (again == nibble)
			break;
		nibble = again;
	}
	return nibble;
}

static int read_nibble(struct wire *w)
{
	return settle(w, wire_nibble(w->pins->read_status(w)));
}

static int nap_and_read(struct wire *w, u64 waited, u64 left, bool until_ack)
{
	u64 ns = (w->silent_ns + waited) >> NAP_SHIFT;
	int ret;

	if (ns < NAP_MIN_NS)
		ns = NAP_MIN_NS;
	if (ns > NAP_MAX_NS)
		ns = NAP_MAX_NS;

	ret = w->pins->sleep(w, ns < left ? ns : left, until_ack);
	if (ret < 0)
		return ret;
	return ret & WIRE_CAPTURED ? settle(w, wire_nibble(ret)) : read_nibble(w);
}

/* The last look comes after the deadline, so a PC that stalls never blames the cart. */
static int await(struct wire *w, u8 mask, u8 levels, bool equal, u64 timeout)
{
	const bool wants_ack = equal && (levels & PIN_ACK);
	int nibble = read_nibble(w);
	u64 start = 0, waited = 0;
	bool first = true;

	while (nibble >= 0 && ((nibble & mask) == levels) != equal) {
		if (waited >= timeout) {
			w->silent_ns += waited;
			return -ETIMEDOUT;
		}
		if (first)
			start = w->pins->now_ns(w);
		first = false;

		waited = w->pins->now_ns(w) - start;
		if (waited < SPIN_NS || waited >= timeout)
			nibble = read_nibble(w);
		else
			nibble = nap_and_read(w, waited, timeout - waited,
					      wants_ack && !(nibble & PIN_ACK));
	}

	if (equal && levels)
		w->silent_ns = 0;
	w->lag_ns = waited < XPLORER_MAX_PAUSE_NS ? waited : XPLORER_MAX_PAUSE_NS;
	return nibble;
}

static u64 cycle_timeout_ns(const struct wire *w)
{
	return (u64)w->cycle->timeout_us * 1000;
}

int wire_await(struct wire *w, u8 mask, u8 levels)
{
	return await(w, mask, levels, true, cycle_timeout_ns(w));
}

int wire_await_other_than(struct wire *w, u8 nibble)
{
	return await(w, PIN_ALL, nibble, false, cycle_timeout_ns(w));
}

int wire_sample(struct wire *w, u32 ns)
{
	const int err = ns ? w->pins->sleep(w, ns, false) : 0;

	return err ? err : read_nibble(w);
}

int wire_linger(struct wire *w)
{
	return w->pins->sleep(w, LINGER_NS + 2 * w->lag_ns, false);
}

int wire_linger_while(struct wire *w, u8 nibble)
{
	const int ret = await(w, PIN_ALL, nibble, false, VERSION_BIT_NS + 2 * w->lag_ns);

	if (ret >= 0 || ret == -ETIMEDOUT)
		return 0;
	return ret;
}
