/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * An N64 program's terminal on an Xplorer64. It moves the frames of console/tty-frame.h as the
 * helper moves its requests. While a client listens, the PC strobes with X64_TTY_ASK, which the
 * firmware and the helper ignore. A program that has a frame answers that strobe. Then follow:
 *
 *	from the program	kind, number, length
 *	from the program	the data, and the CRC-32 of all so far
 *	to the program		whether there is input, its byte, and the CRC-32 of all so far
 */
#ifndef CONSOLE_N64_TTY_PROTOCOL_H
#define CONSOLE_N64_TTY_PROTOCOL_H

#include "console/tty-frame.h"

/* It differs from the firmware's prefix in every bit but the clock. */
#define X64_TTY_ASK 0x28

#define X64_TTY_MAX_DATA 120

#define X64_TTY_HAS_INPUT    0
#define X64_TTY_INPUT	     1
#define X64_TTY_VERDICT_SIZE 2

#endif
