/* SPDX-License-Identifier: GPL-2.0-or-later */
/* GDB's remote protocol as it is on the line: bytes in, requests out. */
#ifndef TOOLS_GDB_PROTOCOL_H
#define TOOLS_GDB_PROTOCOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Between the $ and the #, in either direction. */
#define GDB_PACKET_MAX 16384
#define GDB_FRAME_MAX  (GDB_PACKET_MAX + 5)

enum gdb_input {
	GDB_NOTHING,
	GDB_PACKET,  /* the reader holds it, with its escapes undone */
	GDB_DAMAGED, /* a packet with a wrong checksum, or over the limit */
	GDB_REPEAT,  /* GDB wants our last packet again */
	GDB_INTERRUPT,
};

/* All zeros is between two packets. */
struct gdb_reader {
	enum {
		GDB_BETWEEN,
		GDB_IN_TEXT,
		GDB_IN_ESCAPE,
		GDB_IN_SUM_HIGH,
		GDB_IN_SUM_LOW
	} state;
	bool damaged;
	uint8_t sum;
	size_t len;
	char text[GDB_PACKET_MAX + 1];
};

enum gdb_verb {
	GDB_UNKNOWN,
	GDB_MALFORMED,
	GDB_WHY_STOPPED,
	GDB_FEATURES,
	GDB_DESCRIPTION, /* offset, length */
	GDB_NO_ACKS,
	GDB_WAS_ATTACHED,
	GDB_THREAD,
	GDB_GET_REGISTERS,
	GDB_SET_REGISTERS, /* data */
	GDB_GET_REGISTER,  /* number */
	GDB_SET_REGISTER,  /* number; data */
	GDB_READ,	   /* address, length */
	GDB_WRITE,	   /* address, length; so much data */
	GDB_ADD_POINT,	   /* type, address, length */
	GDB_REMOVE_POINT,
	GDB_CONTINUE, /* perhaps an address */
	GDB_STEP,
	GDB_DETACH,
	GDB_KILL,
	GDB_MONITOR, /* the command, as data */
	GDB_SYMBOL,  /* perhaps an address; the name in hex, as data, or none at first */
	GDB_EXTEND,  /* the session is to outlast its programs */
	GDB_END_PROGRAM,
	GDB_RUN, /* a file's name and arguments in hex, as data */
};

struct gdb_request {
	enum gdb_verb verb;
	unsigned int count;
	uint32_t number[3];
	const uint8_t *data; /* in the reader */
	size_t len;
};

enum gdb_input gdb_read_byte(struct gdb_reader *reader, uint8_t byte);

/* After GDB_PACKET, and once only: data is decoded in place. */
struct gdb_request gdb_parse(struct gdb_reader *reader);

/* Returns the length. @text has nothing that needs an escape. */
size_t gdb_frame(char frame[GDB_FRAME_MAX], const char *text);

#endif
