// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/flash/image.h"

#include "formats/bytes.h"
#include "formats/file-type.h"
#include "formats/flash/scramble.h"
#include "formats/machine/machine.h"

#define POST_BOOT_SIGNATURE 0x04
#define PRE_BOOT_SIGNATURE  0x84

#define XPLORER64_SIZE 0x40000

#define KIND_COUNT (sizeof(kinds) / sizeof(kinds[0]))

#define HINT_GIVE "Give a .rom or .fcd file. Unpack an archive or an installer first."

/* The cipher is psx-spx's. The mask has a term for each of these sets of bits in the offset. */
static const struct term {
	uint16_t bits;
	uint8_t flips;
} terms[] = {
	{ 0x001, 0x01 }, { 0x002, 0x01 }, { 0x004, 0x06 }, { 0x008, 0x04 },
	{ 0x010, 0x18 }, { 0x020, 0x30 }, { 0x040, 0x60 }, { 0x080, 0x40 },
	{ 0x100, 0x80 }, { 0x006, 0x0c }, { 0x00e, 0x08 },
};

static uint8_t mask_at(size_t offset)
{
	uint8_t mask = 0x45;

	for (size_t i = 0; i < sizeof(terms) / sizeof(terms[0]); i++)
		if ((offset & terms[i].bits) == terms[i].bits)
			mask ^= terms[i].flips;

	if ((offset & 0x1f) >= 0x16)
		return mask - 0x10;
	return mask;
}

static uint8_t addend_at(size_t offset)
{
	return (offset & 0x37) ^ 0x2c;
}

void flash_image_decrypt(uint8_t *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++)
		bytes[i] = (bytes[i] ^ mask_at(i)) + addend_at(i);
}

void flash_image_encrypt(uint8_t *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++)
		bytes[i] = (bytes[i] - addend_at(i)) ^ mask_at(i);
}

size_t flash_image_filled_len(const uint8_t *image, size_t len)
{
	size_t plain = len, encrypted = len;

	while (plain && !image[plain - 1])
		plain--;
	if (plain < len)
		return plain;

	while (encrypted &&
	       image[encrypted - 1] == (uint8_t)(mask_at(encrypted - 1) + addend_at(encrypted - 1)))
		encrypted--;
	return encrypted;
}

static bool psx_is_signed(const uint8_t *image, size_t len)
{
	return bytes_match(image, len, POST_BOOT_SIGNATURE, FLASH_PSX_SIGNATURE) ||
	       bytes_match(image, len, PRE_BOOT_SIGNATURE, FLASH_PSX_SIGNATURE);
}

static bool psx_is_encrypted(const uint8_t *file, size_t len)
{
	uint8_t header[FLASH_HEADER_SIZE];

	if (len > sizeof(header))
		len = sizeof(header);
	memcpy(header, file, len);
	flash_image_decrypt(header, len);
	return psx_is_signed(header, len);
}

static bool saturn_is_signed(const uint8_t *image, size_t len)
{
	return bytes_match(image, len, 0, FLASH_SATURN_SIGNATURE);
}

static bool xplorer64_is_signed(const uint8_t *image, size_t len)
{
	return bytes_match(image, len, 0, FLASH_XPLORER64_SIGNATURE);
}

static bool xplorer64_is_scrambled(const uint8_t *file, size_t len)
{
	uint8_t block[FLASH_SCRAMBLE_BLOCK];

	if (len < sizeof(block))
		return false;

	memcpy(block, file, sizeof(block));
	flash_unscramble(block, sizeof(block));
	return xplorer64_is_signed(block, sizeof(block));
}

/* The first row also stands for every image and every board that no other row has. */
static const struct kind {
	enum machine_id console;
	const char *board;
	bool (*is_signed)(const uint8_t *image, size_t len);
	/* NULL if there is no cipher. */
	bool (*is_encrypted)(const uint8_t *file, size_t len);
	void (*decrypt)(uint8_t *bytes, size_t len);
	void (*encrypt)(uint8_t *bytes, size_t len);
	size_t size; /* that every image has, or 0 */
	bool burns_itself;
} kinds[] = {
	{ .console = MACHINE_PLAYSTATION,
	  .is_signed = psx_is_signed,
	  .is_encrypted = psx_is_encrypted,
	  .decrypt = flash_image_decrypt,
	  .encrypt = flash_image_encrypt },
	{ .console = MACHINE_SATURN, .board = "saturn", .is_signed = saturn_is_signed },
	{ .console = MACHINE_N64,
	  .board = "xplorer64",
	  .is_signed = xplorer64_is_signed,
	  .is_encrypted = xplorer64_is_scrambled,
	  .decrypt = flash_unscramble,
	  .encrypt = flash_scramble,
	  .size = XPLORER64_SIZE,
	  .burns_itself = true },
};

static enum flash_form form_as(const struct kind *kind, const uint8_t *file, size_t len)
{
	if (!len)
		return FLASH_FORM_UNSIGNED;
	if (kind->is_signed(file, len))
		return FLASH_FORM_PLAIN;
	if (kind->is_encrypted && kind->is_encrypted(file, len))
		return FLASH_FORM_FCD;
	return FLASH_FORM_UNSIGNED;
}

static const struct kind *kind_of_image(const uint8_t *file, size_t len)
{
	for (size_t i = 0; i < KIND_COUNT; i++)
		if (form_as(&kinds[i], file, len) != FLASH_FORM_UNSIGNED)
			return &kinds[i];
	return &kinds[0];
}

static const struct kind *kind_of_board(const char *board)
{
	for (size_t i = 0; i < KIND_COUNT; i++)
		if (kinds[i].board && !strcmp(kinds[i].board, board))
			return &kinds[i];
	return &kinds[0];
}

enum flash_form flash_image_form(const uint8_t *file, size_t len)
{
	return form_as(kind_of_image(file, len), file, len);
}

void flash_image_make_plain(uint8_t *bytes, size_t len)
{
	const struct kind *kind = kind_of_image(bytes, len);

	if (form_as(kind, bytes, len) == FLASH_FORM_FCD)
		kind->decrypt(bytes, len);
}

int flash_image_make_encrypted(uint8_t *bytes, size_t len, struct format_error *error)
{
	const struct kind *kind = kind_of_image(bytes, len);

	if (!kind->encrypt)
		return format_refuse(error, "Keep it plain, in a file that ends in .rom.",
				     "a %s's firmware has no encrypted form",
				     machines[kind->console].name);

	kind->encrypt(bytes, len);
	return 0;
}

bool flash_board_burns_itself(const char *board)
{
	return kind_of_board(board)->burns_itself;
}

int flash_image_check_board(const uint8_t *file, size_t len, const char *board,
			    struct format_error *error)
{
	const struct kind *image = kind_of_image(file, len);
	const struct kind *cart = kind_of_board(board);

	if (image == cart)
		return 0;
	return format_refuse(error,
			     "Nothing was changed. `xplorer flash info FILE` names an image.",
			     "the image is for a %s, and this cart is for a %s",
			     machines[image->console].name, machines[cart->console].name);
}

static int refuse_unsigned(const uint8_t *file, size_t len, struct format_error *error)
{
	const char *like = file_type_name(file, len);

	if (bytes_match(file, len, 0, "PS-X EXE"))
		like = "a PS-X EXE";

	if (like && !bytes_match(file, len, POST_BOOT_SIGNATURE, "Licensed") &&
	    !bytes_match(file, len, PRE_BOOT_SIGNATURE, "Licensed"))
		return format_refuse(error, HINT_GIVE,
				     "the image lacks the boot signature: it looks like %s", like);

	return format_refuse(error, HINT_GIVE,
			     "the image lacks the boot signature, plain or encrypted");
}

int flash_image_check(const uint8_t *file, size_t len, struct format_error *error)
{
	const struct kind *kind = kind_of_image(file, len);

	if (len && flash_image_form(file, len) == FLASH_FORM_UNSIGNED)
		return refuse_unsigned(file, len, error);
	if (kind->size && len != kind->size)
		return format_refuse(error, "Get the whole file, as it was read from a cart.",
				     "the image has %zu bytes, and that of an %s has %zu", len,
				     kind->board, kind->size);
	if (len && len < FLASH_HEADER_SIZE)
		return format_refuse(error, "Get the whole file.",
				     "the image is cut off inside its header, after %zu bytes",
				     len);

	return flash_image_check_size(file, len, FLASH_MAX_SIZE, error);
}

/* The cipher's period divides every chip's size, so this holds for either form. */
static bool repeats(const uint8_t *file, size_t len, size_t period)
{
	return len % period == 0 && !memcmp(file, file + period, len - period);
}

int flash_image_check_size(const uint8_t *file, size_t len, size_t flash_size,
			   struct format_error *error)
{
	const char *next = "Firmware of that size needs a larger cart, such as an FX or DX.";

	if (!len)
		return format_refuse(error, HINT_GIVE, "the image is empty");
	if (len <= flash_size)
		return 0;

	if (len > FLASH_MAX_SIZE)
		return format_refuse(
			error, HINT_GIVE,
			"the image is too large: it has %zu bytes, and no cart has more than %u KB",
			len, FLASH_MAX_SIZE >> 10);
	if (flash_size && repeats(file, len, flash_size))
		next = "It repeats itself, as a doubled image does: cut it to the cart's size with `head -c`.";

	return format_refuse(error, next,
			     "the image is too large: a %zu KB firmware does not fit a %zu KB cart",
			     (len + 1023) >> 10, flash_size >> 10);
}
