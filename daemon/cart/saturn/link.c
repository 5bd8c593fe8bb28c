// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Once a frame the cart looks at the adapter's last byte, and answers nothing unless it is I. From
 * then on it holds the console, and answers D, until it has had I and N in a row. A function's
 * number follows. After a function, known or not, the cart is idle again.
 *
 * The driver uses 01h (download), 08h (write a byte) and 09h (upload, and call).
 */
#include "daemon/cart/saturn/link.h"
#include "console/saturn/helper/protocol.h"
#include "formats/bytes.h"

#include <string.h>

enum function {
	NOTHING = 0x00,
	DOWNLOAD = 0x01,
	WRITE_BYTE = 0x08,
	UPLOAD = 0x09,
};

#define FIRST_BYTE   'I'
#define FIRST_REPLY  'D'
#define SECOND_BYTE  'N'
#define SECOND_REPLY 'O'

#define GREETING_TRIES 4

/* Beyond what is unfinished: enough zeros to end a greeting, and to see that the cart is idle. */
#define SPARE_ZEROS 6

/* An upload's echo is checked this often, since a damaged length may have ended it early. */
#define STRIDE 64

/*
 * Sends zeros until the cart is idle or waits for its greeting. They end a download, and fill only
 * the rest of an upload's own range.
 */
static int finish_function(struct cart *cart)
{
	uint32_t *unfinished = to_saturn_cd64(cart)->unfinished;
	unsigned int from_helper = 0;
	bool driven = false;
	uint8_t reply = 0;
	int err;

	for (uint32_t sent = 0; sent < *unfinished + SPARE_ZEROS; sent++) {
		err = exchange_byte(cart, 0, &reply);
		if (err == XPLORER_ERR_TIMEOUT)
			return 0;
		if (err)
			return err;
		driven |= reply != EXCHANGE_UNDRIVEN;
		from_helper += reply == SATURN_IDLE_KEY || reply == SATURN_BUSY_KEY;
	}

	if (reply == FIRST_REPLY)
		return 0;
	if (!*unfinished && from_helper > SPARE_ZEROS / 2)
		return fail(&cart->fault, XPLORER_ERR_BUSY, "Try again.",
			    "our code answers in the firmware's place");
	if (!driven)
		return saturn_cd64_fail_undriven(cart);

	*unfinished = 0;
	return saturn_cd64_fail_greeting(cart);
}

static int greet(struct cart *cart, uint32_t timeout_ms)
{
	uint8_t reply;
	int err;

	err = exchange_offer(cart, FIRST_BYTE, timeout_ms, &reply);
	if (err)
		return err;
	if (reply != FIRST_REPLY)
		return XPLORER_ERR_DAMAGED;

	err = exchange_byte(cart, SECOND_BYTE, &reply);
	if (err)
		return err;
	if (reply != SECOND_REPLY)
		return XPLORER_ERR_DAMAGED;
	return 0;
}

static int try_start(struct cart *cart, enum function function, uint32_t timeout_ms)
{
	uint32_t *unfinished = to_saturn_cd64(cart)->unfinished;
	uint8_t reply;
	int err;

	err = greet(cart, timeout_ms);
	if (err)
		return err;

	if (function == WRITE_BYTE || function == UPLOAD)
		*unfinished = UNFINISHED_UNSAFE;
	else
		*unfinished = UNFINISHED_READ;
	err = exchange_byte(cart, function, &reply);
	if (err)
		return err;

	/* The cart says O to a damaged N too. Only this reply shows that it still waits. */
	if (reply == FIRST_REPLY) {
		*unfinished = 0;
		return XPLORER_ERR_DAMAGED;
	}
	return 0;
}

static int start(struct cart *cart, enum function function)
{
	int err;

	err = saturn_cd64_check_safe(cart);
	if (err)
		return err;

	for (int tries = 0; tries < GREETING_TRIES; tries++) {
		if (tries || *to_saturn_cd64(cart)->unfinished) {
			err = finish_function(cart);
			if (err)
				return err;
		}

		err = try_start(cart, function, cart->timeout_ms);
		if (err != XPLORER_ERR_DAMAGED)
			return err;
	}
	return saturn_cd64_fail_greeting(cart);
}

/*
 * The cart has fallen silent in a function. If a damaged number or length has ended that early, it
 * takes a greeting at once, and the function can be tried again. A console that was reset does not.
 */
static int explain_silence(struct cart *cart)
{
	const struct fault silence = cart->fault;
	int err;

	err = greet(cart, CART_SHORT_TIMEOUT_MS);
	if (!err)
		err = exchange_byte(cart, NOTHING, NULL);
	if (err) {
		cart->fault = silence;
		return XPLORER_ERR_TIMEOUT;
	}

	*to_saturn_cd64(cart)->unfinished = 0;
	return XPLORER_ERR_DAMAGED;
}

/* For the bytes of a function, as exchange_bytes(). */
static int transfer(struct cart *cart, const uint8_t *out, uint8_t *in, uint32_t len)
{
	const int err = exchange_bytes(cart, out, in, len, NULL);

	if (err == XPLORER_ERR_TIMEOUT && *to_saturn_cd64(cart)->unfinished != UNFINISHED_UNSAFE)
		return explain_silence(cart);
	return err;
}

/* Once the last of the @len bytes of @args has gone, @unfinished bytes finish the function. */
static int begin(struct cart *cart, enum function function, uint8_t *args, uint32_t len,
		 uint32_t unfinished)
{
	int err;

	err = start(cart, function);
	if (err)
		return err;

	/* A greeting is safe here even in a write: one byte cannot complete an address. */
	err = exchange_byte(cart, args[0], NULL);
	if (err == XPLORER_ERR_TIMEOUT)
		return explain_silence(cart);
	if (err)
		return err;

	err = transfer(cart, args + 1, args + 1, len - 1);
	if (err)
		return err;
	if (args[len - 1] == EXCHANGE_UNDRIVEN)
		return XPLORER_ERR_DAMAGED;

	*to_saturn_cd64(cart)->unfinished = unfinished;
	return 0;
}

/* A @last_byte that stays in the adapter could pass for a greeting, and so stop the console. */
static void end(struct cart *cart, uint8_t last_byte)
{
	*to_saturn_cd64(cart)->unfinished = 0;
	if (last_byte == FIRST_BYTE)
		exchange_leave_zero(cart);
}

/* Iapetus has the digit in place of the letter. */
static bool is_ok(const uint8_t reply[2])
{
	return !memcmp(reply, "OK", 2) || !memcmp(reply, "0K", 2);
}

int saturn_download(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len)
{
	/* Four bytes that fetch a word of the cart's, then the address and the length. */
	uint8_t args[12] = { 0 };
	/* The checksum, the empty range that ends the function, and OK. */
	uint8_t trailer[11];
	uint32_t trailer_len = sizeof(trailer);
	int err;

	if (!len)
		trailer_len = 2;

	bytes_put_be(args + 4, 4, address);
	bytes_put_be(args + 8, 4, len);
	err = begin(cart, DOWNLOAD, args, sizeof(args), UNFINISHED_READ);
	if (err)
		return err;

	err = transfer(cart, NULL, buf, len);
	if (err)
		return err;

	err = transfer(cart, NULL, trailer, trailer_len);
	if (err)
		return err;
	if (!is_ok(trailer + trailer_len - 2))
		return XPLORER_ERR_DAMAGED;

	end(cart, 0);
	if (len && trailer[0] != (uint8_t)sum_of(buf, len))
		return XPLORER_ERR_DAMAGED;
	return 0;
}

int saturn_write_byte(struct cart *cart, uint32_t address, uint8_t byte)
{
	uint8_t args[5] = { [4] = byte };
	int err;

	bytes_put_be(args, 4, address);
	err = begin(cart, WRITE_BYTE, args, sizeof(args), 0);
	if (err)
		return err;

	end(cart, byte);
	return 0;
}

/* Each byte is answered with the one before it, and the first with none of ours. */
static uint32_t count_wrong_echoes(const uint8_t *buf, uint32_t at, const uint8_t *echo,
				   uint32_t len)
{
	uint32_t wrong = 0;

	for (uint32_t i = 0; i < len; i++)
		if (at + i > 0 && echo[i] != buf[at + i - 1])
			wrong++;
	return wrong;
}

static int send_data(struct cart *cart, const uint8_t *buf, uint32_t len)
{
	uint8_t echo[STRIDE];
	bool damaged = false;
	uint32_t wrong;
	int err;

	for (uint32_t at = 0; at < len; at += STRIDE) {
		const uint32_t stride = MIN(len - at, STRIDE);

		err = transfer(cart, buf + at, echo, stride);
		if (err)
			return err;

		/* That is no echo. The cart may wait for a greeting, and find one in the data. */
		wrong = count_wrong_echoes(buf, at, echo, stride);
		if (wrong > STRIDE / 2)
			return XPLORER_ERR_DAMAGED;
		damaged |= wrong > 0;
	}
	if (damaged)
		return XPLORER_ERR_DAMAGED;
	return 0;
}

int saturn_upload(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len, bool call)
{
	uint8_t args[9] = { [8] = call };
	int err;

	bytes_put_be(args, 4, address);
	bytes_put_be(args + 4, 4, len);
	if (call)
		err = begin(cart, UPLOAD, args, sizeof(args), UNFINISHED_UNSAFE);
	else
		err = begin(cart, UPLOAD, args, sizeof(args), len);
	if (err)
		return err;

	err = send_data(cart, buf, len);
	if (err)
		return err;

	end(cart, buf[len - 1]);
	return 0;
}
