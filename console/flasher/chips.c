// SPDX-License-Identifier: GPL-2.0-or-later
/* How each family of chips is erased and programmed. The caller judges by reading back. */
#include "console/flasher/inside.h"

/* A page chip begins to write once no byte has come for 150 to 300 us. */
#define PAGE_LOAD_US 400
/* Status may take this long to appear, and data to be valid after it. */
#define SETTLE_US 10

/* A page takes up to 20 ms. A sector takes seconds, and its chip tells when it gives up. */
#define PROGRAM_US 100000
#define ERASE_US   30000000

#define STATUS_TOGGLE 0x40
/* AMD's chips then toggle until they are reset. On SST's this bit means nothing, and may be set. */
#define STATUS_FAILED 0x20

enum sst28_command {
	SST28_PROGRAM = 0x10,
	SST28_ERASE = 0x20,
	SST28_CONFIRM = 0xd0,
};

/* The last of the seven reads. */
enum sst28_protection {
	SST28_PROTECT = 0x040a,
	SST28_UNPROTECT = 0x041a,
};

static volatile uint8_t *window_of(const struct flasher *flasher)
{
	return (volatile uint8_t *)flasher->bank->window.address;
}

static enum jedec_address command_address(const struct flasher *flasher)
{
	return flasher->bank->algorithm == FLASH_BY_SST29SF ? JEDEC_AT_555 : JEDEC_AT_5555;
}

static void send_command(const struct flasher *flasher, enum jedec_command command)
{
	jedec_command(window_of(flasher), command_address(flasher), command);
}

static bool toggles(const volatile uint8_t *at)
{
	const uint8_t first = *at;

	return (first ^ *at) & STATUS_TOGGLE;
}

static void await(struct flasher *flasher, volatile uint8_t *at, uint32_t us)
{
	const enum flash_algorithm algorithm = flasher->bank->algorithm;

	do {
		flasher_report(flasher);
		flash_pause(SETTLE_US);
		if (!toggles(at))
			goto settle;
		if (algorithm == FLASH_BY_SECTORS && *at & STATUS_FAILED)
			break;
	} while ((us -= SETTLE_US));

	if (algorithm == FLASH_BY_SECTORS && toggles(at))
		send_command(flasher, JEDEC_RESET);
	else if (algorithm == FLASH_BY_SST28)
		*at = SST28_RESET;
settle:
	flash_pause(SETTLE_US);
}

/* Every byte is loaded, since Atmel leaves the others undefined. Nothing may come between two. */
static void write_page(struct flasher *flasher, volatile uint8_t *page, const uint8_t *data)
{
	const uint32_t size = flasher->bank->page;

	send_command(flasher, JEDEC_PROGRAM);
	for (uint32_t i = 0; i < size; i++)
		page[i] = data ? data[i] : 0xff;
	flash_pause(PAGE_LOAD_US);
	await(flasher, page + size - 1, PROGRAM_US);
}

static void erase_sector(struct flasher *flasher, volatile uint8_t *sector)
{
	if (flasher->bank->algorithm == FLASH_BY_SST28) {
		*sector = SST28_ERASE;
		*sector = SST28_CONFIRM;
	} else {
		send_command(flasher, JEDEC_ERASE);
		jedec_unlock(window_of(flasher), command_address(flasher));
		if (flasher->bank->algorithm == FLASH_BY_SST29SF)
			*sector = JEDEC_ERASE_SMALL_SECTOR;
		else
			*sector = JEDEC_ERASE_SECTOR;
	}
	await(flasher, sector, ERASE_US);
}

static void program_byte(struct flasher *flasher, volatile uint8_t *at, uint8_t byte)
{
	if (flasher->bank->algorithm == FLASH_BY_SST28)
		*at = SST28_PROGRAM;
	else
		send_command(flasher, JEDEC_PROGRAM);
	*at = byte;
	await(flasher, at, PROGRAM_US);
}

static bool needs_erase(struct flasher *flasher, const volatile uint8_t *sector,
			const uint8_t *data)
{
	const uint32_t size = flasher->bank->page;
	uint8_t seen;

	for (uint32_t i = 0; i < size; i++) {
		flasher_pace(flasher, i);
		seen = sector[i];
		if (seen != 0xff && seen != data[i])
			return true;
	}
	return false;
}

/* Backwards, so that a cut never leaves a boot signature in front of half-written code. */
static void write_sector(struct flasher *flasher, volatile uint8_t *sector, const uint8_t *data,
			 bool thorough)
{
	uint32_t i = 0, failures = 0;

	if (data)
		i = flasher->bank->page;

	if (!data || thorough || needs_erase(flasher, sector, data))
		erase_sector(flasher, sector);

	while (i-- && failures <= MAX_WORN_BYTES) {
		flasher_pace(flasher, i);
		if (data[i] == 0xff || sector[i] == data[i])
			continue;
		program_byte(flasher, sector + i, data[i]);
		failures += sector[i] != data[i];
	}
}

static void set_sst28_protection(const volatile uint8_t *window, enum sst28_protection last)
{
	static const uint16_t opening[] = { 0x1823, 0x1820, 0x1822, 0x0418, 0x041b, 0x0419 };

	for (uint32_t i = 0; i < sizeof(opening) / sizeof(opening[0]); i++)
		(void)window[opening[i]];
	(void)window[last];
}

void chip_write(struct flasher *flasher, volatile uint8_t *page, const uint8_t *data, bool thorough)
{
	switch (flasher->bank->algorithm) {
	case FLASH_BY_PAGES:
		write_page(flasher, page, data);
		break;
	case FLASH_BY_SECTORS:
	case FLASH_BY_SST39:
	case FLASH_BY_SST29SF:
		write_sector(flasher, page, data, thorough);
		break;
	case FLASH_BY_SST28:
		set_sst28_protection(window_of(flasher), SST28_UNPROTECT);
		write_sector(flasher, page, data, thorough);
		set_sst28_protection(window_of(flasher), SST28_PROTECT);
		break;
	}
}
