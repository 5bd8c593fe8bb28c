// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/flash/firmware.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "formats/bytes.h"
#include "formats/flash/image.h"

/* Within the stock firmware's banner. */
#define RELEASE		    "release "
#define BANNER_RELEASE_AT   0x10
#define BANNER_DATE_AT	    0x20
#define BANNER_TERRITORY_AT 0x30
#define BANNER_FIELD_SIZE   0x10
#define FLASH_ADDRESS	    0x1f000000u
#define PHYSICAL_MASK	    0x1fffffffu

/* 2.x and the Pro 2.x keep the chosen cheats just below their banners. Others may differ. */
#define V2_BANNER_AT	     0x23000
#define PRO_BANNER_AT	     0x25000
#define STOCK_SETTINGS_BELOW 0xa00
#define STOCK_SETTINGS_SIZE  0x900

#define N00BROM_SETTINGS_AT   0x100
#define N00BROM_SETTINGS_SIZE 0x100

#define SATURN_VERSION_AT 0x2b
#define SATURN_TITLE_AT	  0x60

#define XPLORER64_BUILD_AT     0x20
#define XPLORER64_TERRITORY_AT 0x28

/* Its cheats, and behind them the choices that it stores at each start of a game. */
#define XPLORER64_SETTINGS_AT	0x30000
#define XPLORER64_SETTINGS_SIZE 0x10000

struct image {
	const uint8_t *bytes;
	size_t len;
};

/* The offset behind the first @text in the image's first @len bytes, or 0. */
static size_t find_after(struct image image, size_t len, const char *text)
{
	const uint8_t *found;

	if (len > image.len)
		len = image.len;

	found = memmem(image.bytes, len, text, strlen(text));
	if (!found)
		return 0;
	return found - image.bytes + strlen(text);
}

/* Adds @prefix and the word at @at to the name, if there is one. It has at most @max characters. */
static void append_word(struct flash_firmware *firmware, const char *prefix, struct image image,
			size_t at, size_t max)
{
	const size_t used = strlen(firmware->name);
	size_t len = 0;

	while (len < max && at + len < image.len && image.bytes[at + len] > ' ' &&
	       image.bytes[at + len] <= '~')
		len++;
	if (len)
		snprintf(firmware->name + used, sizeof(firmware->name) - used, "%s%.*s", prefix,
			 (int)len, image.bytes + at);
}

uint32_t flash_offset_of(uint32_t address)
{
	return (address & PHYSICAL_MASK) - FLASH_ADDRESS;
}

bool flash_is_stock_banner(const uint8_t *image, size_t len, uint32_t offset)
{
	if (offset > len || len - offset < BANNER_DATE_AT)
		return false;
	return !strncasecmp((const char *)image + offset + BANNER_RELEASE_AT, RELEASE,
			    strlen(RELEASE));
}

/* Each of these returns whether the image is its firmware, and then completes @firmware. */

static bool match_stock(struct image image, struct flash_firmware *firmware)
{
	uint32_t banner;

	if (image.len < FLASH_HEADER_SIZE)
		return false;

	banner = flash_offset_of(bytes_le32(image.bytes + FLASH_BANNER_POINTER_AT));
	if (!flash_is_stock_banner(image.bytes, image.len, banner))
		return false;

	append_word(firmware, " ", image, banner + BANNER_RELEASE_AT + strlen(RELEASE),
		    BANNER_FIELD_SIZE - strlen(RELEASE));
	append_word(firmware, " of ", image, banner + BANNER_DATE_AT, strlen("24/11/1998"));
	append_word(firmware, ", ", image, banner + BANNER_TERRITORY_AT, BANNER_FIELD_SIZE);
	if (banner == V2_BANNER_AT || banner == PRO_BANNER_AT) {
		firmware->settings_at = banner - STOCK_SETTINGS_BELOW;
		firmware->settings_len = STOCK_SETTINGS_SIZE;
	}
	return true;
}

static bool match_n00brom(struct image image, struct flash_firmware *firmware)
{
	const size_t build = find_after(image, FLASH_HEADER_SIZE, " build ");

	if (!find_after(image, FLASH_HEADER_SIZE, "n00bROM"))
		return false;
	if (build)
		append_word(firmware, " build ", image, build, strlen("202008241756"));
	return true;
}

/*
 * A smaller firmware leaves the end of a Caetla behind it in the flash. So a header that names
 * Unirom has to name Caetla too.
 */
static bool match_caetla(struct image image, struct flash_firmware *firmware)
{
	const size_t version = find_after(image, image.len, "caetla ver.");
	const bool has_unirom = find_after(image, FLASH_HEADER_SIZE, "Unirom");

	if (!version || (has_unirom && !find_after(image, FLASH_HEADER_SIZE, "Caetla")))
		return false;

	append_word(firmware, " ", image, version, strlen("0.341"));
	if (has_unirom)
		append_word(firmware, " with ", image,
			    find_after(image, FLASH_HEADER_SIZE, "Unirom") - strlen("Unirom"),
			    strlen("Unirom"));
	return true;
}

static bool match_unirom(struct image image,
			 struct flash_firmware *firmware __attribute__((unused)))
{
	return find_after(image, FLASH_HEADER_SIZE, "Unirom");
}

static bool match_action_replay(struct image image, struct flash_firmware *firmware)
{
	const size_t version = find_after(image, image.len, "ACTION REPLAY (PLUS) Version ");

	if (!bytes_match(image.bytes, image.len, 0, FLASH_SATURN_SIGNATURE) ||
	    !find_after(image, FLASH_HEADER_SIZE, "ACTION REPLAY"))
		return false;
	if (version)
		append_word(firmware, " Plus ", image, version, strlen("2.02"));
	return true;
}

static bool match_pseudo_saturn(struct image image, struct flash_firmware *firmware)
{
	if (!bytes_match(image.bytes, image.len, 0, FLASH_SATURN_SIGNATURE) ||
	    !bytes_match(image.bytes, image.len, SATURN_TITLE_AT, "PSEUDOSATURN_KAI"))
		return false;

	append_word(firmware, " ", image, SATURN_VERSION_AT, strlen("6.483"));
	return true;
}

static bool match_xplorer64(struct image image, struct flash_firmware *firmware)
{
	if (!bytes_match(image.bytes, image.len, 0, FLASH_XPLORER64_SIGNATURE))
		return false;

	append_word(firmware, " ", image, strlen(FLASH_XPLORER64_SIGNATURE), strlen("1.067E"));
	append_word(firmware, " build ", image, XPLORER64_BUILD_AT, strlen("2510"));
	append_word(firmware, ", ", image, XPLORER64_TERRITORY_AT, BANNER_FIELD_SIZE);
	return true;
}

/* The first match counts. Caetla comes late, since only a text far from the header tells it. */
static const struct kind {
	bool (*match)(struct image image, struct flash_firmware *firmware);
	struct flash_firmware firmware;
} kinds[] = {
	{ match_stock, { "Xplorer stock firmware", .boards = { "xplorer" } } },
	{ match_n00brom,
	  { "n00bROM", .boards = { "xplorer" },
	    .setup = "It is silent until its settings name the cart as an Xplorer.",
	    .settings_at = N00BROM_SETTINGS_AT, .settings_len = N00BROM_SETTINGS_SIZE } },
	{ match_action_replay,
	  { "Saturn Action Replay", .boards = { "saturn" }, .fills_banks = true,
	    .keeps_saves = true } },
	{ match_pseudo_saturn, { .name = "Pseudo Saturn Kai" } },
	{ match_xplorer64,
	  { "Xplorer64", .boards = { "xplorer64" }, .settings_at = XPLORER64_SETTINGS_AT,
	    .settings_len = XPLORER64_SETTINGS_SIZE } },
	{ match_caetla,
	  { "Caetla", .boards = { "xplorer", "datel" },
	    .setup = "On an Xplorer it is silent until its Config menu is set for that cart." } },
	{ match_unirom, { .name = "Unirom" } },
};

void flash_firmware_identify(const uint8_t *image, size_t len, struct flash_firmware *firmware)
{
	for (size_t i = 0; len && i < sizeof(kinds) / sizeof(kinds[0]); i++) {
		*firmware = kinds[i].firmware;
		firmware->is_known = true;
		firmware->looks_cut = firmware->fills_banks && len % FIRMWARE_BANK_SIZE;
		if (kinds[i].match((struct image){ image, len }, firmware))
			return;
	}
	*firmware = (struct flash_firmware){ .name = "an unknown firmware" };
}

bool flash_firmware_talks_on(const struct flash_firmware *firmware, const char *board)
{
	for (size_t i = 0; i < FIRMWARE_MAX_BOARDS && firmware->boards[i]; i++)
		if (!strcmp(firmware->boards[i], board))
			return true;
	return false;
}
