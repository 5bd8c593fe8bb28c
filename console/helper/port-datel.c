// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * console/helper/port.h on a Datel cart's ports; daemon/cart/helper/request.c is the other end. It
 * is built twice. The standalone helper has the console to itself, and answers the PC's questions.
 * The guest is called by the link of console/resident/link-datel.h, and returns to it for them.
 */
#include "console/datel-port.h"
#include "console/hardware.h"
#include "console/helper/port.h"

/* Rounds of the wait loop, at about 13 cycles each. */
#define TIMEOUT_ROUNDS 0x40000

/* As the BIOS sets them. The length of a write is that of the pulse on the cable. */
#define WAIT_STATES 0x3f

#ifdef HELPER_IS_GUEST
#define IS_GUEST true
#define STROBE	 datel_link_strobe
#else
#define IS_GUEST false
#define STROBE	 datel_strobe
#endif

#define crc_table  ((const uint32_t *)SCRATCHPAD)
#define cart_delay (*(volatile uint32_t *)CART_DELAY)

_Noreturn void helper_leave(uint32_t address);

/* The flash's code may have left a PAR3's second half showing, and a reboot would not mend that. */
static void set_up_cart(void)
{
	cart_delay = (cart_delay & ~0xffU) | WAIT_STATES;
	if (!IS_GUEST && datel_is_par3)
		*(volatile uint8_t *)DATEL_PAR3_BANK = DATEL_PAR3_FIRST_HALF;
}

static inline __attribute__((always_inline)) uint8_t exchange(const volatile uint8_t *strobe,
							      uint8_t reply)
{
	uint32_t rounds = TIMEOUT_ROUNDS;
	uint8_t byte;

	while (!(*strobe & 1))
		if (!--rounds)
			helper_leave(0);
	byte = datel_in;
	datel_out = reply;
	return byte;
}

static inline __attribute__((always_inline)) uint32_t add_to_crc(uint32_t crc, uint8_t byte)
{
	return crc >> 8 ^ crc_table[(crc ^ byte) & 0xff];
}

/* Returns the first byte of a request. */
static uint8_t answer_questions(const volatile uint8_t *strobe)
{
	uint8_t byte;

	do {
		while (!(*strobe & 1))
			;
		byte = datel_in;
		if (byte < DATEL_QUESTIONS)
			datel_out = 0;
		else if (IS_GUEST)
			helper_leave(0);
		else
			datel_out = datel_state;
	} while (!byte || byte >= DATEL_QUESTIONS);
	return byte;
}

void port_greet(void)
{
	set_up_cart();
}

/* The PC has gone when the helper leaves with a status of 0. */
void port_show(uint32_t status)
{
	set_up_cart();
	if (status)
		exchange(STROBE, status);
}

/* Only a request comes with a status of 0. */
uint32_t port_take(void *to, uint32_t len, uint32_t status)
{
	const volatile uint8_t *const strobe = STROBE;
	uint8_t *at = to, *const end = at + len;
	uint32_t crc = ~0U;

	if (!status)
		crc = add_to_crc(crc, *at++ = answer_questions(strobe));
	while (at != end)
		crc = add_to_crc(crc, *at++ = exchange(strobe, status));
	return ~crc;
}

uint32_t port_give(const void *from, uint32_t len, bool stream __attribute__((unused)))
{
	const volatile uint8_t *const strobe = STROBE, *at = from;
	uint32_t crc = ~0U;
	uint8_t byte;

	while (len--) {
		byte = *at++;
		exchange(strobe, byte);
		crc = add_to_crc(crc, byte);
	}
	return ~crc;
}
