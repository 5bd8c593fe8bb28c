// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/flash/image.h"

#include "formats/bytes.h"
#include "formats/file-type.h"

#define SIGNATURE	    "Licensed by Sony Computer Entertainment Inc."
#define POST_BOOT_SIGNATURE 0x04
#define PRE_BOOT_SIGNATURE  0x84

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

	return (offset & 0x1f) >= 0x16 ? mask - 0x10 : mask;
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

static bool is_signed(const uint8_t *image, size_t len)
{
	return bytes_match(image, len, POST_BOOT_SIGNATURE, SIGNATURE) ||
	       bytes_match(image, len, PRE_BOOT_SIGNATURE, SIGNATURE);
}

enum flash_form flash_image_form(const uint8_t *file, size_t len)
{
	uint8_t header[FLASH_HEADER_SIZE];

	if (!len)
		return FLASH_FORM_UNSIGNED;
	if (is_signed(file, len))
		return FLASH_FORM_PLAIN;

	len = len < sizeof(header) ? len : sizeof(header);
	flash_image_decrypt(memcpy(header, file, len), len);

	return is_signed(header, len) ? FLASH_FORM_FCD : FLASH_FORM_UNSIGNED;
}

void flash_image_make_plain(uint8_t *bytes, size_t len)
{
	if (flash_image_form(bytes, len) == FLASH_FORM_FCD)
		flash_image_decrypt(bytes, len);
}

static int refuse_unsigned(const uint8_t *file, size_t len, struct format_error *error)
{
	const char *like =
		bytes_match(file, len, 0, "PS-X EXE") ? "a PS-X EXE" : file_type_name(file, len);

	if (like && !bytes_match(file, len, POST_BOOT_SIGNATURE, "Licensed") &&
	    !bytes_match(file, len, PRE_BOOT_SIGNATURE, "Licensed"))
		return format_refuse(error, HINT_GIVE,
				     "the image lacks the boot signature: it looks like %s", like);

	return format_refuse(error, HINT_GIVE,
			     "the image lacks the boot signature, plain or encrypted");
}

int flash_image_check(const uint8_t *file, size_t len, struct format_error *error)
{
	if (len && flash_image_form(file, len) == FLASH_FORM_UNSIGNED)
		return refuse_unsigned(file, len, error);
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
