/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The BIOS's tables of devices and of open files, and the calls that go through them. */
#ifndef SIM_BIOS_DEVICES_H
#define SIM_BIOS_DEVICES_H

#include "sim/bios/bios.h"
#include "sim/bios/kernel.h"

/* Both a file's mode and in_out()'s command. */
#define SIM_READS  1
#define SIM_WRITES 2

/* Our place for what the real one has in its ROM. */
#define SIM_DUMMY_TTY	 SIM_DEVICE_CONSTANTS
#define SIM_DEVICE_NAMES (SIM_DUMMY_TTY + SIM_DEVICE_SIZE)
#define SIM_TTY_NAME	 SIM_DEVICE_NAMES
#define SIM_TTY_PATH	 (SIM_DEVICE_NAMES + 4)

/* As on a retail console, descriptors 0 and 1 are open on a tty that leads nowhere. */
void sim_bios_install_devices(struct sim *sim);

sim_bios_routine sim_bios_open, sim_bios_after_open, sim_bios_close, sim_bios_after_close;
sim_bios_routine sim_bios_read, sim_bios_write, sim_bios_after_transfer;
sim_bios_routine sim_bios_ioctl, sim_bios_after_ioctl, sim_bios_isatty;
sim_bios_routine sim_bios_lseek, sim_bios_first_file, sim_bios_next_file, sim_bios_after_search;
sim_bios_routine sim_bios_chdir, sim_bios_rename, sim_bios_erase, sim_bios_after_change;
sim_bios_routine sim_bios_add_device, sim_bios_add_dummy_tty, sim_bios_after_init;
sim_bios_routine sim_bios_delete_device, sim_bios_after_remove;
sim_bios_routine sim_bios_exit, sim_bios_redirect, sim_bios_reopen_stdio, sim_bios_after_reset_step;

#endif
