/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The BIOS's characters and strings, on top of its read() and write(). */
#ifndef SIM_BIOS_TTY_H
#define SIM_BIOS_TTY_H

#include "sim/bios/bios.h"

sim_bios_routine sim_bios_getc, sim_bios_after_getc, sim_bios_getchar, sim_bios_after_getchar;
sim_bios_routine sim_bios_putc, sim_bios_putchar, sim_bios_after_putchar;
sim_bios_routine sim_bios_puts, sim_bios_after_puts_char;
sim_bios_routine sim_bios_printf, sim_bios_after_printf_char;

#endif
