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

/* A sleep is an eighth of the silence so far: it delays us little, and a long wait is cheap. */
#define BACKOFF_DIVISOR 8
#define BACKOFF_MIN_NS	50000
#define BACKOFF_MAX_NS	25000000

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
	u8 nibble = 0;

	if (status & STATUS_ACK)
		nibble |= XPLORER_PIN_ACK;
	if (!(status & STATUS_BUSY))
		nibble |= XPLORER_PIN_BUSY;
	if (status & STATUS_PE)
		nibble |= XPLORER_PIN_PE;
	if (status & STATUS_SLCT)
		nibble |= XPLORER_PIN_SLCT;
	return nibble;
}

u8 wire_status(u8 nibble)
{
	u8 status = 0;

	if (nibble & XPLORER_PIN_ACK)
		status |= STATUS_ACK;
	if (!(nibble & XPLORER_PIN_BUSY))
		status |= STATUS_BUSY;
	if (nibble & XPLORER_PIN_PE)
		status |= STATUS_PE;
	if (nibble & XPLORER_PIN_SLCT)
		status |= STATUS_SLCT;
	return status;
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

int wire_pause(struct wire *w, u32 ns)
{
	if (!ns)
		return 0;
	return w->pins->sleep(w, ns);
}

/* If the cycle asks for it, reads @nibble again until two reads agree. */
static int settle(struct wire *w, u8 *nibble)
{
	int reads, err;
	u8 again;

	if (!(w->cycle->flags & XPLORER_CYCLE_SETTLE))
		return 0;

	for (reads = 0; reads < SETTLE_READS; reads++) {
		err = w->pins->sleep(w, SETTLE_NS);
		if (err)
			return err;

		again = wire_nibble(w->pins->read_status(w));
		if (again == *nibble)
			break;
		*nibble = again;
	}
	return 0;
}

static int read_nibble(struct wire *w, u8 *nibble)
{
	*nibble = wire_nibble(w->pins->read_status(w));
	return settle(w, nibble);
}

int wire_sample(struct wire *w, u32 ns, u8 *nibble)
{
	int err;

	err = wire_pause(w, ns);
	if (err)
		return err;

	return read_nibble(w, nibble);
}

/* As wire_sample(), but a port that can be woken by /ACK ends the pause when it rises. */
static int sample_at_ack(struct wire *w, u32 ns, u8 *nibble)
{
	u8 status;
	int err;

	if (!w->pins->sleep_until_ack)
		return wire_sample(w, ns, nibble);

	err = w->pins->sleep_until_ack(w, ns, &status);
	if (err)
		return err;

	*nibble = wire_nibble(status);
	return settle(w, nibble);
}

static u32 backoff_ns(const struct wire *w, u64 waited, u64 timeout)
{
	u64 ns = (w->silent_ns + waited) / BACKOFF_DIVISOR;

	if (ns < BACKOFF_MIN_NS)
		ns = BACKOFF_MIN_NS;
	if (ns > BACKOFF_MAX_NS)
		ns = BACKOFF_MAX_NS;
	if (ns > timeout - waited)
		ns = timeout - waited;
	return ns;
}

/*
 * Waits until the pins in @mask are @equal to @levels, or until they are not. The last read comes
 * after the deadline, so a PC that stalls never blames the cart.
 */
static int await(struct wire *w, u8 mask, u8 levels, bool equal, u64 timeout, u8 *nibble)
{
	const bool wants_ack = equal && (levels & PIN_ACK);
	u64 start = 0, waited = 0;
	bool first = true;
	int err;

	err = read_nibble(w, nibble);
	while (!err && ((*nibble & mask) == levels) != equal) {
		if (waited >= timeout) {
			w->silent_ns += waited;
			return -ETIMEDOUT;
		}
		if (first)
			start = w->pins->now_ns(w);
		first = false;

		waited = w->pins->now_ns(w) - start;
		if (waited < SPIN_NS || waited >= timeout)
			err = read_nibble(w, nibble);
		else if (wants_ack && !(*nibble & PIN_ACK))
			err = sample_at_ack(w, backoff_ns(w, waited, timeout), nibble);
		else
			err = wire_sample(w, backoff_ns(w, waited, timeout), nibble);
	}

	if (equal && levels)
		w->silent_ns = 0;
	if (waited < XPLORER_MAX_PAUSE_NS)
		w->lag_ns = waited;
	else
		w->lag_ns = XPLORER_MAX_PAUSE_NS;
	return err;
}

static u64 cycle_timeout_ns(const struct wire *w)
{
	return (u64)w->cycle->timeout_us * 1000;
}

int wire_await(struct wire *w, u8 mask, u8 levels, u8 *nibble)
{
	return await(w, mask, levels, true, cycle_timeout_ns(w), nibble);
}

int wire_await_other_than(struct wire *w, u8 nibble)
{
	u8 other;

	return await(w, PIN_ALL, nibble, false, cycle_timeout_ns(w), &other);
}

int wire_request(struct wire *w, u8 request, u8 ack, u8 *nibble)
{
	set_data(w, request);
	return wire_await(w, PIN_ACK, ack, nibble);
}

/* A cart that was slow to answer is as slow to see the next change, hence the lag. */
int wire_linger(struct wire *w)
{
	return w->pins->sleep(w, LINGER_NS + 2 * w->lag_ns);
}

int wire_linger_while(struct wire *w, u8 nibble)
{
	u8 other;
	int err;

	err = await(w, PIN_ALL, nibble, false, VERSION_BIT_NS + 2 * w->lag_ns, &other);
	if (err == -ETIMEDOUT)
		return 0;
	return err;
}
