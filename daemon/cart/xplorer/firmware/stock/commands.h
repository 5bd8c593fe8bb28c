/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The stock firmware's commands, as data. */
#ifndef DAEMON_CART_XPLORER_FIRMWARE_STOCK_COMMANDS_H
#define DAEMON_CART_XPLORER_FIRMWARE_STOCK_COMMANDS_H

#include "daemon/cart/xplorer/link/command.h"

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
	OP_STATE = COMMAND_STATE,
	OP_WRITE_AND_CALL = 0x58,
	OP_BURN_AND_REBOOT = 0xc7,
};

extern const struct command commands[];
extern const size_t command_count;

/* The row for @opcode that every one of @dialects has in every one of @places, or NULL. */
const struct command *command_find(uint8_t opcode, unsigned int dialects, unsigned int places);

static inline bool command_exists(const struct command *command, unsigned int dialects,
				  unsigned int places)
{
	return !(dialects & ~command->dialects) && !(places & ~command->places);
}

/* Whether a user may send it by name. */
static inline bool command_is_runnable(const struct command *command)
{
	return command->body == BODY_FIXED && !command->guarded;
}

#endif
