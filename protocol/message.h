/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * What library and daemon say to each other, over a plain byte stream. The manual's page on the
 * socket explains it.
 *
 *	le32 size, le16 type, le16 count, le32 word[count], bytes	size counts words and bytes
 *
 * A word that was left out is zero, so a message can grow. Texts in the bytes each end in a NUL.
 */
#ifndef PROTOCOL_MESSAGE_H
#define PROTOCOL_MESSAGE_H

#include "protocol/words.h"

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

/*
 * words.h names the words of each message. The comments here give its bytes, and after "->" those
 * of its items and its reply.
 */
enum message_type {
	/* From the client. HELLO comes first. All but CANCEL end in one REPLY or ERROR. */
	MESSAGE_HELLO = 1,
	MESSAGE_CANCEL = 2,
	MESSAGE_INFO = 3,    /* -> cart, firmware, port, port kind */
	MESSAGE_READ = 4,    /* the old data, with XPLORER_READ_CHANGED -> data */
	MESSAGE_WRITE = 5,   /* data */
	MESSAGE_ABANDON = 6, /* ends a transfer or run whose rest will not come */
	MESSAGE_CALL = 7,
	MESSAGE_REBOOT = 8,
	MESSAGE_FREEZE = 9,
	MESSAGE_RESUME = 10,
	MESSAGE_LOCK = 11,
	MESSAGE_UNLOCK = 12,
	MESSAGE_RUN_BEGIN = 13, /* le32 address and le32 length of each segment */
	MESSAGE_RUN_LOAD = 14,	/* data */
	MESSAGE_RUN_CLEAR = 15,
	MESSAGE_RUN_START = 16,
	MESSAGE_NOTE_RESET = 17,
	MESSAGE_SUBSCRIBE = 18,
	MESSAGE_WATCH_ADD = 19,
	MESSAGE_WATCH_REMOVE = 20,
	MESSAGE_DIAGNOSE = 21,	   /* -> ITEMs: check, text, cure */
	MESSAGE_COMMAND_LIST = 22, /* -> ITEMs: name, shape */
	MESSAGE_COMMAND_RUN = 23,  /* name, arguments -> the cart's reply */
	MESSAGE_WIRE = 24,	   /* what the cycle sends -> what it received */
	MESSAGE_GET_COUNTER = 25,

	MESSAGE_CARD_READ = 26,	  /* -> data */
	MESSAGE_CARD_WRITE = 27,  /* data */
	MESSAGE_SAVE_LIST = 28,	  /* -> ITEMs: name */
	MESSAGE_SAVE_READ = 29,	  /* name -> ITEMs: a block */
	MESSAGE_SAVE_WRITE = 30,  /* name, data */
	MESSAGE_SAVE_DELETE = 31, /* name */
	MESSAGE_VRAM_READ = 32,	  /* -> pixels */
	MESSAGE_VRAM_WRITE = 33,  /* pixels */
	MESSAGE_VRAM_FILL = 34,	  /* one pixel */

	/* These need the lock. */
	MESSAGE_SLOT_PROBE = 35,    /* -> why a write needs XPLORER_CARD_FORCE, or nothing */
	MESSAGE_SLOT_READ = 36,	    /* -> data */
	MESSAGE_SLOT_WRITE = 37,    /* data; the memory is written when the last piece has come */
	MESSAGE_FLASH_INFO = 40,    /* -> board, why it cannot be written, hint, each chip's name */
	MESSAGE_FLASH_READ = 41,    /* the expected data, or nothing -> data */
	MESSAGE_FLASH_STAGE = 42,   /* a piece of the new image or of the old */
	MESSAGE_FLASH_PREPARE = 43, /* -> ITEMs of progress */
	MESSAGE_FLASH_BURN = 44,    /* -> ITEMs of progress */

	MESSAGE_CHEAT_ON = 50, /* name, codes */
	MESSAGE_CHEAT_OFF = 51,
	MESSAGE_CHEAT_LIST = 52, /* -> ITEMs: name, codes */

	MESSAGE_CAPTURE_PINS = 65, /* -> a Value Change Dump */

	MESSAGE_TTY_WRITE = 70, /* the program's input */
	MESSAGE_FILE_ANSWER = 71,
	MESSAGE_DEBUG_ATTACH = 72,
	MESSAGE_DEBUG_DETACH = 73,
	MESSAGE_DEBUG_HALT = 74,
	MESSAGE_DEBUG_GO = 75,
	MESSAGE_DEBUG_GET_REGISTERS = 76, /* -> le32 registers */
	MESSAGE_DEBUG_SET_REGISTER = 77,
	MESSAGE_DEBUG_POINT = 78,
	MESSAGE_DEBUG_GTE = 79, /* -> le32 registers */
	MESSAGE_SNAPSHOT = 80,	/* -> le32 registers */
	MESSAGE_RECORD = 81,

	/* From the daemon. A client skips a type that it does not know. */
	MESSAGE_REPLY = 0x8001,
	MESSAGE_ERROR = 0x8002, /* message, hint */
	MESSAGE_ITEM = 0x8003,
	MESSAGE_EVENT = 0x8004,	  /* its data; STOP, FILE: le32 registers; ACCESS: le32 opcode */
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
	memset(m->word, 0, sizeof(m->word));
	for (i = 0; i < count; i++)
		m->word[i] = message_get32(raw + MESSAGE_HEADER_SIZE + 4 * i);
	m->bytes = raw + MESSAGE_HEADER_SIZE + 4 * count;
	m->len = message_get32(raw) - 4 * count;
}

/* Takes the next text off the front of the bytes. One that is missing is empty. */
static inline const char *message_take_text(struct message *m)
{
	const char *text = m->bytes;
	const char *end;

	if (!m->len)
		return "";
	end = memchr(text, 0, m->len);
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
