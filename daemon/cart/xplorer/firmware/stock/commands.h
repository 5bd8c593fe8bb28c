/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The stock firmware's commands, as data. */
#ifndef DAEMON_CART_XPLORER_COMMANDS_H
#define DAEMON_CART_XPLORER_COMMANDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COMMAND_PREFIX	 0x57
#define COMMAND_MAX_ARGS 20

/* The reply of OP_CARD_STATUS for a slot that holds a card. */
#define STATUS_CARD 0x00

/* The ones that the driver itself sends. */
enum opcode {
	OP_CARD_READ_FILE = 0x03,
	OP_CARD_DELETE_FILE = 0x04,
	OP_CARD_WRITE_FILE = 0x05,
	OP_CARD_OPEN_EVENTS = 0x07,
	OP_CARD_STATUS = 0x0b,
	OP_CARD_READ = 0x0d,
	OP_CARD_WRITE = 0x0e,
	OP_VRAM_FILL = 0x12,
	OP_VRAM_GET = 0x13,
	OP_IRQ_MASK = 0x14,
	OP_VRAM_SET = 0x15,
	OP_NEW_PROBE = 0x1a,
	OP_CHEAT_ADD = 0x41,
	OP_REBOOT = 0x42,
	OP_CHEAT_REMOVE = 0x44,
	OP_READ = 0x47,
	OP_FREEZE = 0x4c,
	OP_CARD_DIRECTORY = 0x4d,
	OP_CALIBRATE = 0x4e,
	OP_READ_FASTER = 0x4f,
	OP_RESUME = 0x52,
	OP_WRITE = 0x53,
	OP_READ_FAST = 0x54,
	OP_WRITE_AND_BURN = 0x55,
	OP_STATE = 0x57,
	OP_WRITE_AND_CALL = 0x58,
	OP_BURN_AND_REBOOT = 0xc7,
};

/* Generations of firmware, each named for a version that is known to have its commands. */
enum firmware {
	FIRMWARE_OLD = 1 << 0, /* 1.091 */
	FIRMWARE_MID = 1 << 1, /* 2.005 */
	FIRMWARE_NEW = 1 << 2, /* 4.52, and the other FX firmwares from 3.x on */
	FIRMWARE_ANY = FIRMWARE_OLD | FIRMWARE_MID | FIRMWARE_NEW,
	FIRMWARE_PARKED = 1 << 5,  /* ours, in place of the menu: console/park/protocol.h */
	FIRMWARE_FOREIGN = 1 << 6, /* has none of them; see foreign.h */
	FIRMWARE_MONITOR = 1 << 7, /* ours, beside a program: console/monitor/protocol.h */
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
	uint8_t firmwares; /* enum firmware */
	uint8_t places;	   /* enum place */
	const char *shape;
	enum body body;
	uint8_t args;
	uint16_t reply;
	uint16_t after;
	bool slow;    /* its reply waits on a memory card */
	bool guarded; /* it jumps, destroys, or changes what the daemon keeps count of */
};

extern const struct command commands[];
extern const size_t command_count;

/* The row for @opcode that every one of @firmwares has in every one of @places, or NULL. */
const struct command *command_find(uint8_t opcode, unsigned int firmwares, unsigned int places);

static inline bool command_exists(const struct command *command, unsigned int firmwares,
				  unsigned int places)
{
	return !(firmwares & ~command->firmwares) && !(places & ~command->places);
}

/* Whether a user may send it by name. */
static inline bool command_is_runnable(const struct command *command)
{
	return command->body == BODY_FIXED && !command->guarded;
}

#endif
