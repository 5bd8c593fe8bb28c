// SPDX-License-Identifier: LGPL-2.1-or-later
/* Of two rows with one ID and one way to be written, the first names the chip. */
#include "formats/flash/chip.h"

#include <stdbool.h>

#define KIB(n) ((n)*1024u)

#define PAGE	FLASH_FAMILY_PAGE
#define SECTOR	FLASH_FAMILY_SECTOR
#define SST39	FLASH_FAMILY_SST39
#define SST29SF FLASH_FAMILY_SST29SF
#define SST28	FLASH_FAMILY_SST28
#define VOLT12	FLASH_FAMILY_12V

/* clang-format off */
const struct flash_chip flash_chips[] = {
	{ 0x1fd5, "AT29C010A",   KIB(128), 128,      PAGE,    "psx-spx, flashrom" },
	{ 0x1f35, "AT29LV010A",  KIB(128), 128,      PAGE,    "psx-spx, MAME" },
	{ 0x1fda, "AT29C020",    KIB(256), 256,      PAGE,    "psx-spx, flashrom" },
	{ 0x1fba, "AT29BV020",   KIB(256), 256,      PAGE,    "psx-spx, MAME" },
	{ 0x1fa4, "AT29C040A",   KIB(512), 256,      PAGE,    "psx-spx, flashrom" },
	{ 0x1fc4, "AT29xV040A",  KIB(512), 256,      PAGE,    "psx-spx, MAME" },
	{ 0xbf07, "SST29EE010",  KIB(128), 128,      PAGE,    "psx-spx, flashrom" },
	{ 0xbf08, "SST29xE010",  KIB(128), 128,      PAGE,    "psx-spx, flashrom" },
	{ 0xbf22, "SST29EE010A", KIB(128), 128,      PAGE,    "psx-spx" },
	{ 0xbf23, "SST29xE010A", KIB(128), 128,      PAGE,    "psx-spx" },
	{ 0xbf10, "SST29EE020",  KIB(256), 128,      PAGE,    "psx-spx, flashrom" },
	{ 0xbf12, "SST29xE020",  KIB(256), 128,      PAGE,    "psx-spx, flashrom" },
	{ 0xbf24, "SST29EE020A", KIB(256), 128,      PAGE,    "psx-spx" },
	{ 0xbf25, "SST2xEE020A", KIB(256), 128,      PAGE,    "psx-spx" },
	{ 0xbf04, "SST28SF040",  KIB(512), 256,      SST28,   "psx-spx, data sheet" },
	{ 0xbf22, "SST29SF010",  KIB(128), 128,      SST29SF, "data sheet, other drivers" },
	{ 0xbf23, "SST29VF010",  KIB(128), 128,      SST29SF, "data sheet, other drivers" },
	{ 0xbf24, "SST29SF020",  KIB(256), 128,      SST29SF, "data sheet, other drivers" },
	{ 0xbf25, "SST29VF020",  KIB(256), 128,      SST29SF, "data sheet, other drivers" },
	{ 0xbf13, "SST29SF040",  KIB(512), 128,      SST29SF, "data sheet, other drivers" },
	{ 0xbf14, "SST29VF040",  KIB(512), 128,      SST29SF, "data sheet, other drivers" },
	{ 0xbfb5, "SST39SF010A", KIB(128), KIB(4),   SST39,   "flashrom, data sheet" },
	{ 0xbfb6, "SST39SF020A", KIB(256), KIB(4),   SST39,   "flashrom, data sheet" },
	{ 0xbfb7, "SST39SF040",  KIB(512), KIB(4),   SST39,   "flashrom, data sheet" },
	{ 0xbfd5, "SST39VF010",  KIB(128), KIB(4),   SST39,   "flashrom" },
	{ 0xbfd6, "SST39VF020",  KIB(256), KIB(4),   SST39,   "flashrom" },
	{ 0xbfd7, "SST39VF040",  KIB(512), KIB(4),   SST39,   "flashrom" },
	{ 0xbf07, "LE28C1001",   KIB(128), 128,      PAGE,    "data sheet; shows as SST29EE010" },
	{ 0xdac1, "W29EE01x",    KIB(128), 128,      PAGE,    "psx-spx, flashrom" },
	{ 0xda45, "W29C020",     KIB(256), 128,      PAGE,    "psx-spx, flashrom" },
	{ 0xda46, "W29C040",     KIB(512), 256,      PAGE,    "psx-spx, flashrom" },
	{ 0x0120, "AM29F010",    KIB(128), KIB(16),  SECTOR,  "flashrom" },
	{ 0x01a4, "AM29F040",    KIB(512), KIB(64),  SECTOR,  "psx-spx, flashrom" },
	{ 0x2020, "M29F010B",    KIB(128), KIB(16),  SECTOR,  "psx-spx, Altirra" },
	{ 0x31b4, "CAT28F010",   KIB(128), KIB(128), VOLT12,  "psx-spx" },
};
/* clang-format on */

const size_t flash_chip_count = sizeof(flash_chips) / sizeof(flash_chips[0]);

static const struct flash_chip *find(uint16_t id, bool at_555)
{
	for (size_t i = 0; i < flash_chip_count; i++)
		if (flash_chips[i].id == id && (flash_chips[i].family == SST29SF) == at_555)
			return &flash_chips[i];

	return NULL;
}

const struct flash_chip *flash_chip_find(uint16_t id)
{
	return find(id, false);
}

const struct flash_chip *flash_chip_find_at_555(uint16_t id)
{
	return find(id, true);
}
