/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The words that the PC fills in, as offsets into the image of interrupt-call.S. */
#ifndef CONSOLE_RESIDENT_INTERRUPT_CALL_H
#define CONSOLE_RESIDENT_INTERRUPT_CALL_H

#define INTERRUPT_CALL_TARGET 8
#define INTERRUPT_CALL_VECTOR 12 /* what the jump to the image has replaced */

#define INTERRUPT_CALL_JUMP_SIZE 8

#endif
