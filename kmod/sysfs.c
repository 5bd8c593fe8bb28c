// SPDX-License-Identifier: GPL-2.0-or-later
/* /sys/class/misc/xplorerN: the capture mode, and counters that show which path served. */
#include <linux/device.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "kmod/device.h"

static const char *const capture_names[] = {
	[XPLORER_CAPTURE_AUTO] = "auto",
	[XPLORER_CAPTURE_IRQ] = "irq",
	[XPLORER_CAPTURE_POLL] = "poll",
};

static struct xplorer_device *to_device(const struct device *dev)
{
	return container_of(dev_get_drvdata(dev), struct xplorer_device, misc);
}

static ssize_t capture_show(struct device *dev, struct device_attribute *attr __always_unused,
			    char *buf)
{
	return sysfs_emit(buf, "%s\n", capture_names[READ_ONCE(to_device(dev)->capture)]);
}

static ssize_t capture_store(struct device *dev, struct device_attribute *attr __always_unused,
			     const char *buf, size_t len)
{
	const int capture = sysfs_match_string(capture_names, buf);

	if (capture < 0)
		return capture;

	WRITE_ONCE(to_device(dev)->capture, capture);
	return len;
}
static DEVICE_ATTR_RW(capture);

static struct attribute *settings[] = { &dev_attr_capture.attr, NULL };

struct counter_attribute {
	struct device_attribute attr;
	enum xplorer_counter counter;
};

static ssize_t counter_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct counter_attribute *which = container_of(attr, struct counter_attribute, attr);

	return sysfs_emit(buf, "%lu\n",
			  atomic_long_read(&to_device(dev)->counters[which->counter]));
}

#define COUNTER(name, counter)                                                             \
	(&(&(struct counter_attribute){ __ATTR(name, 0444, counter_show, NULL), counter }) \
		  ->attr.attr)

static struct attribute *counters[] = {
	COUNTER(batches, XPLORER_COUNT_BATCHES),
	COUNTER(timeouts, XPLORER_COUNT_TIMEOUTS),
	COUNTER(interrupts, XPLORER_COUNT_INTERRUPTS),
	COUNTER(rise_spin, XPLORER_COUNT_RISE_SPIN),
	COUNTER(rise_irq, XPLORER_COUNT_RISE_IRQ),
	COUNTER(rise_timer, XPLORER_COUNT_RISE_TIMER),
	COUNTER(longest_masked_ns, XPLORER_COUNT_LONGEST_MASKED_NS),
	NULL,
};

static const struct attribute_group settings_group = { .attrs = settings };
static const struct attribute_group counters_group = { .name = "counters", .attrs = counters };

const struct attribute_group *xplorer_groups[] = { &settings_group, &counters_group, NULL };
