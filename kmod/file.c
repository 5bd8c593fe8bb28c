// SPDX-License-Identifier: GPL-2.0-or-later
/* /dev/xplorerN: open, close and the ioctls. */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "kmod/device.h"

/* The kernel's copy of a batch. */
struct batch {
	struct xplorer_cycle __user *user;
	u32 count;
	struct xplorer_cycle cycles[XPLORER_MAX_CYCLES];
	u8 *buffers[XPLORER_MAX_CYCLES];
	u8 *bytes; /* behind all of the buffers */
};

static int claim_port(struct xplorer_device *xd)
{
	if (READ_ONCE(xd->gone))
		return -ENODEV;
	if (xd->claimed || xplorer_capture_claim(xd))
		return -EBUSY;

	xd->claimed = true;
	parport_data_forward(xd->pardev->port);
	wire_idle(&xd->wire);
	return 0;
}

void xplorer_release_port(struct xplorer_device *xd)
{
	lockdep_assert_held(&xd->lock);

	if (!xd->claimed)
		return;

	wire_idle(&xd->wire);
	parport_release(xd->pardev);
	xd->claimed = false;
}

static int xplorer_open(struct inode *inode, struct file *file)
{
	struct xplorer_device *xd = container_of(file->private_data, struct xplorer_device, misc);
	int err;

	/* The misc core holds its one mutex here, so never wait for the opener's batch. */
	if (!mutex_trylock(&xd->lock))
		return -EBUSY;
	err = claim_port(xd);
	mutex_unlock(&xd->lock);
	if (err)
		return err;

	kref_get(&xd->ref);
	file->private_data = xd;
	return nonseekable_open(inode, file);
}

static int xplorer_release(struct inode *inode __always_unused, struct file *file)
{
	struct xplorer_device *xd = file->private_data;

	mutex_lock(&xd->lock);
	xplorer_release_port(xd);
	mutex_unlock(&xd->lock);

	xplorer_put(xd);
	return 0;
}

static int fetch_cycles(struct batch *batch, const struct xplorer_batch __user *arg)
{
	struct xplorer_batch head;

	if (copy_from_user(&head, arg, sizeof(head)))
		return -EFAULT;
	if (head.flags || memchr_inv(head.reserved, 0, sizeof(head.reserved)) || !head.count)
		return -EINVAL;
	if (head.count > XPLORER_MAX_CYCLES)
		return -E2BIG;

	batch->user = u64_to_user_ptr(head.cycles);
	batch->count = head.count;
	if (copy_from_user(batch->cycles, batch->user, head.count * sizeof(*batch->cycles)))
		return -EFAULT;
	return 0;
}

static int fetch_buffers(struct batch *batch)
{
	size_t total = 0;
	u32 i;

	for (i = 0; i < batch->count; i++) {
		if (wire_check(&batch->cycles[i]))
			return -EINVAL;
		total += batch->cycles[i].len;
	}
	if (total > XPLORER_MAX_BYTES)
		return -E2BIG;

	batch->bytes = kvzalloc(total, GFP_KERNEL_ACCOUNT);
	if (!batch->bytes)
		return -ENOMEM;

	total = 0;
	for (i = 0; i < batch->count; i++) {
		const struct xplorer_cycle *cycle = &batch->cycles[i];
		void __user *user = u64_to_user_ptr(cycle->buf);

		batch->buffers[i] = batch->bytes + total;
		total += cycle->len;
		if (wire_reads_buffer(cycle) && copy_from_user(batch->buffers[i], user, cycle->len))
			return -EFAULT;
	}
	return 0;
}

static int report_buffers(const struct batch *batch)
{
	u32 i;

	for (i = 0; i < batch->count; i++) {
		const struct xplorer_cycle *cycle = &batch->cycles[i];

		if (wire_fills_buffer(cycle) &&
		    copy_to_user(u64_to_user_ptr(cycle->buf), batch->buffers[i], cycle->len))
			return -EFAULT;
	}
	return 0;
}

static int report_progress(const struct batch *batch)
{
	if (copy_to_user(batch->user, batch->cycles, batch->count * sizeof(*batch->cycles)))
		return -EFAULT;
	return 0;
}

static void reset_progress(struct batch *batch, enum xplorer_cycle_stage stage)
{
	u32 i;

	for (i = 0; i < batch->count; i++) {
		batch->cycles[i].done = 0;
		batch->cycles[i].stage = stage;
		batch->cycles[i].result = 0;
	}
}

/* Never touch user memory under this lock: a fault can last forever, and removal waits for it. */
static int lock_port(struct xplorer_device *xd)
{
	if (mutex_lock_killable(&xd->lock))
		return -EINTR;
	if (!READ_ONCE(xd->gone))
		return 0;

	mutex_unlock(&xd->lock);
	return -ENODEV;
}

static int run_cycles(struct xplorer_device *xd, struct batch *batch)
{
	int err;

	err = lock_port(xd);
	if (err)
		return err;

	err = wire_run(&xd->wire, batch->cycles, batch->buffers, batch->count);
	xplorer_capture_stop(xd);
	mutex_unlock(&xd->lock);

	xplorer_count(xd, XPLORER_COUNT_BATCHES);
	if (err == -ETIMEDOUT)
		xplorer_count(xd, XPLORER_COUNT_TIMEOUTS);
	return err;
}

static int run_batch(struct xplorer_device *xd, struct batch *batch)
{
	int err, buffers_err, progress_err;

	/* Reporting first also finds a bad pointer before a pin has moved. */
	reset_progress(batch, XPLORER_STAGE_RUNNING);
	err = report_buffers(batch);
	if (err)
		return err;

	err = report_progress(batch);
	if (err)
		return err;

	reset_progress(batch, XPLORER_STAGE_UNTOUCHED);
	err = run_cycles(xd, batch);

	/* Whoever brings the cart back in step needs the progress, even if the bytes are lost. */
	buffers_err = report_buffers(batch);
	progress_err = report_progress(batch);
	if (buffers_err || progress_err)
		return -EFAULT;
	return err;
}

static int ioctl_run(struct xplorer_device *xd, const struct xplorer_batch __user *arg)
{
	struct batch *batch;
	int err;

	batch = kzalloc(sizeof(*batch), GFP_KERNEL_ACCOUNT);
	if (!batch)
		return -ENOMEM;

	err = fetch_cycles(batch, arg);
	if (!err)
		err = fetch_buffers(batch);
	if (!err)
		err = run_batch(xd, batch);

	kvfree(batch->bytes);
	kfree(batch);
	return err;
}

static int ioctl_info(struct xplorer_device *xd, struct xplorer_port_info __user *arg)
{
	struct xplorer_port_info info = {
		.abi_version = XPLORER_ABI_VERSION,
		.cycle_types = wire_cycle_types(),
		.capture = READ_ONCE(xd->capture),
	};
	int err;

	err = lock_port(xd);
	if (err)
		return err;

	if (xplorer_has_irq(xd))
		info.features = XPLORER_FEATURE_IRQ;
	else
		info.features = 0;
	info.port = xd->pardev->port->number;
	info.port_modes = xd->pardev->port->modes;
	mutex_unlock(&xd->lock);

	if (copy_to_user(arg, &info, sizeof(info)))
		return -EFAULT;
	return 0;
}

static long xplorer_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct xplorer_device *xd = file->private_data;

	switch (cmd) {
	case XPLORER_IOC_INFO:
		return ioctl_info(xd, (void __user *)arg);
	case XPLORER_IOC_RUN:
		if (!(file->f_mode & FMODE_WRITE))
			return -EBADF;
		return ioctl_run(xd, (void __user *)arg);
	default:
		return -ENOTTY;
	}
}

const struct file_operations xplorer_fops = {
	.owner = THIS_MODULE,
	.open = xplorer_open,
	.release = xplorer_release,
	.unlocked_ioctl = xplorer_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};
