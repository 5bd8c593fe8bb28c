// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Each rule follows a pointer or a length that the firmware itself follows. A size alone proves
 * nothing: the maker's own file of release 2.005 ends with its cheats, after 196,458 bytes.
 *
 * The rules for n00bROM, Unirom and the Saturn are from real images. That for stock firmware is
 * from the notes in mlafeldt/xpcrypt, and from the builds that PS1CheatRomEditor lists.
 * An Xplorer64's image has one size, which image.c checks.
 *
 * A download that was broken off may have its whole size, with zeros for what is missing.
 */
#include "formats/flash/length.h"

#include <zlib.h>

#include "formats/bytes.h"
#include "formats/flash/firmware.h"
#include "formats/flash/image.h"
#include "formats/flash/plan.h"

#define WORD 4

#define HINT_WHOLE \
	"Get the whole file: with this one the cart may never start again. `flash write --force` takes it all the same."

/* Whole code may end in this many zeros. In the real images they are four at most. */
#define MOST_ZEROS_AT_END 256

#define POST_BOOT_ENTRY_AT 0x00
#define PRE_BOOT_ENTRY_AT  0x80
/* Behind this, the boards differ in which byte of the image an address shows. */
#define ALIKE_SIZE 0x40000

/* n00bROM and Unirom have their loaders in this many bytes, and their programs behind those. */
#define LOADER_SIZE 0x1000

#define FX_BANNER_AT		  0x1500
#define FX_DATABASE_HEADER_SIZE	  8
#define PLAIN_DATABASE_END	  "\xff\xff\xff\xff"
#define PLAIN_DATABASE_MIN_BANNER 0x23000 /* whether 1.x has the pointer is not known */

/* lw a1, 0(a0) and lw a2, 4(a0): the address and the length of the program, which follows them. */
#define N00BROM_LOADS	   "\x00\x00\x85\x8c\x04\x00\x86\x8c"
#define N00BROM_SET_A0	   0x24840000 /* addiu a0, a0, the offset */
#define N00BROM_SET_BANK   0x3c041f00 /* lui a0, 1F00h */
#define N00BROM_BLOCK_HEAD 8

#define UNIROM_MARK	      "-INCBIN-"
#define UNIROM_UNPACKED_AT    0x14
#define UNIROM_BLOCK_AT	      0x20 /* the unpacked length again, and then the block's own */
#define UNIROM_BLOCK_HEAD_END 0x28

/* Caetla names itself only at the end of its code, so a CRC-32 of the start tells 0.34. */
#define CAETLA_SAMPLE_AT  0x200
#define CAETLA_SAMPLE_END 0x1000
#define CAETLA_SAMPLE_CRC 0x42f8ee7c
#define CAETLA_CODE_END	  0x18fc0

#define SATURN_BOOT_SIZE_AT  0xe0
#define SATURN_BOOT_MAX_SIZE 0x8000
#define SATURN_FLASH	     0x02000000

/* Datel's boot code copies so many half words from that address. */
#define DATEL_SOURCE_AT 0xf30
#define DATEL_COUNT_AT	0xf34
#define DATEL_CODE_AT	0xf00

/* Pseudo Saturn Kai's boot code has the length of its program twice. That follows its loader. */
#define KAI_MARK	    "PPPPPPPPPPPP"
#define KAI_MARK_AT	    0xf64
#define KAI_LENGTH_AT	    0xf70
#define KAI_LENGTH_AGAIN_AT 0xf78
#define KAI_LOADER_SIZE_AT  0xf54
#define KAI_LOADER_AT	    0xf80

/* The code of each of the six known builds ends behind this. */
#define XPLORER64_CODE_END 0x23900

struct image {
	const uint8_t *bytes;
	size_t len;
};

/* Where stock firmware has its banner, and the lowest start of the cheats in those builds. */
static const struct stock_layout {
	uint32_t banner_at, database_at;
} stock_layouts[] = {
	{ FX_BANNER_AT, 0x32000 }, /* 3.x and 4.x */
	{ 0x1e000, 0x1f000 },	   /* 1.091 */
	{ 0x22000, 0x23000 },	   /* later 1.x */
	{ 0x23000, 0x25000 },	   /* 2.0 */
	{ 0x25000, 0x2b000 },	   /* Pro 2.x */
};

static bool has(struct image image, size_t at, size_t size)
{
	return at <= image.len && size <= image.len - at;
}

/* Each of these two gives 0 for a word that the image lacks. */
static uint32_t le_word(struct image image, size_t at)
{
	if (!has(image, at, WORD))
		return 0;
	return bytes_le32(image.bytes + at);
}

static uint32_t be_word(struct image image, size_t at)
{
	if (!has(image, at, WORD))
		return 0;
	return bytes_be(image.bytes + at, WORD);
}

/* The offset that a PlayStation's pointer at @at means, which may be outside any flash. */
static uint32_t target_of(struct image image, size_t at)
{
	return flash_offset_of(le_word(image, at));
}

/* Returns whether @text lies within @room bytes from @from, and then *@at is its offset. */
static bool find(struct image image, size_t from, size_t room, const char *text, size_t text_len,
		 size_t *at)
{
	const uint8_t *found;

	if (from >= image.len)
		return false;
	if (room > image.len - from)
		room = image.len - from;

	found = memmem(image.bytes + from, room, text, text_len);
	if (found)
		*at = found - image.bytes;
	return found;
}

#define FIND(image, from, room, text, at) find(image, from, room, text, sizeof(text) - 1, at)

/* Each rule returns the length that the image needs at least, or 0 if it does not apply. */

static uint64_t entry_end(struct image image, size_t at)
{
	const uint32_t entry = target_of(image, at);

	if (!bytes_match(image.bytes, image.len, at + WORD, FLASH_PSX_SIGNATURE) ||
	    entry >= ALIKE_SIZE)
		return 0;
	return entry + WORD;
}

static uint64_t post_boot_entry_end(struct image image)
{
	return entry_end(image, POST_BOOT_ENTRY_AT);
}

static uint64_t pre_boot_entry_end(struct image image)
{
	return entry_end(image, PRE_BOOT_ENTRY_AT);
}

/* A cheat may hold the bytes of the end mark too, so only their absence proves anything. */
static uint64_t plain_database_end(struct image image, uint32_t database)
{
	size_t at;

	if (FIND(image, database, image.len, PLAIN_DATABASE_END, &at))
		return 0;
	if (database > image.len)
		return database + WORD;
	return image.len + 1;
}

static uint64_t stock_database_end(struct image image)
{
	const uint32_t banner = target_of(image, FLASH_BANNER_POINTER_AT);
	uint32_t database;

	if (banner != FX_BANNER_AT && banner < PLAIN_DATABASE_MIN_BANNER)
		return 0;
	if (!flash_is_stock_banner(image.bytes, image.len, banner))
		return 0;

	database = target_of(image, banner + FLASH_DATABASE_POINTER_AT);
	if (database >= FLASH_MAX_SIZE)
		return 0;
	if (banner != FX_BANNER_AT)
		return plain_database_end(image, database);
	return (uint64_t)database + FX_DATABASE_HEADER_SIZE + le_word(image, database);
}

static uint64_t stock_code_end(struct image image)
{
	const uint32_t banner = target_of(image, FLASH_BANNER_POINTER_AT);

	if (has(image, banner, FLASH_BANNER_SIZE) &&
	    banner < flash_image_filled_len(image.bytes, image.len) &&
	    !flash_is_stock_banner(image.bytes, image.len, banner))
		return 0;

	for (size_t i = 0; i < sizeof(stock_layouts) / sizeof(stock_layouts[0]); i++)
		if (stock_layouts[i].banner_at == banner)
			return stock_layouts[i].database_at;
	return 0;
}

static uint64_t n00brom_end(struct image image)
{
	uint32_t set_a0, block;
	size_t at;

	if (!FIND(image, 0, FLASH_HEADER_SIZE, "n00bROM", &at))
		return 0;
	if (!FIND(image, FLASH_HEADER_SIZE, LOADER_SIZE, N00BROM_LOADS, &at))
		return LOADER_SIZE;

	set_a0 = le_word(image, at - WORD);
	block = set_a0 & INT16_MAX;
	if (le_word(image, at - 2 * WORD) != N00BROM_SET_BANK || set_a0 - block != N00BROM_SET_A0)
		return 0;
	return (uint64_t)block + N00BROM_BLOCK_HEAD + le_word(image, block + WORD);
}

/* Beside Caetla it lies in the second bank, where the entry then is. */
static uint64_t unirom_end(struct image image)
{
	const uint32_t entry = target_of(image, PRE_BOOT_ENTRY_AT);
	uint32_t start = 0;
	size_t at;

	if (!FIND(image, 0, FLASH_HEADER_SIZE, "Unirom", &at))
		return 0;
	if (entry / FLASH_BANK_SIZE == 1)
		start = FLASH_BANK_SIZE;

	if (!FIND(image, start, LOADER_SIZE, UNIROM_MARK, &at) ||
	    !has(image, at, UNIROM_BLOCK_HEAD_END))
		return start + LOADER_SIZE;
	if (le_word(image, at + UNIROM_UNPACKED_AT) != le_word(image, at + UNIROM_BLOCK_AT))
		return 0;
	return (uint64_t)at + UNIROM_BLOCK_AT + le_word(image, at + UNIROM_BLOCK_AT + WORD);
}

static uint64_t caetla_end(struct image image)
{
	if (image.len < CAETLA_SAMPLE_END ||
	    crc32(0, image.bytes + CAETLA_SAMPLE_AT, CAETLA_SAMPLE_END - CAETLA_SAMPLE_AT) !=
		    CAETLA_SAMPLE_CRC)
		return 0;
	return CAETLA_CODE_END;
}

static bool is_for_saturn(struct image image)
{
	return bytes_match(image.bytes, image.len, 0, FLASH_SATURN_SIGNATURE);
}

static uint64_t saturn_boot_end(struct image image)
{
	const uint32_t size = be_word(image, SATURN_BOOT_SIZE_AT);

	if (!is_for_saturn(image) || size > SATURN_BOOT_MAX_SIZE)
		return 0;
	return size;
}

static uint64_t action_replay_end(struct image image)
{
	if (!is_for_saturn(image) ||
	    be_word(image, DATEL_SOURCE_AT) != SATURN_FLASH + DATEL_CODE_AT)
		return 0;
	return DATEL_CODE_AT + UINT64_C(2) * be_word(image, DATEL_COUNT_AT);
}

static uint64_t pseudo_saturn_end(struct image image)
{
	const uint32_t len = be_word(image, KAI_LENGTH_AT);

	if (!is_for_saturn(image) || !bytes_match(image.bytes, image.len, KAI_MARK_AT, KAI_MARK) ||
	    len != be_word(image, KAI_LENGTH_AGAIN_AT))
		return 0;
	return (uint64_t)KAI_LOADER_AT + bytes_be(image.bytes + KAI_LOADER_SIZE_AT, 2) + len;
}

static uint64_t xplorer64_end(struct image image)
{
	if (!bytes_match(image.bytes, image.len, 0, FLASH_XPLORER64_SIGNATURE))
		return 0;
	return XPLORER64_CODE_END;
}

static const struct rule {
	uint64_t (*end)(struct image image);
	const char *part;
} rules[] = {
	{ stock_code_end, "code" },
	{ stock_database_end, "database of cheats" },
	{ n00brom_end, "code" },
	{ unirom_end, "code" },
	{ caetla_end, "code" },
	{ action_replay_end, "code" },
	{ pseudo_saturn_end, "code" },
	{ xplorer64_end, "code" },
	{ saturn_boot_end, "boot code" },
	{ pre_boot_entry_end, "boot code" },
	{ post_boot_entry_end, "boot code" },
};

int flash_image_check_whole(const uint8_t *image, size_t len, struct format_error *error)
{
	const size_t filled = flash_image_filled_len(image, len);

	for (size_t i = 0; i < sizeof(rules) / sizeof(rules[0]); i++) {
		const uint64_t end = rules[i].end((struct image){ image, len });

		/* No flash holds more, so such a length was no length. */
		if (end > FLASH_MAX_SIZE)
			continue;
		if (end > len)
			return format_refuse(
				error, HINT_WHOLE,
				"the image is cut short: it has %zu bytes, and its %s needs at least %u",
				len, rules[i].part, (unsigned int)end);
		if (end > filled + MOST_ZEROS_AT_END)
			return format_refuse(
				error, HINT_WHOLE,
				"the image is cut short: it has only zeros after %zu bytes, and its %s needs at least %u",
				filled, rules[i].part, (unsigned int)end);
	}
	return 0;
}
