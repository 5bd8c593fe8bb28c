// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/cheat/cipher.h"

#include <string.h>
#include <sys/param.h>

#define KEY_SHIFT 24
#define KEY_MASK  7

/* Key 4 mixes each byte with the plain ones before it. */
static uint8_t key4_pad(const uint8_t *x, int i)
{
	switch (i) {
	case 1:
		return 0x25;
	case 2:
		return 0xfa + (x[1] & 0x11);
	case 3:
		return 0xc0 + (x[2] & 0x11) + (x[1] ^ 0x12);
	case 4:
		return 0x7e + (x[3] & 0x11) + (x[2] ^ 0x12) + x[1];
	default:
		return 0x26 + (x[4] & 0x11) + (x[3] ^ 0x12) + x[2] + x[1];
	}
}

/* Key 7 does so with the plain ones behind it. */
static uint8_t key7_pad(const uint8_t *x, int i)
{
	switch (i) {
	case 5:
		return 0xcb;
	case 4:
		return 0xcb + (x[5] & 0x73);
	case 3:
		return 0x5a + (x[4] & 0x73) - (x[5] ^ 0x90);
	case 2:
		return 0x16 + (x[3] & 0x73) - (x[4] ^ 0x90) + x[5];
	default:
		return 0xf5 + (x[2] & 0x73) - (x[3] ^ 0x90) + x[4] + x[5];
	}
}

static const uint8_t key5_pad[ROW_BYTES] = { 0, 'W', 'B', '1', '2', '3' };

static void decrypt_code(uint8_t *x, const uint8_t *in, unsigned int key)
{
	x[0] = in[0] ^ key;
	for (int i = 1, back = ROW_BYTES - 1; i < ROW_BYTES; i++, back--) {
		if (key == 4)
			x[i] = in[i] ^ key4_pad(x, i);
		else if (key == 5)
			x[i] = in[i] + key5_pad[i];
		else if (key == 6)
			x[i] = (in[i] + 0xab) ^ i;
		else
			x[back] = in[back] + key7_pad(x, back);
	}
}

static void encrypt_code(uint8_t *out, const uint8_t *x, unsigned int key)
{
	out[0] = x[0] ^ key;
	for (int i = 1; i < ROW_BYTES; i++) {
		if (key == 4)
			out[i] = x[i] ^ key4_pad(x, i);
		else if (key == 5)
			out[i] = x[i] - key5_pad[i];
		else if (key == 6)
			out[i] = (x[i] ^ i) - 0xab;
		else
			out[i] = x[i] - key7_pad(x, i);
	}
}

static void decrypt_payload(uint8_t *x, const uint8_t *in, unsigned int key)
{
	const uint8_t key6[] = { ~in[1],	in[0] - 0x34, in[4] - 0x1b,
				 in[3] ^ in[1], in[5] - 0x55, in[2] - in[0] };

	for (int i = 0; i < ROW_BYTES; i++) {
		if (key == 6)
			x[i] = key6[i];
		else
			x[i] = in[ROW_BYTES - 1 - i] - 0x55;
	}
}

static void encrypt_payload(uint8_t *out, const uint8_t *x, unsigned int key)
{
	const uint8_t key6[] = { x[1] + 0x34,  ~x[0],	    x[5] + x[1] + 0x34,
				 x[3] ^ ~x[0], x[2] + 0x1b, x[4] + 0x55 };

	for (int i = 0; i < ROW_BYTES; i++) {
		if (key == 6)
			out[i] = key6[i];
		else
			out[i] = x[ROW_BYTES - 1 - i] + 0x55;
	}
}

typedef void cipher_fn(uint8_t *out, const uint8_t *in, unsigned int key);

static void apply(cipher_fn *fn, struct row *row, unsigned int key)
{
	uint8_t in[ROW_BYTES], out[ROW_BYTES] = { 0 };

	row_to_bytes(row, in);
	fn(out, in, key);
	row_from_bytes(row, out);
}

/* The firmware takes types 2, A, C and E as they are, whatever their second digit. */
static bool type_has_key(const struct row *row)
{
	const unsigned int type = row_type(row);

	return !row->wide && type != 0x2 && type != 0xa && type != 0xc && type != 0xe;
}

unsigned int cipher_key(const struct row *row)
{
	if (type_has_key(row))
		return row->word >> KEY_SHIFT & KEY_MASK;
	return 0;
}

struct block cipher_block(const struct row *header, uint32_t left)
{
	const uint32_t len = header->value;

	if (cipher_key(header) || header->wide)
		return (struct block){ 0 };

	switch (row_type(header)) {
	case 0x5:
		return (struct block){ len & 0xfff, howmany(len & 0xfff, ROW_BYTES), len >> 12 };
	case 0x6:
		return (struct block){ len, howmany(len + BREAKPOINT_BYTES, ROW_BYTES),
				       header->word & 0xf };
	case 0xa:
		return (struct block){ 2 + left * ROW_BYTES, left, 0 };
	default:
		return (struct block){ 0 };
	}
}

/* The payload rows of the header at @at. They may be fewer than the header says. */
static struct rows payload_of(const struct rows *rows, uint32_t at, unsigned int *key)
{
	const uint32_t left = rows->count - at - 1;
	const struct block block = cipher_block(&rows->at[at], left);

	if (block.key == 6 || block.key == 7)
		*key = block.key;
	else
		*key = 0;

	return (struct rows){ &rows->at[at + 1], MIN(block.rows, left), 0 };
}

static bool is_whole(const struct rows *payload)
{
	for (uint32_t i = 0; i < payload->count; i++)
		if (payload->at[i].wide || row_has_blanks(&payload->at[i]))
			return false;

	return true;
}

void cipher_decrypt(struct rows *rows)
{
	struct rows payload;
	unsigned int payload_key;

	for (uint32_t at = 0; at < rows->count; at += 1 + payload.count) {
		struct row *row = &rows->at[at];
		const struct row before = *row;
		const unsigned int key = cipher_key(row);
		const bool encrypted = key >= CIPHER_FIRST_KEY && !row_has_blanks(row);

		if (encrypted)
			apply(decrypt_code, row, key);
		payload = payload_of(rows, at, &payload_key);
		if (!encrypted || !payload_key)
			continue;

		if (!is_whole(&payload))
			*row = before;
		else
			for (uint32_t i = 0; i < payload.count; i++)
				apply(decrypt_payload, &payload.at[i], payload_key);
	}
}

void cipher_encrypt(struct rows *rows, unsigned int key)
{
	struct rows payload;
	unsigned int payload_key;

	for (uint32_t at = 0; at < rows->count; at += 1 + payload.count) {
		struct row *row = &rows->at[at];

		payload = payload_of(rows, at, &payload_key);
		if (!type_has_key(row) || cipher_key(row) || row_has_blanks(row) ||
		    (payload_key && !is_whole(&payload)))
			continue;

		apply(encrypt_code, row, key);
		for (uint32_t i = 0; payload_key && i < payload.count; i++)
			apply(encrypt_payload, &payload.at[i], payload_key);
	}
}
