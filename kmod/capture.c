// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The pins as wire/ sees them, and /ACK's interrupt.
 *
 * A port interrupts when /ACK rises, never when it falls. The cart holds each level until we ask
 * for the next, so the level decides: the handler keeps a sample only if /ACK is high in it, and
 * a timer stands behind every sleep. A lost, late, shared or doubled interrupt costs time alone.
 */
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched/signal.h>

#include "kmod/device.h"

/* Mode irq waits this long for an interrupt that has been reliable: a loaded machine's latency. */
#define IRQ_TIMEOUT_NS (250 * NSEC_PER_MSEC)
/* After one was lost it waits this long, until IRQ_RELIABLE_HITS in a row have come. */
#define IRQ_SHORT_TIMEOUT_NS (500 * NSEC_PER_USEC)
#define IRQ_RELIABLE_HITS    1024
/* After this many edges with no interrupt, not even a late one, do without until the next open. */
#define IRQ_MAX_MISSES 32

static struct xplorer_device *to_device(struct wire *w)
{
	return container_of(w, struct xplorer_device, wire);
}

static void write_data(struct wire *w, u8 value)
{
	parport_write_data(to_device(w)->pardev->port, value);
}

static void write_control(struct wire *w, u8 value)
{
	parport_write_control(to_device(w)->pardev->port, value);
}

static u8 read_status(struct wire *w)
{
	return parport_read_status(to_device(w)->pardev->port);
}

static void reverse_data(struct wire *w, bool reverse)
{
	struct parport *port = to_device(w)->pardev->port;

	if (reverse)
		parport_data_reverse(port);
	else
		parport_data_forward(port);
}

static u8 read_data(struct wire *w)
{
	return parport_read_data(to_device(w)->pardev->port);
}

static u64 now_ns(struct wire *w __always_unused)
{
	return ktime_get_ns();
}

static int yield_cpu(struct wire *w)
{
	cond_resched();

	if (READ_ONCE(to_device(w)->gone))
		return -ENODEV;
	if (fatal_signal_pending(current))
		return -EINTR;
	return 0;
}

void xplorer_interrupt(void *data)
{
	struct xplorer_device *xd = data;
	unsigned long flags;
	u8 status;

	spin_lock_irqsave(&xd->sample_lock, flags);
	status = read_status(&xd->wire);
	if (status & PARPORT_STATUS_ACK)
		WRITE_ONCE(xd->sample, status);
	spin_unlock_irqrestore(&xd->sample_lock, flags);

	atomic_set(&xd->irq_misses, 0);
	xplorer_count(xd, XPLORER_COUNT_INTERRUPTS);
	if (status & PARPORT_STATUS_ACK)
		wake_up(&xd->wait);
}

/* Call only after /ACK was seen low: any later sample then belongs to the next rise. */
static void capture_start(struct xplorer_device *xd)
{
	spin_lock_irq(&xd->sample_lock);
	WRITE_ONCE(xd->sample, 0);
	spin_unlock_irq(&xd->sample_lock);

	if (!xd->irq_enabled)
		parport_enable_irq(xd->pardev->port);
	xd->irq_enabled = true;
}

void xplorer_capture_stop(struct xplorer_device *xd)
{
	if (xd->irq_enabled)
		parport_disable_irq(xd->pardev->port);
	xd->irq_enabled = false;
}

/* The first claim of a port switches its interrupt on. */
void xplorer_capture_reset(struct xplorer_device *xd)
{
	parport_disable_irq(xd->pardev->port);
	xd->irq_enabled = false;
	xd->irq_hits = IRQ_RELIABLE_HITS;
	atomic_set(&xd->irq_misses, 0);
}

/* Sleeps for @ns, or with @until_sample until the handler has stored one. */
static int sleep_killable(struct xplorer_device *xd, u32 ns, bool until_sample)
{
	ktime_t until = ktime_add_ns(ktime_get(), ns);
	DEFINE_WAIT(entry);

	do {
		prepare_to_wait(&xd->wait, &entry, TASK_KILLABLE | TASK_NOLOAD);
		if (READ_ONCE(xd->gone) || fatal_signal_pending(current))
			break;
		if (until_sample && READ_ONCE(xd->sample))
			break;
	} while (schedule_hrtimeout_range(&until, ns / 4, HRTIMER_MODE_ABS));
	finish_wait(&xd->wait, &entry);

	return yield_cpu(&xd->wire);
}

static int sleep_ns(struct wire *w, u32 ns)
{
	struct xplorer_device *xd = to_device(w);

	if (ns < WIRE_SHORT_NS) {
		ndelay(ns);
		return 0;
	}

	xd->found_by = XPLORER_COUNT_RISE_TIMER;
	return sleep_killable(xd, ns, false);
}

/* Gives the handler's sample if there is one, and else the status register as it is now. */
static u8 sample_or_status(struct xplorer_device *xd)
{
	const u8 sample = READ_ONCE(xd->sample);

	if (sample) {
		xd->found_by = XPLORER_COUNT_RISE_IRQ;
		return sample;
	}

	xd->found_by = XPLORER_COUNT_RISE_TIMER;
	return read_status(&xd->wire);
}

static int sleep_on_irq(struct xplorer_device *xd, u32 ns, u8 *status)
{
	int err;

	/* An edge that came before the interrupt was enabled raises none. */
	*status = read_status(&xd->wire);
	if (*status & PARPORT_STATUS_ACK)
		return 0;

	err = sleep_killable(xd, ns, true);
	if (err)
		return err;

	*status = sample_or_status(xd);
	return 0;
}

static int sleep_until_ack(struct wire *w, u32 ns, u8 *status)
{
	struct xplorer_device *xd = to_device(w);
	int err;

	if (ns < WIRE_SHORT_NS || !xplorer_has_irq(xd) ||
	    READ_ONCE(xd->capture) == XPLORER_CAPTURE_POLL) {
		err = sleep_ns(w, ns);
		*status = read_status(w);
		return err;
	}

	capture_start(xd);
	err = sleep_on_irq(xd, ns, status);
	xplorer_capture_stop(xd);
	return err;
}

/* Waits until the handler has a sample or /ACK is high, for as long as the cycle allows. */
static int await_rise(struct xplorer_device *xd)
{
	const ktime_t deadline = ktime_add_us(ktime_get(), xd->wire.cycle->timeout_us);
	const bool reliable = xd->irq_hits >= IRQ_RELIABLE_HITS;
	s64 step_ns = reliable ? IRQ_TIMEOUT_NS : IRQ_SHORT_TIMEOUT_NS;
	s64 left_ns;
	int err;

	for (;;) {
		left_ns = ktime_to_ns(ktime_sub(deadline, ktime_get()));
		err = sleep_killable(xd, clamp_t(s64, left_ns, 0, step_ns), true);
		if (err)
			return err;

		if (READ_ONCE(xd->sample))
			return 0;
		if (read_status(&xd->wire) & PARPORT_STATUS_ACK)
			break;
		if (left_ns <= 0)
			return -ETIMEDOUT;

		step_ns = min_t(s64, 2 * step_ns, IRQ_TIMEOUT_NS);
	}

	/* /ACK may have risen just now. An interrupt that is on its way is not lost. */
	if (reliable)
		return sleep_killable(xd, IRQ_TIMEOUT_NS, true);
	return 0;
}

static int request_by_irq(struct xplorer_device *xd, u8 request, u8 *nibble)
{
	int err;

	capture_start(xd);
	write_data(&xd->wire, request);
	err = await_rise(xd);
	if (err)
		return err;

	*nibble = wire_nibble(sample_or_status(xd));
	if (xd->found_by == XPLORER_COUNT_RISE_TIMER) {
		xd->irq_hits = 0;
		atomic_inc(&xd->irq_misses);
	} else if (xd->irq_hits < IRQ_RELIABLE_HITS) {
		xd->irq_hits++;
	}

	if (xd->wire.cycle->flags & XPLORER_CYCLE_SETTLE)
		return wire_await(&xd->wire, XPLORER_PIN_ACK, XPLORER_PIN_ACK, nibble);
	return 0;
}

static int request_rise(struct wire *w, u8 request, u8 *nibble)
{
	struct xplorer_device *xd = to_device(w);
	int err;

	xd->found_by = XPLORER_COUNT_RISE_SPIN;
	if (READ_ONCE(xd->capture) == XPLORER_CAPTURE_IRQ && xplorer_has_irq(xd) &&
	    atomic_read(&xd->irq_misses) < IRQ_MAX_MISSES)
		err = request_by_irq(xd, request, nibble);
	else
		err = wire_request(w, request, XPLORER_PIN_ACK, nibble);
	if (err)
		return err;

	xplorer_count(xd, xd->found_by);
	return 0;
}

const struct wire_pins xplorer_pins = {
	.write_data = write_data,
	.write_control = write_control,
	.read_status = read_status,
	.now_ns = now_ns,
	.sleep = sleep_ns,
	.yield = yield_cpu,
	.sleep_until_ack = sleep_until_ack,
	.request_rise = request_rise,
	.reverse_data = reverse_data,
	.read_data = read_data,
};
