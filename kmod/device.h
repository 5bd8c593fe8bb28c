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
 * @capture: the enum xplorer_capture chosen in sysfs.
 * @irq_enabled: the port's interrupt enable bit is set.
 * @irq_hits: interrupts that came in time since the last that did not.
 * @irq_misses: edges that the timer found since the handler last ran.
 * @found_by: what ended the last sleep.
 * @sample_lock: makes reading the status and storing it in @sample one step.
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

	enum xplorer_capture capture;
	bool irq_enabled;
	unsigned int irq_hits;
	atomic_t irq_misses;
	enum xplorer_counter found_by;

	spinlock_t sample_lock; /* see above */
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
void xplorer_capture_reset(struct xplorer_device *xd);
void xplorer_capture_stop(struct xplorer_device *xd);

/* sysfs.c */
extern const struct attribute_group *xplorer_groups[];

#endif
