// SPDX-License-Identifier: LGPL-2.1-or-later
/* psx-spx's chips, and the AM29F010. docs/flash.md tells what each was checked against. */
#include "formats/flash/chip.h"

#define KIB(n) ((n)*1024u)

#define PAGE   FLASH_FAMILY_PAGE
#define SECTOR FLASH_FAMILY_SECTOR

/* clang-format off */
const struct flash_chip flash_chips[] = {
	{ 0x1fd5, "AT29C010A",   KIB(128), 128,      PAGE },
	{ 0x1f35, "AT29LV010A",  KIB(128), 128,      PAGE },
	{ 0x1fda, "AT29C020",    KIB(256), 256,      PAGE },
	{ 0x1fba, "AT29BV020",   KIB(256), 256,      PAGE },
	{ 0x1fa4, "AT29C040A",   KIB(512), 256,      PAGE },
	{ 0x1fc4, "AT29xV040A",  KIB(512), 256,      PAGE },
	{ 0xbf07, "SST29EE010",  KIB(128), 128,      PAGE },
	{ 0xbf08, "SST29xE010",  KIB(128), 128,      PAGE },
	{ 0xbf22, "SST29EE010A", KIB(128), 128,      PAGE },
	{ 0xbf23, "SST29xE010A", KIB(128), 128,      PAGE },
	{ 0xbf10, "SST29EE020",  KIB(256), 128,      PAGE },
	{ 0xbf12, "SST29xE020",  KIB(256), 128,      PAGE },
	{ 0xbf24, "SST29EE020A", KIB(256), 128,      PAGE },
	{ 0xbf25, "SST2xEE020A", KIB(256), 128,      PAGE },
	{ 0xbf04, "SST28SF040",  KIB(512), 256,      FLASH_FAMILY_SST28 },
	{ 0xdac1, "W29EE01x",    KIB(128), 128,      PAGE },
	{ 0xda45, "W29C020",     KIB(256), 128,      PAGE },
	{ 0xda46, "W29C040",     KIB(512), 256,      PAGE },
	{ 0x0120, "AM29F010",    KIB(128), KIB(16),  SECTOR },
	{ 0x01a4, "AM29F040",    KIB(512), KIB(64),  SECTOR },
	{ 0x2020, "M29F010B",    KIB(128), KIB(16),  SECTOR },
	{ 0x31b4, "CAT28F010",   KIB(128), KIB(128), FLASH_FAMILY_12V },
};
/* clang-format on */

const size_t flash_chip_count = sizeof(flash_chips) / sizeof(flash_chips[0]);

const struct flash_chip *flash_chip_find(uint16_t id)
{
	for (size_t i = 0; i < flash_chip_count; i++)
		if (flash_chips[i].id == id)
			return &flash_chips[i];

	return NULL;
}
