/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A Saturn program's terminal. Neither libyaul nor iapetus prints over the Comms Link, so a program
 * links tty.S. The PC offers TTY_ASK while a client listens, and each call of tty.h is one frame:
 *
 *	the PC sends				the program answers
 *	TTY_ASK					TTY_READY
 *	zeros					kind, number, length, data, their CRC-32
 *	has input, its high and low nibble, sum
 *
 * The program repeats a frame, with its number, until the sum is right. The PC's last four bytes
 * have TTY_MARK set, so that none is the I that starts those libraries' link service.
 */
#ifndef CONSOLE_SATURN_TTY_PROTOCOL_H
#define CONSOLE_SATURN_TTY_PROTOCOL_H

#include "console/tty-frame.h"

#define TTY_ASK	  0x54
#define TTY_READY 0x59

#define TTY_MAX_DATA 120

/* The sum is of this and the three bytes before it, and has seven bits. */
#define TTY_SUM_START 0x55
#define TTY_SUM_MASK  0x7f
#define TTY_MARK      0x80

#endif
