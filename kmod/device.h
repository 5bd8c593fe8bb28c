/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef KMOD_DEVICE_H
#define KMOD_DEVICE_H

#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/mutex.h>
#include <linux/parport.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "wire/wire.h"

enum xplorer_counter {
	XPLORER_COUNT_BATCHES,
	XPLORER_COUNT_TIMEOUTS,
	XPLORER_COUNT_INTERRUPTS,
	/* What found each rising /ACK of RxFast. */
	XPLORER_COUNT_RISE_SPIN,
	XPLORER_COUNT_RISE_IRQ,
	XPLORER_COUNT_RISE_TIMER,
	/* For which a burst has kept interrupts off. */
	XPLORER_COUNT_LONGEST_MASKED_NS,
	XPLORER_COUNTERS
};

/**
 * struct xplorer_device - one parallel port
 * @wire: the cycles' state.
 * @misc: the device node.
 * @name: its name.
 * @ref: held by the port and by the opener, who may outlive the port.
 * @lock: serializes open, release, batches and removal.
 * @pardev: our client on the port; not to be used under @lock once @gone is set.
 * @claimed: the device is open, and the port is ours.
 * @gone: the port is being removed. Set without @lock, to end the batch that holds it.
 * @data: what the data register was last given.
 * @masked_at_ns: when a burst turned interrupts off.
 * @capture: the enum xplorer_capture chosen in sysfs.
 * @irq_enabled: the port's interrupt may be on. Changed by the opener alone, under @irq_lock.
 * @irq_unusable: the interrupt is dead or storms, so /ACK is polled until the next open.
 * @irq_calls: calls of the handler since the wait for this edge began.
 * @irq_hits: punctual interrupts since the last that was lost.
 * @irq_misses: edges whose interrupt was late or lost, less those whose interrupt was on time.
 * @irq_max_misses: so many misses put the interrupt in doubt.
 * @found_by: what ended the last sleep.
 * @irq_lock: keeps the handler away while the opener changes @irq_enabled, @irq_calls or @sample.
 * @sample: zero, or the status register that the handler saw with /ACK high.
 * @wait: woken for @sample and @gone.
 * @counters: shown in sysfs.
 */
struct xplorer_device {
	struct wire wire;
	struct miscdevice misc;
	char name[16];
	struct kref ref;

	struct mutex lock; /* see above */
	struct pardevice *pardev;
	bool claimed;
	bool gone;
	u8 data;
	u64 masked_at_ns;

	enum xplorer_capture capture;
	bool irq_enabled;
	bool irq_unusable;
	unsigned int irq_calls;
	unsigned int irq_hits;
	unsigned int irq_misses;
	unsigned int irq_max_misses;
	enum xplorer_counter found_by;

	spinlock_t irq_lock; /* see above */
	u8 sample;
	wait_queue_head_t wait;

	atomic_long_t counters[XPLORER_COUNTERS];
};

static inline void xplorer_count(struct xplorer_device *xd, enum xplorer_counter counter)
{
	atomic_long_inc(&xd->counters[counter]);
}

static inline bool xplorer_has_irq(const struct xplorer_device *xd)
{
	return xd->pardev->port->irq != PARPORT_IRQ_NONE;
}

/* main.c */
void xplorer_put(struct xplorer_device *xd);

/* file.c */
extern const struct file_operations xplorer_fops;
void xplorer_release_port(struct xplorer_device *xd);

/* capture.c */
extern const struct wire_pins xplorer_pins;
void xplorer_interrupt(void *data);
int xplorer_capture_claim(struct xplorer_device *xd);
void xplorer_capture_stop(struct xplorer_device *xd);

/* suspend.c */
extern const struct dev_pm_ops xplorer_pm_ops;

/* sysfs.c */
extern const struct attribute_group *xplorer_groups[];

#endif
