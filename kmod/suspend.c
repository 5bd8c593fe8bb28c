// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A suspend can wipe the port's registers, and parport_pc restores them only when the port is
 * claimed. We hold our claim from open to close, so we restore them ourselves.
 *
 * Nothing orders our device after the port's hardware. prepare() and complete() need no order:
 * they run while all devices are awake, and while no batch can, since user space is frozen.
 */
#include <linux/pm.h>

#include "kmod/device.h"

static int xplorer_prepare(struct device *dev)
{
	struct pardevice *pardev = to_pardevice(dev);
	struct xplorer_device *xd = pardev->private;

	mutex_lock(&xd->lock);
	if (xd->claimed)
		pardev->port->ops->save_state(pardev->port, pardev->state);
	mutex_unlock(&xd->lock);
	return 0;
}

static void xplorer_complete(struct device *dev)
{
	struct pardevice *pardev = to_pardevice(dev);
	struct xplorer_device *xd = pardev->private;

	mutex_lock(&xd->lock);
	if (xd->claimed) {
		pardev->port->ops->restore_state(pardev->port, pardev->state);
		parport_write_data(pardev->port, xd->data);
	}
	mutex_unlock(&xd->lock);
}

const struct dev_pm_ops xplorer_pm_ops = {
	.prepare = xplorer_prepare,
	.complete = xplorer_complete,
};
