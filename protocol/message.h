/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * What library and daemon say to each other, over a plain byte stream. docs/socket.md explains it.
 *
 *	le32 size, le16 type, le16 count, le32 word[count], bytes	size counts words and bytes
 *
 * A word that was left out is zero, so a message can grow. Texts in the bytes each end in a NUL.
 */
#ifndef PROTOCOL_MESSAGE_H
#define PROTOCOL_MESSAGE_H

#include <endian.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define MESSAGE_MAGIC	0x524c5058 /* "XPLR" */
#define MESSAGE_VERSION 1

#define MESSAGE_HEADER_SIZE 8
#define MESSAGE_MAX_WORDS   16
#define MESSAGE_MAX_BYTES   65536
#define MESSAGE_MAX_HEAD    (MESSAGE_HEADER_SIZE + 4 * MESSAGE_MAX_WORDS)

/* Each comment gives the words, then after a semicolon the bytes, then after "->" the reply. */
enum message_type {
	/* From the client. HELLO comes first. All but CANCEL end in one REPLY or ERROR. */
	MESSAGE_HELLO = 1, /* magic, oldest version, newest version, cart -> version, console */
	MESSAGE_CANCEL = 2,
	MESSAGE_INFO = 3,  /* -> state, frozen, capabilities; cart, firmware, port, port kind */
	MESSAGE_READ = 4,  /* address, length, bytes to follow, flags, method; old data -> ; data */
	MESSAGE_WRITE = 5, /* address, 0, bytes to follow, flags, method; data */
	MESSAGE_ABANDON = 6, /* ends a transfer or run whose rest will not come */
	MESSAGE_CALL = 7,    /* address */
	MESSAGE_REBOOT = 8,  /* flags */
	MESSAGE_FREEZE = 9,  /* flags */
	MESSAGE_RESUME = 10, /* flags */
	MESSAGE_LOCK = 11,
	MESSAGE_UNLOCK = 12,
	MESSAGE_RUN_BEGIN = 13, /* flags, method; le32 address and length of each segment */
	MESSAGE_RUN_LOAD = 14,	/* address; data */
	MESSAGE_RUN_CLEAR = 15, /* address, length */
	MESSAGE_RUN_START = 16, /* pc, gp, sp */
	MESSAGE_NOTE_RESET = 17,
	MESSAGE_SUBSCRIBE = 18,	   /* event types */
	MESSAGE_WATCH_ADD = 19,	   /* address, length, milliseconds -> id */
	MESSAGE_WATCH_REMOVE = 20, /* id */
	MESSAGE_DIAGNOSE = 21,	   /* -> ITEMs: verdict; check, text, cure */
	MESSAGE_COMMAND_LIST = 22, /* -> ITEMs: opcode, runnable; name, shape */
	MESSAGE_COMMAND_RUN = 23,  /* ; name, arguments -> ; reply */
	MESSAGE_WIRE = 24,	  /* cycle, argument, length; what it sends -> ; what it received */
	MESSAGE_GET_COUNTER = 25, /* counter -> low word, high word */

	MESSAGE_CARD_READ = 26,	  /* slot, sector, count, sectors to follow, method -> ; data */
	MESSAGE_CARD_WRITE = 27,  /* the same; data */
	MESSAGE_SAVE_LIST = 28,	  /* slot -> ITEMs: length; name */
	MESSAGE_SAVE_READ = 29,	  /* slot; name -> ITEMs: ; a block */
	MESSAGE_SAVE_WRITE = 30,  /* slot, bytes to follow; name, data */
	MESSAGE_SAVE_DELETE = 31, /* slot; name */
	MESSAGE_VRAM_READ = 32,	  /* x, y, width, height, rows to follow, method -> ; pixels */
	MESSAGE_VRAM_WRITE = 33,  /* the same; pixels */
	MESSAGE_VRAM_FILL = 34,	  /* the same; one pixel */

	/*
	 * These need the lock. INFO's reply is: chips, SRAM, mirrored, unfinished, and each chip's
	 * ID, size and page; board, why it cannot be written, the hint to that, each chip's name.
	 */
	MESSAGE_FLASH_INFO = 40,
	MESSAGE_FLASH_READ = 41,  /* offset, length, both in whole 2 KB; data expected -> ; data */
	MESSAGE_FLASH_STAGE = 42, /* length, offset; a piece of the new bytes and then the old */
	MESSAGE_FLASH_PREPARE = 43, /* method, flags -> ITEMs: done, total */
	MESSAGE_FLASH_BURN = 44,    /* -> ITEMs: done, total */

	MESSAGE_CHEAT_ON = 50,	 /* family, flags; name, codes -> id */
	MESSAGE_CHEAT_OFF = 51,	 /* id, or 0 for all */
	MESSAGE_CHEAT_LIST = 52, /* -> ITEMs: id, family, engine; name, codes */

	MESSAGE_TTY_WRITE = 70,	  /* ; bytes -> how many were taken */
	MESSAGE_FILE_ANSWER = 71, /* the call's number, v0, v1, or only whether it still stands */
	MESSAGE_DEBUG_ATTACH = 72,
	MESSAGE_DEBUG_DETACH = 73,
	MESSAGE_DEBUG_HALT = 74,
	MESSAGE_DEBUG_GO = 75,		  /* whether one step only */
	MESSAGE_DEBUG_GET_REGISTERS = 76, /* -> ; le32 each */
	MESSAGE_DEBUG_SET_REGISTER = 77,  /* number, value */
	MESSAGE_DEBUG_POINT = 78,	  /* kind, address, length, whether to add it */

	/* From the daemon. A client skips a type that it does not know. */
	MESSAGE_REPLY = 0x8001,
	MESSAGE_ERROR = 0x8002, /* minus the enum xplorer_error; message, hint */
	MESSAGE_ITEM = 0x8003,
	/*
	 * An enum xplorer_event_type, and then:
	 *	STATE		state
	 *	MEMORY		0, watch, address; data
	 *	BREAKPOINT	; data
	 *	OUTPUT		0, bytes dropped; data
	 *	STOP		enum xplorer_stop, value, address; le32 registers
	 *	FILE		the program's number, PCdrv code, the call's number; le32 registers
	 */
	MESSAGE_EVENT = 0x8004,
	MESSAGE_GOODBYE = 0x8005, /* as ERROR, but unasked: the daemon closes the connection */
};

struct message {
	uint16_t type;
	uint32_t word[MESSAGE_MAX_WORDS];
	const void *bytes;
	size_t len;
};

static inline uint32_t message_get32(const void *at)
{
	uint32_t value;

	memcpy(&value, at, sizeof(value));
	return le32toh(value);
}

static inline void message_put32(void *at, uint32_t value)
{
	value = htole32(value);
	memcpy(at, &value, sizeof(value));
}

/* Encodes all that comes before the bytes, and returns its size. */
static inline size_t message_encode_head(const struct message *m, uint8_t head[MESSAGE_MAX_HEAD])
{
	uint32_t count = MESSAGE_MAX_WORDS, i;

	while (count && !m->word[count - 1])
		count--;

	message_put32(head, 4 * count + m->len);
	message_put32(head + 4, m->type | count << 16);
	for (i = 0; i < count; i++)
		message_put32(head + MESSAGE_HEADER_SIZE + 4 * i, m->word[i]);
	return MESSAGE_HEADER_SIZE + 4 * count;
}

/* The size of the whole message that begins with @header, or 0 if there can be no such message. */
static inline size_t message_size(const uint8_t header[MESSAGE_HEADER_SIZE])
{
	const uint32_t size = message_get32(header);
	const uint32_t count = message_get32(header + 4) >> 16;

	if (count > MESSAGE_MAX_WORDS || size < 4 * count || size - 4 * count > MESSAGE_MAX_BYTES)
		return 0;
	return MESSAGE_HEADER_SIZE + size;
}

/* Decodes a whole message that message_size() accepted. The bytes stay in @raw. */
static inline void message_decode(const uint8_t *raw, struct message *m)
{
	const uint32_t count = message_get32(raw + 4) >> 16;
	uint32_t i;

	m->type = message_get32(raw + 4) & 0xffff;
	for (i = 0; i < MESSAGE_MAX_WORDS; i++)
		m->word[i] = i < count ? message_get32(raw + MESSAGE_HEADER_SIZE + 4 * i) : 0;
	m->bytes = raw + MESSAGE_HEADER_SIZE + 4 * count;
	m->len = message_get32(raw) - 4 * count;
}

/* Takes the next text off the front of the bytes. One that is missing is empty. */
static inline const char *message_take_text(struct message *m)
{
	const char *text = m->bytes;
	const char *end = m->len ? memchr(text, 0, m->len) : NULL;

	if (!end)
		return "";
	m->len -= end + 1 - text;
	m->bytes = end + 1;
	return text;
}

/* Makes @texts, a list that ends in NULL, the bytes of @m. What does not fit in @buf is cut. */
static inline void message_set_texts(struct message *m, char *buf, size_t size,
				     const char *const *texts)
{
	size_t len;

	m->bytes = buf;
	for (m->len = 0; *texts && m->len < size; texts++) {
		len = strnlen(*texts, size - m->len - 1);
		memcpy(buf + m->len, *texts, len);
		buf[m->len + len] = 0;
		m->len += len + 1;
	}
}

#endif
