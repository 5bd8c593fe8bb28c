// SPDX-License-Identifier: GPL-2.0-or-later
/* The stock firmware's banner: a record in the flash, which the maker's tool reads too. */
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"
#include "formats/bytes.h"

#include <string.h>

#define POINTER_AT 0x7c /* in the flash: the banner's address */

/* In the banner. */
#define RELEASE_AT  0x10 /* such as "release 2.005" */
#define DATABASE_AT 0xb8 /* FX only: the address of the cheat database */

#define RELEASE_WORD "release "

/* Whether @len bytes at @address lie in the flash's first @size. *@offset gets their place. */
static bool find_in_flash(uint32_t address, uint32_t len, uint32_t size, uint32_t *offset)
{
	*offset = psx_physical(address) - FLASH_ADDRESS;
	return *offset < size && len <= size - *offset;
}

int banner_read_major(struct link *link, unsigned int *major)
{
	char text[sizeof(RELEASE_WORD "2.") - 1];
	const char *number = text + strlen(RELEASE_WORD);
	uint8_t pointer[4];
	uint32_t offset;
	int err;

	*major = 0;
	err = cart_read_by(&link->cart, stock_read, FLASH_ADDRESS + POINTER_AT, pointer,
			   sizeof(pointer));
	if (err)
		return err;

	/* Only the first 256 KB are always mapped, and a wild read would crash the console. */
	if (!find_in_flash(bytes_le32(pointer) + RELEASE_AT, sizeof(text), KIB(256), &offset))
		return 0;

	err = cart_read_by(&link->cart, stock_read, FLASH_ADDRESS + offset, text, sizeof(text));
	if (err)
		return err;

	if (!strncasecmp(text, RELEASE_WORD, strlen(RELEASE_WORD)) && number[0] >= '1' &&
	    number[0] <= '9' && number[1] == '.')
		*major = number[0] - '0';
	return 0;
}

bool banner_find_database(const uint8_t *image, uint32_t len, uint32_t *offset)
{
	uint32_t at;

	if (len < POINTER_AT + sizeof(uint32_t))
		return false;
	if (!find_in_flash(bytes_le32(image + POINTER_AT) + DATABASE_AT, sizeof(uint32_t), len,
			   &at))
		return false;
	return find_in_flash(bytes_le32(image + at), 1, len, offset);
}
