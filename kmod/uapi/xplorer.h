/* SPDX-License-Identifier: GPL-2.0-or-later WITH Linux-syscall-note */
/*
 * /dev/xplorerN runs batches of pin-level cycles on parallel port N. It knows no cart commands.
 *
 * Every struct has one layout for 32-bit and 64-bit callers. Reserved fields, and flags that a
 * cycle's type does not take, must be zero, or the call fails with EINVAL before a pin has moved.
 */
#ifndef _UAPI_LINUX_XPLORER_H
#define _UAPI_LINUX_XPLORER_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* Rises when something is added. Nothing is ever taken away. */
#define XPLORER_ABI_VERSION 2

#define XPLORER_MAX_CYCLES     64	     /* in a batch */
#define XPLORER_MAX_BYTES      (1024 * 1024) /* in all buffers of a batch */
#define XPLORER_MAX_TIMEOUT_US 60000000
#define XPLORER_MAX_PAUSE_NS   10000000 /* in any arg that is a time */

/* The cart's four outputs, as levels on the cable: the "nibble". */
#define XPLORER_PIN_SLCT 0x1
#define XPLORER_PIN_PE	 0x2
#define XPLORER_PIN_BUSY 0x4
#define XPLORER_PIN_ACK	 0x8

/* The PC's control outputs, as levels on the cable. At open and close all are high but /SEL. */
#define XPLORER_LINE_STROBE 0x1
#define XPLORER_LINE_AUTOFD 0x2
#define XPLORER_LINE_INIT   0x4
#define XPLORER_LINE_SEL    0x8

/**
 * enum xplorer_cycle_type - what a cycle does
 * @XPLORER_CYCLE_TX: send the buffer.
 * @XPLORER_CYCLE_RX: fill the buffer. The result is the firmware's version bit.
 * @XPLORER_CYCLE_RX_FAST: fill the buffer, whose length is even.
 * @XPLORER_CYCLE_RX_FASTER: fill the buffer, pausing arg nanoseconds for each nibble.
 * @XPLORER_CYCLE_CHECKSUM: send a 16-bit sum, which is also the result: arg, plus the bytes of the
 *	SUMMED cycles since the batch's start or last checksum. The 4-byte buffer gets the cart's
 *	sum, high byte first, and its two-letter verdict. Judging them is left to the caller. Its
 *	progress counts all six bytes, in both directions.
 * @XPLORER_CYCLE_DATA: put each byte on the data lines, pause arg nanoseconds, and replace the
 *	byte by the nibble.
 * @XPLORER_CYCLE_CONTROL: set the control lines to arg, a set of XPLORER_LINE_*.
 * @XPLORER_CYCLE_WAIT: wait for the nibble given by XPLORER_WAIT_FOR() in arg. The result is the
 *	nibble, so an empty mask just reads the pins.
 * @XPLORER_CYCLE_PAUSE: do nothing for arg nanoseconds.
 * @XPLORER_CYCLE_CLOCKED_TX: send the buffer seven bits at a time, with D7 as the clock and /ACK
 *	following it. Unless arg is 0, the bits lead the clock by arg nanoseconds.
 * @XPLORER_CYCLE_CLOCKED_RX: fill the buffer three bits at a time, with the same handshake.
 *	Unless arg is 0, the bits are read arg nanoseconds after /ACK.
 * @XPLORER_CYCLE_STREAM_TX: as CLOCKED_TX, with a pause of arg nanoseconds in place of /ACK. The
 *	length is a multiple of XPLORER_GROUP_BYTES.
 * @XPLORER_CYCLE_STREAM_RX: fill the buffer four bits at a time, each read arg nanoseconds after
 *	an edge of D7.
 * @XPLORER_CYCLE_EXCHANGE: give each byte to a PPA, and replace it by the console's reply to it.
 *	A byte that timed out stays in the adapter. With XPLORER_EXCHANGE_OFFERED in arg, the
 *	first byte is that one, and is not given again. The port must be bidirectional.
 * @XPLORER_CYCLE_KEYED_TX: send the buffer, whose length is even, with one write for each byte and
 *	a pause of arg nanoseconds after it. It puts 00h on the data lines and waits for /ACK to
 *	rise. Each block of XPLORER_KEYED_BYTES, of which the last may be short, has a key: a value
 *	other than zero that it lacks. The lines are xored with the key, and then with each byte
 *	xor the key. At the end it puts 00h there again, and waits for /ACK to fall.
 * @XPLORER_CYCLE_BURST_RX: fill the buffer, with one edge of D7 for as many bytes as
 *	XPLORER_BURST() in arg says. Their nibbles are read low one first, with its pause between
 *	any two accesses. Interrupts are off meanwhile, for XPLORER_MAX_MASKED_NS at most unless
 *	an access is slower than the one before. One or two more edges close the cycle.
 * @XPLORER_CYCLE_EXCHANGE_TX: give each byte to a PPA, wait for the console's reply, and leave that
 *	unread. A PPA may take no byte before its last reply was read, so check what has arrived.
 *
 * A pause lasts at least as long as it is told to, and may last any time longer.
 *
 * The clocked, stream, keyed and burst cycles are for code that was uploaded to the console. They
 * begin and end with D7 low, and never move /SEL, so the cart's firmware takes no notice of them.
 */
enum xplorer_cycle_type {
	XPLORER_CYCLE_TX = 1,
	XPLORER_CYCLE_RX = 2,
	XPLORER_CYCLE_RX_FAST = 3,
	XPLORER_CYCLE_RX_FASTER = 4,
	XPLORER_CYCLE_CHECKSUM = 5,
	XPLORER_CYCLE_DATA = 6,
	XPLORER_CYCLE_CONTROL = 7,
	XPLORER_CYCLE_WAIT = 8,
	XPLORER_CYCLE_PAUSE = 9,
	XPLORER_CYCLE_CLOCKED_TX = 10,
	XPLORER_CYCLE_CLOCKED_RX = 11,
	XPLORER_CYCLE_STREAM_TX = 12,
	XPLORER_CYCLE_STREAM_RX = 13,
	XPLORER_CYCLE_EXCHANGE = 14,
	XPLORER_CYCLE_KEYED_TX = 15,
	XPLORER_CYCLE_BURST_RX = 16,
	XPLORER_CYCLE_EXCHANGE_TX = 17,
};

/* The arg of an EXCHANGE. */
#define XPLORER_EXCHANGE_OFFERED 0x1

/* So many bytes go out in eight writes to the data lines. */
#define XPLORER_GROUP_BYTES 7

/* So many bytes of a KEYED_TX share a key. */
#define XPLORER_KEYED_BYTES 254

/* The arg of a BURST_RX: 1 to XPLORER_MAX_BURST_BYTES for each edge, and a pause of 16 bits. */
#define XPLORER_BURST(bytes, pause_ns) ((bytes) << 16 | (pause_ns))
#define XPLORER_BURST_BYTES(arg)       ((arg) >> 16)
#define XPLORER_BURST_PAUSE_NS(arg)    (0xffff & (arg))
#define XPLORER_MAX_BURST_BYTES	       4
#define XPLORER_MAX_MASKED_NS	       10000

/* The arg of a WAIT. Of the XPLORER_PIN_* in @mask, those in @levels are high and the rest low. */
#define XPLORER_WAIT_FOR(mask, levels) ((mask) << 8 | (levels))

/* The buffer counts towards the next checksum. For any type that has one, but CHECKSUM. */
#define XPLORER_CYCLE_SUMMED 0x1
/* Believe the status lines only when two reads agree: for cables whose lines settle apart. */
#define XPLORER_CYCLE_SETTLE 0x2
/* For TX: a time-out leaves /SEL high, so that running it again continues the same strobe. */
#define XPLORER_CYCLE_HOLD 0x4

/**
 * enum xplorer_cycle_stage - how far a cycle came
 * @XPLORER_STAGE_UNTOUCHED: it was not reached.
 * @XPLORER_STAGE_BETWEEN: exactly "done" bytes have moved.
 * @XPLORER_STAGE_WITHIN: the cart may have seen some or all of the next byte too, or in a
 *	CLOCKED_TX or STREAM_TX of the next group, or in a BURST_RX of the next burst.
 * @XPLORER_STAGE_COMPLETE: it succeeded.
 * @XPLORER_STAGE_RUNNING: the batch has begun and has not reported yet. Only another process
 *	that shares the caller's memory can see this.
 */
enum xplorer_cycle_stage {
	XPLORER_STAGE_UNTOUCHED = 0,
	XPLORER_STAGE_BETWEEN = 1,
	XPLORER_STAGE_WITHIN = 2,
	XPLORER_STAGE_COMPLETE = 3,
	XPLORER_STAGE_RUNNING = 4,
};

/**
 * struct xplorer_cycle - one step of a batch
 * @type: an enum xplorer_cycle_type.
 * @flags: XPLORER_CYCLE_SUMMED, _SETTLE and _HOLD.
 * @len: the buffer's size; zero for the types that have none.
 * @buf: the buffer's address; zero for those types too.
 * @arg: as the type says; else zero.
 * @timeout_us: the longest that any one wait for the cart may take. With 0 it gets one look.
 * @done: out: the bytes that have moved.
 * @stage: out: an enum xplorer_cycle_stage.
 * @result: out: as the type says; else zero.
 * @reserved: zero.
 */
struct xplorer_cycle {
	__u16 type;
	__u16 flags;
	__u32 len;
	__aligned_u64 buf;
	__u32 arg;
	__u32 timeout_us;
	__u32 done;
	__u16 stage;
	__u16 result;
	__u32 reserved[2];
};

/**
 * struct xplorer_batch - the argument of XPLORER_IOC_RUN
 * @cycles: the address of an array of struct xplorer_cycle.
 * @count: its length, at least 1.
 * @flags: zero.
 * @reserved: zero.
 *
 * The cycles run in order until one fails: with ETIMEDOUT, with EINTR if the caller is killed,
 * or with ENODEV if the port is removed. Their progress and the bytes received are written back
 * in those cases too. No other signal ends a batch.
 *
 * All buffers are read before the first cycle runs, so no cycle can send what an earlier one has
 * received. Those that are only filled are overwritten whole, with zeros where no byte came.
 */
struct xplorer_batch {
	__aligned_u64 cycles;
	__u32 count;
	__u32 flags;
	__u32 reserved[4];
};

/**
 * enum xplorer_capture - how the module waits for /ACK to rise
 * @XPLORER_CAPTURE_AUTO: spin briefly, then sleep on the interrupt.
 * @XPLORER_CAPTURE_IRQ: in RxFast take every rising edge by interrupt; elsewhere as auto.
 * @XPLORER_CAPTURE_POLL: never use the interrupt.
 */
enum xplorer_capture {
	XPLORER_CAPTURE_AUTO = 0,
	XPLORER_CAPTURE_IRQ = 1,
	XPLORER_CAPTURE_POLL = 2,
};

#define XPLORER_FEATURE_IRQ 0x1 /* the port has an interrupt */

/**
 * struct xplorer_port_info - the result of XPLORER_IOC_INFO
 * @abi_version: the module's XPLORER_ABI_VERSION.
 * @features: a set of XPLORER_FEATURE_*.
 * @cycle_types: bit N is set if the module knows cycle type N.
 * @port: the number of the parallel port.
 * @port_modes: what its hardware offers, as PARPORT_MODE_* of <linux/parport.h>.
 * @capture: the enum xplorer_capture that is chosen in sysfs.
 * @reserved: zero.
 */
struct xplorer_port_info {
	__u32 abi_version;
	__u32 features;
	__u32 cycle_types;
	__u32 port;
	__u32 port_modes;
	__u32 capture;
	__u32 reserved[10];
};

/* 'p' is the parallel port's letter; ppdev has 0x80 to 0x9f of it. */
#define XPLORER_IOC_INFO _IOR('p', 0xc0, struct xplorer_port_info)
#define XPLORER_IOC_RUN	 _IOW('p', 0xc1, struct xplorer_batch)

#endif
