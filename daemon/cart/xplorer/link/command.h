/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The shape of a command on the cable: the prefix, an opcode, arguments and a body. */
#ifndef DAEMON_CART_XPLORER_LINK_COMMAND_H
#define DAEMON_CART_XPLORER_LINK_COMMAND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COMMAND_PREFIX	 0x57
#define COMMAND_STATE	 0x57
#define COMMAND_MAX_ARGS 20

/* Sets of commands. Beside each stands a version that is known to have it. */
enum dialect {
	DIALECT_1X = 1 << 0, /* 1.091 */
	DIALECT_2X = 1 << 1, /* 2.005 */
	DIALECT_4X = 1 << 2, /* 4.52, and the other FX firmwares from 3.x on */
	DIALECT_ANY = DIALECT_1X | DIALECT_2X | DIALECT_4X,
	DIALECT_PARKED = 1 << 5,  /* ours, in place of the menu: console/park/protocol.h */
	DIALECT_NONE = 1 << 6,	  /* a firmware with a protocol of its own */
	DIALECT_MONITOR = 1 << 7, /* ours, beside a program: console/monitor/protocol.h */
};

enum place {
	IN_MENU = 1 << 0,
	IN_GAME = 1 << 1,
	ANYWHERE = IN_MENU | IN_GAME,
};

/* What follows the arguments. */
enum body {
	BODY_FIXED, /* Rx(reply), then Tx(after); either may be empty */
	BODY_WRITE, /* Tx(data), checksum */
	BODY_CALL,  /* the same; a good checksum makes the cart run or burn the data */
	BODY_READ,  /* Rx(data), checksum */
	BODY_READ_FAST,
	BODY_READ_FASTER,
	BODY_OTHER,    /* see the shape */
	BODY_DIALOGUE, /* the same, and only a reset gets the cart out of it halfway */
};

struct command {
	uint8_t opcode;
	const char *name;
	uint8_t dialects; /* enum dialect */
	uint8_t places;	  /* enum place */
	const char *shape;
	enum body body;
	uint8_t args;
	uint16_t reply;
	uint16_t after;
	bool slow;    /* its reply waits on a memory card */
	bool guarded; /* it jumps, destroys, or changes what the daemon keeps count of */
};

#endif
