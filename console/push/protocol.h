/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A pushed read, for a port that follows /ACK in hardware. The helper calls this code with an
 * address and PUSH_ARGUMENT().
 *
 * On the cable it is an XPLORER_CYCLE_CLOCKED_RX: a byte is three parts, and /ACK changes with
 * each. But the console waits for the first edge of D7 alone, and then keeps its own pace. Since
 * /ACK is the clock, a console that stalls loses nothing. A port that stalls loses parts, and then
 * fails the CRC-32 of the bytes, which is left as the first word of the helper's buffer.
 */
#ifndef CONSOLE_PUSH_PROTOCOL_H
#define CONSOLE_PUSH_PROTOCOL_H

/* In the console's cycles. No part is shorter, and a byte's last part is longer by its load. */
#define PUSH_PART_CYCLES(delay) (12 + 2 * (delay))
#define PUSH_BYTE_CYCLES(delay) (3 * PUSH_PART_CYCLES(delay) + 4)

#define PUSH_MAX_BYTES		  0xffff
#define PUSH_ARGUMENT(len, delay) ((delay) << 16 | (len))

#endif
