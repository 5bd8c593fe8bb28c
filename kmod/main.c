// SPDX-License-Identifier: GPL-2.0-or-later
/* A parport client for console cheat cartridges: one /dev/xplorerN for each port that is chosen. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/slab.h>

#include "kmod/device.h"

static unsigned int chosen[PARPORT_MAX];
static unsigned int chosen_count;
module_param_array_named(parport, chosen, uint, &chosen_count, 0444);
MODULE_PARM_DESC(parport, "numbers of the parallel ports to bind (default: none)");

/* By index in chosen[]. The parport core serializes attach and detach. */
static struct xplorer_device *devices[PARPORT_MAX];

static struct xplorer_device **slot_of(const struct parport *port)
{
	unsigned int i;

	for (i = 0; i < chosen_count; i++)
		if (chosen[i] == port->number)
			return &devices[i];
	return NULL;
}

static void xplorer_free(struct kref *ref)
{
	struct xplorer_device *xd = container_of(ref, struct xplorer_device, ref);

	mutex_destroy(&xd->lock);
	kfree(xd);
}

void xplorer_put(struct xplorer_device *xd)
{
	kref_put(&xd->ref, xplorer_free);
}

static void xplorer_attach(struct parport *port)
{
	struct pardev_cb callbacks = {};
	struct xplorer_device **slot = slot_of(port);
	struct xplorer_device *xd;
	int err = -EBUSY;

	if (!slot || *slot)
		return;

	xd = kzalloc(sizeof(*xd), GFP_KERNEL);
	if (!xd)
		return;

	kref_init(&xd->ref);
	mutex_init(&xd->lock);
	spin_lock_init(&xd->irq_lock);
	init_waitqueue_head(&xd->wait);
	xd->wire.pins = &xplorer_pins;

	/* uss720 has no interrupt, yet it would call the handler, and reading its status sleeps. */
	if (port->irq != PARPORT_IRQ_NONE)
		callbacks.irq_func = xplorer_interrupt;
	callbacks.private = xd;
	xd->pardev = parport_register_dev_model(port, KBUILD_MODNAME, &callbacks, port->number);
	if (!xd->pardev)
		goto err_put;

	snprintf(xd->name, sizeof(xd->name), "xplorer%d", port->number);
	xd->misc.minor = MISC_DYNAMIC_MINOR;
	xd->misc.name = xd->name;
	xd->misc.fops = &xplorer_fops;
	xd->misc.parent = &xd->pardev->dev;
	xd->misc.groups = xplorer_groups;
	err = misc_register(&xd->misc);
	if (err)
		goto err_unregister;

	*slot = xd;
	return;

err_unregister:
	parport_unregister_device(xd->pardev);
err_put:
	pr_err("cannot bind %s: %pe\n", port->name, ERR_PTR(err));
	xplorer_put(xd);
}

static void xplorer_detach(struct parport *port)
{
	struct xplorer_device **slot = slot_of(port);
	struct xplorer_device *xd;

	if (!slot || !*slot)
		return;
	xd = *slot;
	*slot = NULL;

	/* A running batch holds the lock, and ends when it sees this. */
	WRITE_ONCE(xd->gone, true);
	wake_up(&xd->wait);

	/* After this no open is under way, so none can claim the port again. */
	misc_deregister(&xd->misc);

	mutex_lock(&xd->lock);
	xplorer_release_port(xd);
	mutex_unlock(&xd->lock);

	/* Not under our lock: a suspend takes the device's lock first, and ours second. */
	parport_unregister_device(xd->pardev);
	xplorer_put(xd);
}

static struct parport_driver xplorer_driver = {
	.name = KBUILD_MODNAME,
	.match_port = xplorer_attach,
	.detach = xplorer_detach,
	.driver.pm = pm_sleep_ptr(&xplorer_pm_ops),
};
module_parport_driver(xplorer_driver);

MODULE_DESCRIPTION("Parallel port link to console cheat cartridges");
MODULE_LICENSE("GPL");
