/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The BIOS's tables of devices and of open files, and the calls that go through them. */
#ifndef SIM_BIOS_DEVICES_H
#define SIM_BIOS_DEVICES_H

#include "sim/bios.h"

/* As on a retail console, descriptors 0 and 1 are open on a tty that leads nowhere. */
void sim_bios_install_devices(struct sim *sim);

sim_bios_routine sim_bios_open, sim_bios_after_open, sim_bios_close, sim_bios_after_close;
sim_bios_routine sim_bios_read, sim_bios_write, sim_bios_after_transfer;
sim_bios_routine sim_bios_ioctl, sim_bios_after_ioctl, sim_bios_isatty;
sim_bios_routine sim_bios_add_device, sim_bios_add_dummy_tty, sim_bios_after_init;
sim_bios_routine sim_bios_delete_device, sim_bios_after_remove;
sim_bios_routine sim_bios_exit, sim_bios_redirect, sim_bios_reopen_stdio, sim_bios_after_reset_step;

#endif
