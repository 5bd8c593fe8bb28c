/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The terminal of `xplorer run --tty`, for a Saturn program. Link tty.S, and assemble it with the
 * folder above console/ on the include path. Call these from one CPU, and not from an interrupt.
 *
 * A call waits until the PC has answered. Once one has waited for about a second in vain, calls
 * return at once, and their output is lost, until a terminal is back.
 */
#ifndef CONSOLE_SATURN_TTY_TTY_H
#define CONSOLE_SATURN_TTY_TTY_H

void xplorer_tty_write(const void *bytes, unsigned int len);

/* Returns the next byte of input, or -1 if there is none just now. */
int xplorer_tty_read(void);

/* Ends the terminal with this exit status, and returns. */
void xplorer_tty_exit(int status);

#endif
