/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The terminal of `xplorer run --tty`, for an N64 program behind an Xplorer64. Link tty.c, crc.c
 * and xplorer64/link.c, with the folder above console/ on the include path. Do not call these from
 * an interrupt, or while one may use the PI.
 *
 * A call waits until the PC has answered. Once one has waited for about a second in vain, calls
 * return at once, and their output is lost, until a terminal is back.
 */
#ifndef CONSOLE_N64_TTY_TTY_H
#define CONSOLE_N64_TTY_TTY_H

#include <stdint.h>

void xplorer_tty_write(const void *bytes, uint32_t len);

/* Returns the next byte of input, or -1 if there is none just now. */
int xplorer_tty_read(void);

/* Ends the terminal with this exit status, and returns. */
void xplorer_tty_exit(int status);

#endif
