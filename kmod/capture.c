// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The pins as wire/ sees them, and /ACK's interrupt.
 *
 * A port interrupts when /ACK rises, never when it falls. The cart holds each level until we ask
 * for the next, so the level decides: the handler keeps a sample only if /ACK is high in it, and
 * a timer stands behind every sleep. A lost, late, shared or doubled interrupt costs time alone.
 *
 * parport_pc reports every interrupt as handled, so the kernel never shuts off a line that storms.
 * Our handler switches the port's interrupt off instead. That bit shares a register with /SEL, so
 * the opener writes the register only while irq_enabled is false, which keeps the handler off it.
 */
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched/signal.h>

#include "kmod/device.h"

/* An interrupt is punctual if it comes this soon. */
#define IRQ_PUNCTUAL_NS (500 * NSEC_PER_USEC)
/* On a loaded machine it may come this late. Mode irq waits for that, if it has been reliable. */
#define IRQ_LATE_NS (250 * NSEC_PER_MSEC)
/* After one was lost, so many punctual interrupts make it reliable again. */
#define IRQ_RELIABLE_HITS 1024
/* So many more late or lost interrupts than punctual ones put the interrupt in doubt. */
#define IRQ_MAX_MISSES 32
/* So many interrupts in the wait for one edge are a storm. */
#define IRQ_STORM_CALLS 1000

/* As a task's timers have by default. */
#define PAUSE_SLACK_NS (50 * NSEC_PER_USEC)

static struct xplorer_device *to_device(struct wire *w)
{
	return container_of(w, struct xplorer_device, wire);
}

static void write_data(struct wire *w, u8 value)
{
	struct xplorer_device *xd = to_device(w);

	xd->data = value;
	parport_write_data(xd->pardev->port, value);
}

static void write_control(struct wire *w, u8 value)
{
	struct xplorer_device *xd = to_device(w);

	xplorer_capture_stop(xd);
	parport_write_control(xd->pardev->port, value);
}

static u8 read_status(struct wire *w)
{
	return parport_read_status(to_device(w)->pardev->port);
}

static void reverse_data(struct wire *w, bool reverse)
{
	struct parport *port = to_device(w)->pardev->port;

	xplorer_capture_stop(to_device(w));
	if (reverse)
		parport_data_reverse(port);
	else
		parport_data_forward(port);
}

static u8 read_data(struct wire *w)
{
	return parport_read_data(to_device(w)->pardev->port);
}

/* A batch runs in its caller's context, so interrupts were on before. */
static void mask_interrupts(struct wire *w, bool masked)
{
	struct xplorer_device *xd = to_device(w);
	atomic_long_t *longest = &xd->counters[XPLORER_COUNT_LONGEST_MASKED_NS];
	long ns;

	if (masked) {
		local_irq_disable();
		xd->masked_at_ns = ktime_get_ns();
		return;
	}

	ns = ktime_get_ns() - xd->masked_at_ns;
	local_irq_enable();
	if (ns > atomic_long_read(longest))
		atomic_long_set(longest, ns);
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

static bool irq_is_usable(const struct xplorer_device *xd)
{
	return xplorer_has_irq(xd) && !READ_ONCE(xd->irq_unusable);
}

static void give_up_irq(struct xplorer_device *xd, const char *reason)
{
	WRITE_ONCE(xd->irq_unusable, true);
	dev_notice(&xd->pardev->dev, "IRQ %d %s; polling until the next open\n",
		   xd->pardev->port->irq, reason);
}

void xplorer_interrupt(void *data)
{
	struct xplorer_device *xd = data;
	unsigned long flags;
	u8 status;

	xplorer_count(xd, XPLORER_COUNT_INTERRUPTS);

	spin_lock_irqsave(&xd->irq_lock, flags);
	if (!xd->irq_enabled)
		goto unlock;

	status = read_status(&xd->wire);
	if (status & PARPORT_STATUS_ACK) {
		WRITE_ONCE(xd->sample, status);
		wake_up(&xd->wait);
	}

	xd->irq_calls++;
	if (xd->irq_calls == IRQ_STORM_CALLS) {
		parport_disable_irq(xd->pardev->port);
		give_up_irq(xd, "storms");
	}
unlock:
	spin_unlock_irqrestore(&xd->irq_lock, flags);
}

/* Call only after /ACK was seen low: any later sample then belongs to the next rise. */
static void capture_start(struct xplorer_device *xd)
{
	spin_lock_irq(&xd->irq_lock);
	WRITE_ONCE(xd->sample, 0);
	xd->irq_calls = 0;
	if (!xd->irq_enabled)
		parport_enable_irq(xd->pardev->port);
	xd->irq_enabled = true;
	spin_unlock_irq(&xd->irq_lock);
}

void xplorer_capture_stop(struct xplorer_device *xd)
{
	if (!xd->irq_enabled)
		return;

	spin_lock_irq(&xd->irq_lock);
	parport_disable_irq(xd->pardev->port);
	xd->irq_enabled = false;
	spin_unlock_irq(&xd->irq_lock);
}

/* Claims the port. That can switch its interrupt on, so the handler is made ready for a storm. */
int xplorer_capture_claim(struct xplorer_device *xd)
{
	int err;

	xd->irq_unusable = false;
	xd->irq_calls = 0;
	xd->irq_hits = IRQ_RELIABLE_HITS;
	xd->irq_misses = 0;
	xd->irq_max_misses = IRQ_MAX_MISSES;

	/* The handler is not called before the claim has succeeded. */
	xd->irq_enabled = xplorer_has_irq(xd);
	err = parport_claim(xd->pardev);
	if (err) {
		xd->irq_enabled = false;
		return err;
	}

	xplorer_capture_stop(xd);
	return 0;
}

/* A pause is timed to end just before the console is done, so it must not run over by much. */
static u32 slack_ns(const struct xplorer_device *xd, u32 ns)
{
	if (xd->wire.cycle->type == XPLORER_CYCLE_PAUSE)
		return min_t(u32, ns / 4, PAUSE_SLACK_NS);
	return ns / 4;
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
	} while (schedule_hrtimeout_range(&until, slack_ns(xd, ns), HRTIMER_MODE_ABS));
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

	if (ns < WIRE_SHORT_NS || !irq_is_usable(xd) ||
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
	s64 step_ns = IRQ_PUNCTUAL_NS;
	s64 left_ns;
	int err;

	do {
		left_ns = ktime_to_ns(ktime_sub(deadline, ktime_get()));
		err = sleep_killable(xd, clamp_t(s64, left_ns, 0, step_ns), true);
		if (err)
			return err;

		if (READ_ONCE(xd->sample) || read_status(&xd->wire) & PARPORT_STATUS_ACK)
			return 0;

		step_ns = min_t(s64, 2 * step_ns, IRQ_LATE_NS);
	} while (left_ns > 0);

	return -ETIMEDOUT;
}

/*
 * Interrupts that keep coming late are ours on a loaded machine, or another device's while ours
 * is dead. Only the other device's go on coming when the port's interrupt is off.
 */
static int check_late_irqs(struct xplorer_device *xd)
{
	const atomic_long_t *interrupts = &xd->counters[XPLORER_COUNT_INTERRUPTS];
	const long before = atomic_long_read(interrupts);
	int err;

	xplorer_capture_stop(xd);
	err = sleep_killable(xd, IRQ_LATE_NS, false);
	if (err)
		return err;

	if (atomic_long_read(interrupts) != before)
		give_up_irq(xd, "comes only for another device");
	else
		xd->irq_max_misses *= 2;
	return 0;
}

/* /ACK is high, and its interrupt has not come. One that has been reliable is waited for. */
static int note_miss(struct xplorer_device *xd)
{
	int err;

	if (xd->irq_hits >= IRQ_RELIABLE_HITS) {
		err = sleep_killable(xd, IRQ_LATE_NS, true);
		if (err)
			return err;
	}
	if (!READ_ONCE(xd->sample))
		xd->irq_hits = 0;

	xd->irq_misses++;
	if (xd->irq_misses < xd->irq_max_misses)
		return 0;
	if (xd->irq_hits >= IRQ_RELIABLE_HITS)
		return check_late_irqs(xd);

	give_up_irq(xd, "does not come");
	return 0;
}

static void note_hit(struct xplorer_device *xd)
{
	if (xd->irq_hits < IRQ_RELIABLE_HITS)
		xd->irq_hits++;
	if (xd->irq_misses)
		xd->irq_misses--;
}

static int request_by_irq(struct xplorer_device *xd, u8 request, u8 *nibble)
{
	int err;

	capture_start(xd);
	write_data(&xd->wire, request);
	err = await_rise(xd);
	if (err)
		return err;

	if (READ_ONCE(xd->sample))
		note_hit(xd);
	else
		err = note_miss(xd);
	if (err)
		return err;

	*nibble = wire_nibble(sample_or_status(xd));
	if (xd->wire.cycle->flags & XPLORER_CYCLE_SETTLE)
		return wire_await(&xd->wire, XPLORER_PIN_ACK, XPLORER_PIN_ACK, nibble);
	return 0;
}

static int request_rise(struct wire *w, u8 request, u8 *nibble)
{
	struct xplorer_device *xd = to_device(w);
	int err;

	xd->found_by = XPLORER_COUNT_RISE_SPIN;
	if (READ_ONCE(xd->capture) == XPLORER_CAPTURE_IRQ && irq_is_usable(xd))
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
	.mask_interrupts = mask_interrupts,
	.reverse_data = reverse_data,
	.read_data = read_data,
};
