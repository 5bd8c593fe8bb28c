/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A routine is one function that the helper loads and calls: console/routine/NAME.c.
 *
 * It runs with interrupts off, on 256 bytes of stack, and has no variables outside its buffer. It
 * returns within 90 ms, and leaves the scratchpad alone. If it writes the cart's latch it keeps
 * the low bits at HELPER_WORKING, and if it changes the cart's wait states it puts them back.
 */
#ifndef CONSOLE_ROUTINE_ROUTINE_H
#define CONSOLE_ROUTINE_ROUTINE_H

/* @buffer has ROUTINE_BUFFER_SIZE bytes, and carries the arguments in and the results out. */
void routine_main(void *buffer);

#endif
