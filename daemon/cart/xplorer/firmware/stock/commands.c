// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Every command whose shape psx-spx gives. Which of them 2.x has comes from a study of ten firmware
 * images in xpcrypt's notes: 02h to 0Fh, 10h, 11h and 50h, and nothing from 12h to 1Ch. The file
 * commands among those have a known shape on 1.091 alone, and go to no other firmware.
 * tests/flash/test-witness.c tells which of them the maker's own tool bears out.
 */
#include "daemon/cart/xplorer/firmware/stock/commands.h"
#include "daemon/base/util.h"

#define ANY   DIALECT_ANY
#define OLD   DIALECT_1X
#define MID   DIALECT_2X
#define NEW   DIALECT_4X
#define BASIC (ANY | DIALECT_MONITOR | DIALECT_PARKED)
#define LATER (MID | NEW)

/* clang-format off */
const struct command commands[] = {
	{ 0x02, "read-byte",          ANY,   ANYWHERE, "Tx(address32) Rx(byte)", .args = 4, .reply = 1 },
	{ 0x03, "card-read-file",     OLD,   IN_MENU,  "TxFilename RxDataFFEE", .body = BODY_DIALOGUE },
	{ 0x04, "card-delete-file",   OLD,   IN_MENU,  "TxFilename", .body = BODY_DIALOGUE },
	{ 0x05, "card-write-file",    OLD,   IN_MENU,  "TxFilename TxFiledata", .body = BODY_DIALOGUE },
	{ 0x06, "card-file-header",   OLD,   IN_MENU,  "TxFilename Rx(00h 00h) RxTurbo Rx(02h)", .body = BODY_DIALOGUE },
	{ 0x07, "card-open-events",   OLD,   IN_MENU,  "", .args = 0 },
	{ 0x07, "card-open-events",   LATER, IN_MENU,  "Rx(unused8)", .reply = 1, .slow = true },
	{ 0x08, "set-breakpoint",     ANY,   ANYWHERE, "Tx(address32 mask32 control32)", .args = 12 },
	{ 0x09, "card-copy-file",     OLD,   IN_MENU,  "TxFilename", .body = BODY_DIALOGUE },
	{ 0x0a, "card-format",        OLD,   IN_MENU,  "Tx(slot8)", .args = 1, .guarded = true },
	{ 0x0b, "card-status",        OLD,   IN_MENU,  "Rx(status8 status8)", .reply = 2, .slow = true },
	{ 0x0b, "card-status",        LATER, IN_MENU,  "Tx(slot8) Rx(status8)", .args = 1, .reply = 1, .slow = true },
	{ 0x0c, "get-and-set-flag",   ANY,   IN_MENU,  "Rx(flag8)", .reply = 1 },
	{ 0x0d, "card-read-sector",   LATER, IN_MENU,  "Tx(port8 sector16) Rx(data[128])", .args = 3, .reply = 128, .slow = true },
	{ 0x0e, "card-write-sector",  LATER, IN_MENU,  "Tx(port8 sector16 data[128])", .args = 3, .after = 128, .guarded = true },
	{ 0x0f, "execute",            LATER, ANYWHERE, "Tx(address32)", .args = 4, .guarded = true },
	{ 0x10, "jump",               MID,   IN_MENU,  "Tx(ra32 gp32 sp32 pc32)", .args = 16, .guarded = true },
	{ 0x11, "send-comment",       MID,   IN_MENU,  "Tx(length8 text[length])", .body = BODY_OTHER },
	{ 0x12, "vram-fill",          NEW,   IN_MENU,  "Tx(x32 y32 width32 height32 value32)", .args = 20 },
	{ 0x13, "vram-get",           NEW,   ANYWHERE, "Tx(x32 y32) Rx(data[2048])", .args = 8, .reply = 2048 },
	{ 0x14, "swap-irq-mask",      NEW,   IN_GAME,  "Rx(old16) Tx(new16)", .reply = 2, .after = 2 },
	{ 0x15, "vram-set",           NEW,   ANYWHERE, "Tx(x8 y8 data[2048])", .args = 2, .after = 2048 },
	{ 0x16, "get-flag-and-value", NEW,   IN_MENU,  "Rx(00h), or Rx(01h value32)", .body = BODY_OTHER },
	{ 0x17, "get-two-values",     NEW,   IN_MENU,  "Rx(value32 value32)", .reply = 8 },
	{ 0x19, "get-garbage",        NEW,   IN_MENU,  "Tx(unused32) Rx(data[2048])", .args = 4, .reply = 2048 },
	{ 0x1a, "get-value",          NEW,   IN_MENU,  "Rx(value32)", .reply = 4 },
	{ 0x1b, "set-bytes",          NEW,   IN_MENU,  "Tx(data[4])", .args = 4, .guarded = true },
	{ 0x1c, "nothing",            NEW,   IN_MENU,  "", .args = 0 },
	{ 0x41, "cheat-add",          ANY,   IN_GAME,  "Tx(address32 value16) Rx(index8)", .args = 6, .reply = 1 },
	{ 0x42, "reboot",             ANY,   IN_MENU,  "", .guarded = true },
	{ 0x44, "cheat-remove",       ANY,   IN_GAME,  "Tx(index8)", .args = 1 },
	{ 0x47, "read",               BASIC, ANYWHERE, "Tx(address32 length32) Rx(data) checksum", BODY_READ, .args = 8 },
	{ 0x4c, "freeze",             BASIC, ANYWHERE, "", .guarded = true },
	{ 0x4d, "card-directory",     OLD,   IN_MENU,  "RxTurbo", .body = BODY_DIALOGUE },
	{ 0x4e, "calibrate",          ANY,   IN_MENU,  "patterns on the data lines, until 00h", .body = BODY_OTHER },
	{ 0x4f, "read-faster",        ANY,   IN_MENU,  "Tx(address32 length32) RxFaster(data) checksum", BODY_READ_FASTER, .args = 8 },
	{ 0x50, "get-unknown-data",   OLD | MID, IN_MENU, "RxDataFFEE", .body = BODY_OTHER },
	{ 0x52, "resume",             BASIC, ANYWHERE, "", .guarded = true },
	{ 0x53, "write",              BASIC, ANYWHERE, "Tx(address32 length32 data) checksum", BODY_WRITE, .args = 8 },
	{ 0x54, "read-fast",          BASIC, ANYWHERE, "Tx(address32 length32) RxFast(data) checksum", BODY_READ_FAST, .args = 8 },
	{ 0x55, "write-and-burn",     ANY,   IN_MENU,  "Tx(address32 length32 data) checksum", BODY_CALL, .args = 8 },
	{ 0x57, "state",              BASIC, ANYWHERE, "Rx(state8)", .reply = 1 },
	{ 0x58, "write-and-call",     BASIC, ANYWHERE, "Tx(address32 length32 data) checksum", BODY_CALL, .args = 8 },
	{ 0x63, "set-value",          NEW,   IN_MENU,  "Tx(value32)", .args = 4, .guarded = true },
	{ 0x67, "read-byte-24",       ANY,   ANYWHERE, "Tx(address24) Rx(byte)", .args = 3, .reply = 1 },
	{ 0x7a, "jump",               NEW,   IN_MENU,  "Tx(ra32 gp32 sp32 pc32)", .args = 16, .guarded = true },
	{ 0xc7, "burn-and-reboot",    NEW,   IN_MENU,  "Tx(address32 length32 data xor D3h)", .body = BODY_OTHER },
};
/* clang-format on */

const size_t command_count = ARRAY_SIZE(commands);

const struct command *command_find(uint8_t opcode, unsigned int dialects, unsigned int places)
{
	const struct command *command;

	for (command = commands; command < commands + command_count; command++)
		if (command->opcode == opcode && command_exists(command, dialects, places))
			return command;
	return NULL;
}
