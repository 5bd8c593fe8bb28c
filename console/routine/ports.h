/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The buffer of console/routine/ports.c, which reads or writes I/O ports of one width. */
#ifndef CONSOLE_ROUTINE_PORTS_H
#define CONSOLE_ROUTINE_PORTS_H

#include <stdint.h>

#define PORTS_CALL_SIZE 256

struct ports_call {
	uint32_t address;
	uint16_t len;  /* a multiple of @width */
	uint8_t width; /* of each access: 2 or 4 */
	uint8_t writes;
	union {
		uint16_t halfwords[PORTS_CALL_SIZE / 2];
		uint32_t words[PORTS_CALL_SIZE / 4];
	};
};

#endif
