/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the terminals of the Saturn and the N64 share. Each call of a program is one frame: its
 * kind, its number, a length, that many bytes, and their CRC-32. The program repeats a frame, with
 * its number, until the PC's verdict has arrived, which may have a byte of input.
 */
#ifndef CONSOLE_TTY_FRAME_H
#define CONSOLE_TTY_FRAME_H

#define TTY_KIND   0
#define TTY_NUMBER 1
#define TTY_LENGTH 2
#define TTY_DATA   3

#define TTY_CRC_SIZE 4

#define TTY_OUTPUT 1
#define TTY_INPUT  2 /* no data */
#define TTY_EXIT   3 /* the status, big-endian */

#endif
