// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The times are of the size that the data sheets give; not each was checked against its part's
 * sheet.
 */
#include "sim/chip/models.h"

#include <stdio.h>
#include <strings.h>

#include "sim/machine.h"

#define MS(n) ((n)*1000u)

#define ATMEL(ms, more)                                                                \
	{                                                                              \
		SIM_SET_PAGE, SIM_SHORT_ID | SIM_LOSES_UNLOADED | (more), 0x7fff,      \
			.load_us = 150, .program_us = MS(ms), .chip_erase_us = MS(20), \
			.id_us = MS(ms), .refusal_us = MS(ms)                          \
	}
#define SST(more)                                                                      \
	{                                                                              \
		SIM_SET_PAGE, SIM_SHORT_ID | SIM_LONG_ID | (more), 0x7fff,             \
			.load_us = 100, .program_us = MS(10), .chip_erase_us = MS(20), \
			.id_us = 10, .refusal_us = 300                                 \
	}
#define WINBOND(ids)                                                             \
	{                                                                        \
		SIM_SET_PAGE, ids, 0x7fff, .load_us = 150, .program_us = MS(10), \
					   .chip_erase_us = MS(50), .id_us = 10  \
	}
#define AMD(mask, byte_us, sector_ms, chip_ms)                                           \
	{                                                                                \
		SIM_SET_AMD, SIM_SHORT_ID, mask, .load_us = 50, .program_us = (byte_us), \
						 .sector_erase_us = MS(sector_ms),       \
						 .chip_erase_us = MS(chip_ms)            \
	}
/* The longest times of the data sheets. */
#define SST_BYTES(mask, quirks)                                                               \
	{                                                                                     \
		SIM_SET_SST, SIM_SHORT_ID | SIM_ALWAYS_PROTECTED | (quirks), mask,            \
			.program_us = 20, .sector_erase_us = MS(25), .chip_erase_us = MS(100) \
	}

static const struct sim_family atmel = ATMEL(10, 0);
static const struct sim_family atmel_3v = ATMEL(20, SIM_ALWAYS_PROTECTED);
static const struct sim_family sst = SST(0);
static const struct sim_family sst_a = SST(SIM_ALWAYS_PROTECTED);
static const struct sim_family sst_xplorer64 = SST(SIM_ID_MODE_BY_KEY);
static const struct sim_family sanyo = {
	SIM_SET_PAGE,	SIM_LONG_ID,	      0x7fff,
	.load_us = 100, .program_us = MS(10), .chip_erase_us = MS(20),
	.id_us = 10,	.refusal_us = 300
};
static const struct sim_family sst39 = SST_BYTES(0x7fff, 0);
/* How many address lines these compare is not known, so the two take the two readings. */
static const struct sim_family sst29sf = SST_BYTES(0x7fff, SIM_SMALL_SECTOR);
static const struct sim_family sst29vf = SST_BYTES(0x07ff, SIM_SMALL_SECTOR);
static const struct sim_family winbond = WINBOND(SIM_SHORT_ID | SIM_LONG_ID);
static const struct sim_family winbond_old = WINBOND(SIM_LONG_ID);
static const struct sim_family amd_010 = AMD(0x7fff, 14, 1000, 1000);
static const struct sim_family amd_040 = AMD(0x7fff, 7, 1000, 8000);
static const struct sim_family st = AMD(0x07ff, 8, 300, 1300);
static const struct sim_family sst28 = { SIM_SET_SST28, .program_us = 35, .sector_erase_us = MS(2),
					 .chip_erase_us = MS(20) };
static const struct sim_family catalyst = { .set = SIM_SET_12_VOLT };

const struct sim_chip_model sim_chip_models[] = {
	{ "AT29C040A", 0x1f, 0xa4, 512 * SIM_KB, 256, &atmel },
	{ "AT29C010A", 0x1f, 0xd5, 128 * SIM_KB, 128, &atmel },
	{ "AT29LV010A", 0x1f, 0x35, 128 * SIM_KB, 128, &atmel_3v },
	{ "AT29C020", 0x1f, 0xda, 256 * SIM_KB, 256, &atmel },
	{ "AT29BV020", 0x1f, 0xba, 256 * SIM_KB, 256, &atmel_3v },
	{ "AT29xV040A", 0x1f, 0xc4, 512 * SIM_KB, 256, &atmel_3v },
	{ "SST29EE010", 0xbf, 0x07, 128 * SIM_KB, 128, &sst },
	{ "SST29xE010", 0xbf, 0x08, 128 * SIM_KB, 128, &sst },
	{ "SST29EE010A", 0xbf, 0x22, 128 * SIM_KB, 128, &sst_a },
	{ "SST29xE010A", 0xbf, 0x23, 128 * SIM_KB, 128, &sst_a },
	{ "SST29EE020", 0xbf, 0x10, 256 * SIM_KB, 128, &sst },
	{ "SST29xE020", 0xbf, 0x12, 256 * SIM_KB, 128, &sst },
	{ "SST29EE020A", 0xbf, 0x24, 256 * SIM_KB, 128, &sst_a },
	{ "SST2xEE020A", 0xbf, 0x25, 256 * SIM_KB, 128, &sst_a },
	{ "SST28SF040", 0xbf, 0x04, 512 * SIM_KB, 256, &sst28 },
	{ "W29EE01x", 0xda, 0xc1, 128 * SIM_KB, 128, &winbond_old },
	{ "W29C020", 0xda, 0x45, 256 * SIM_KB, 128, &winbond },
	{ "W29C040", 0xda, 0x46, 512 * SIM_KB, 256, &winbond },
	{ "AM29F010", 0x01, 0x20, 128 * SIM_KB, 16 * SIM_KB, &amd_010 },
	{ "AM29F040", 0x01, 0xa4, 512 * SIM_KB, 64 * SIM_KB, &amd_040 },
	{ "M29F010B", 0x20, 0x20, 128 * SIM_KB, 16 * SIM_KB, &st },
	{ "CAT28F010", 0x31, 0xb4, 128 * SIM_KB, 128 * SIM_KB, &catalyst },
	{ "SST29SF010", 0xbf, 0x22, 128 * SIM_KB, 128, &sst29sf },
	{ "SST29VF010", 0xbf, 0x23, 128 * SIM_KB, 128, &sst29vf },
	{ "SST29SF020", 0xbf, 0x24, 256 * SIM_KB, 128, &sst29sf },
	{ "SST29VF020", 0xbf, 0x25, 256 * SIM_KB, 128, &sst29vf },
	{ "SST29SF040", 0xbf, 0x13, 512 * SIM_KB, 128, &sst29sf },
	{ "SST29VF040", 0xbf, 0x14, 512 * SIM_KB, 128, &sst29vf },
	{ "SST39SF010A", 0xbf, 0xb5, 128 * SIM_KB, 4 * SIM_KB, &sst39 },
	{ "SST39SF020A", 0xbf, 0xb6, 256 * SIM_KB, 4 * SIM_KB, &sst39 },
	{ "SST39SF040", 0xbf, 0xb7, 512 * SIM_KB, 4 * SIM_KB, &sst39 },
	{ "SST39VF010", 0xbf, 0xd5, 128 * SIM_KB, 4 * SIM_KB, &sst39 },
	{ "SST39VF020", 0xbf, 0xd6, 256 * SIM_KB, 4 * SIM_KB, &sst39 },
	{ "SST39VF040", 0xbf, 0xd7, 512 * SIM_KB, 4 * SIM_KB, &sst39 },
	{ "LE28C1001", 0xbf, 0x07, 128 * SIM_KB, 128, &sanyo },
	{ "SST29LE010", 0xbf, 0x08, 128 * SIM_KB, 128, &sst_xplorer64 },
	{ "unknown", 0x5e, 0x77, 256 * SIM_KB, 32 * SIM_KB, &amd_040 },
};

static int find(const char *name, size_t length, uint8_t *row, char *why, size_t why_size)
{
	size_t used;

	for (size_t i = 0; i < SIM_COUNT(sim_chip_models); i++) {
		*row = i;
		if (strlen(sim_chip_models[i].name) == length &&
		    !strncasecmp(sim_chip_models[i].name, name, length))
			return 0;
	}
	used = snprintf(why, why_size, "no chip '%.*s'; chip takes A, A+B or A+none, of",
			(int)length, name);
	for (size_t i = 0; i < SIM_COUNT(sim_chip_models) && used < why_size; i++)
		used += snprintf(why + used, why_size - used, " %s", sim_chip_models[i].name);
	return -1;
}

int sim_chip_models_parse(const char *text, uint8_t *rows, char *why, size_t why_size)
{
	const size_t length = strcspn(text, "+");
	const char *second;

	rows[1] = SIM_NO_SOCKET;
	if (find(text, length, &rows[0], why, why_size))
		return -1;
	if (!text[length])
		return 0;
	second = text + length + 1;
	rows[1] = SIM_EMPTY_SOCKET;
	if (!strcmp(second, "none"))
		return 0;
	return find(second, strlen(second), &rows[1], why, why_size);
}
