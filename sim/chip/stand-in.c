// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/chip/stand-in.h"

#include "sim/base/random.h"
#include "sim/machine.h"

/* The post-boot and the pre-boot header are alike: an entry point, then what the BIOS looks for. */
#define HEADER_SIZE  (SIM_SIGNED_SIZE / 2)
#define SIGNATURE_AT 4
#define SIGNATURE    "Licensed by Sony Computer Entertainment Inc."
static const char header[HEADER_SIZE] = "\x00\x01\x00\x1f" SIGNATURE;

/* Where the flash holds the banner's address, and where the banner holds its text. */
#define BANNER_POINTER_AT 0x7c
#define BANNER_TEXT_AT	  0x10
#define BANNER_TEXTS_SIZE 0x30 /* the release, and an empty date and territory */
#define FLASH_ADDRESS	  0x1f000000u

/* The same for a Saturn, with the name that Datel's firmware has there. */
#define SATURN_SIGNATURE "SEGA SEGASATURN "
#define SATURN_TITLE	 "ACTION REPLAY"
#define SATURN_TITLE_AT	 0x50
#define SATURN_CODE_SIZE 0x15000

/* As in a real image, the room for saves is zero and the rest blank. */
static uint8_t saturn_stand_in_byte(uint32_t offset)
{
	if (offset < strlen(SATURN_SIGNATURE))
		return SATURN_SIGNATURE[offset];
	if (offset - SATURN_TITLE_AT < strlen(SATURN_TITLE))
		return SATURN_TITLE[offset - SATURN_TITLE_AT];
	if (offset < SATURN_CODE_SIZE)
		return sim_filler(offset);
	if (offset - SIM_CART_SAVES_AT < SIM_CART_SAVES_SIZE)
		return 0;
	return SIM_ERASED;
}

#define XPLORER64_SIGNATURE "(C) 1997/9 FCD Release "
#define XPLORER64_CODE_SIZE 0x2b000

/* Its room for cheats is blank. */
static uint8_t xplorer64_stand_in_byte(uint32_t offset)
{
	static const char banner[0x40] = XPLORER64_SIGNATURE "1.067E";

	if (offset < sizeof(banner))
		return banner[offset];
	if (offset < XPLORER64_CODE_SIZE)
		return sim_filler(offset);
	return SIM_ERASED;
}

static uint8_t psx_stand_in_byte(const struct sim *sim, uint32_t offset)
{
	const struct sim_banner *const banner = &sim_firmware_release(sim)->banner;
	const uint32_t in_pointer = offset - BANNER_POINTER_AT;
	const uint32_t in_text = offset - banner->offset - BANNER_TEXT_AT;

	if (banner->release && !sim_readings(sim)->lacks_banner) {
		if (in_pointer < sizeof(uint32_t))
			return (FLASH_ADDRESS + banner->offset) >> 8 * in_pointer;
		if (in_text < strlen(banner->release))
			return banner->release[in_text];
		if (in_text < BANNER_TEXTS_SIZE)
			return 0;
	}
	if (offset < SIM_SIGNED_SIZE)
		return header[offset % HEADER_SIZE];
	return sim_filler(offset);
}

uint8_t sim_stand_in_byte(const struct sim *sim, uint32_t offset)
{
	if (sim->store.spec.cart == SIM_CART_SATURN)
		return saturn_stand_in_byte(offset);
	if (sim->store.spec.cart == SIM_CART_XPLORER64)
		return xplorer64_stand_in_byte(offset);
	return psx_stand_in_byte(sim, offset);
}

static bool is_signed(const uint8_t *start)
{
	return !memcmp(start + SIGNATURE_AT, SIGNATURE, strlen(SIGNATURE));
}

bool sim_has_signature(const struct sim *sim, const uint8_t *flash)
{
	if (sim->store.spec.cart == SIM_CART_SATURN)
		return !memcmp(flash, SATURN_SIGNATURE, strlen(SATURN_SIGNATURE));
	if (sim->store.spec.cart == SIM_CART_XPLORER64)
		return !memcmp(flash, XPLORER64_SIGNATURE, strlen(XPLORER64_SIGNATURE));
	return is_signed(flash) || is_signed(flash + HEADER_SIZE);
}
