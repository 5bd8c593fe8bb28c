// SPDX-License-Identifier: GPL-2.0-or-later
/* The cart looks for a byte once a frame, answers it with I, and goes on only if it was D. */
#include "daemon/cart/saturn/link.h"

#include <string.h>

enum function {
	DOWNLOAD = 0x01,
	WRITE_BYTE = 0x08,
	UPLOAD = 0x09,
};

#define IDLE_REPLY 'I'

#define GREETINGS 4

/* Zeros that may be sent although nothing is owed: enough to see that the cart is idle. */
#define SLACK 6

/* Data goes in strides, so that we notice if a damaged length has ended the function early. */
#define STRIDE 64
/* A stride that takes several frames is no transfer any more. */
#define IDLE_STRIDE_NS (100 * NS_PER_MS)

/* Zeros end a download, and fill only the rest of an upload's own range. */
static int walk_to_idle(struct cart *cart)
{
	uint32_t *owed = to_plain(cart)->owed;
	uint32_t left = *owed + SLACK;
	int reply = exchange_offer(cart, 0, cart->patience_ms);
	unsigned int idle = 0;
	bool driven = false;

	for (; reply >= 0; reply = exchange_byte(cart, 0)) {
		driven |= reply != PLAIN_UNDRIVEN;
		idle = reply == IDLE_REPLY ? idle + 1 : 0;
		if (idle == 2)
			return 0;
		if (idle != 1 && !left--)
			break;
	}
	if (reply < 0 || !driven)
		return reply < 0 ? reply : plain_no_adapter(cart);

	*owed = 0;
	return plain_needs_reset(cart);
}

static int greet(struct cart *cart)
{
	int reply = exchange_offer(cart, 'D', cart->patience_ms);

	if (reply == IDLE_REPLY)
		reply = exchange_byte(cart, 'O');
	else if (reply >= 0)
		return XPLORER_ERR_DAMAGED;
	return reply == 'N' ? 0 : reply < 0 ? reply : XPLORER_ERR_DAMAGED;
}

/* Sends a function's number and arguments. Once the last has gone, @owed bytes finish it. */
static int begin(struct cart *cart, uint8_t *header, uint32_t len, uint32_t owed)
{
	int tries, err = plain_check_seal(cart) ?: XPLORER_ERR_DAMAGED;

	for (tries = 0; err == XPLORER_ERR_DAMAGED && tries < GREETINGS; tries++)
		err = (tries || *to_plain(cart)->owed ? walk_to_idle(cart) : 0) ?: greet(cart);
	if (err)
		return err == XPLORER_ERR_DAMAGED ? plain_needs_reset(cart) : err;

	*to_plain(cart)->owed = header[0] == DOWNLOAD ? owed : PLAIN_SEALED;
	err = exchange_bytes(cart, header, header, len, NULL);
	if (err || header[len - 1] == PLAIN_UNDRIVEN)
		return err ?: XPLORER_ERR_DAMAGED;

	*to_plain(cart)->owed = owed;
	return 0;
}

static int exchange_data(struct cart *cart, const uint8_t *out, uint8_t *in, uint32_t len)
{
	uint32_t at, stride;
	uint64_t start_ns;
	int err = 0;

	for (at = 0; !err && at < len; at += stride) {
		stride = MIN(len - at, STRIDE);
		start_ns = port_now_ns(cart->port);
		err = exchange_bytes(cart, out ? out + at : NULL, in + at, stride, NULL);
		if (!err && in[at + stride - 1] == IDLE_REPLY &&
		    port_now_ns(cart->port) - start_ns > IDLE_STRIDE_NS)
			return XPLORER_ERR_DAMAGED;
	}
	return err;
}

/* A length of zero ends the function: then this only shows that the cart is there. */
int saturn_download(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len)
{
	/* The function, four bytes for the cart's R9, the address and the length. */
	uint8_t header[13] = { DOWNLOAD };
	/* The checksum, a second range that is empty, and OK. */
	uint8_t end[11];
	const uint32_t end_len = len ? sizeof(end) : 2;
	int err;

	put_be32(header + 5, address);
	put_be32(header + 9, len);
	err = begin(cart, header, sizeof(header), PLAIN_READ_OWED)
		      ?: exchange_data(cart, NULL, buf, len)
		      ?: exchange_bytes(cart, NULL, end, end_len, NULL);
	if (err)
		return err;
	if (memcmp(end + end_len - 2, "OK", 2) != 0)
		return XPLORER_ERR_DAMAGED;

	*to_plain(cart)->owed = 0;
	return !len || end[0] == (uint8_t)sum_of(buf, len) ? 0 : XPLORER_ERR_DAMAGED;
}

int saturn_write_byte(struct cart *cart, uint32_t address, uint8_t byte)
{
	uint8_t header[6] = { WRITE_BYTE, [5] = byte };

	put_be32(header + 1, address);
	return begin(cart, header, sizeof(header), 0);
}

int saturn_upload(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len, bool call)
{
	uint8_t header[10] = { UPLOAD, [9] = call };
	uint8_t echo[PLAIN_CHUNK_SIZE];
	int err;

	put_be32(header + 1, address);
	put_be32(header + 5, len);
	err = begin(cart, header, sizeof(header), call ? PLAIN_SEALED : len)
		      ?: exchange_data(cart, buf, echo, len);
	if (err || memcmp(echo + 1, buf, len - 1) != 0)
		return err ?: XPLORER_ERR_DAMAGED;

	*to_plain(cart)->owed = 0;
	return 0;
}
