// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/card/save.h"

#include <errno.h>
#include <iconv.h>

#include "formats/bytes.h"

/* In the title sector. */
#define AT_TITLE   0x04
#define AT_PALETTE 0x60
#define TITLE_LEN  64

#define IDEOGRAPHIC_SPACE 0x3000
#define FULL_WIDTH_BANG	  0xff01
#define FULL_WIDTH_TILDE  0xff5e
#define REPLACEMENT	  0xfffd

const char *save_region(const char *name)
{
	if (!strncmp(name, "BA", 2))
		return "America";
	if (!strncmp(name, "BE", 2))
		return "Europe";

	if (!strncmp(name, "BI", 2))
		return "Japan";

	return NULL;
}

/* At least one game writes the mark in lower case. */
bool save_has_title(const uint8_t *sector)
{
	return !memcmp(sector, "SC", 2) || !memcmp(sector, "sc", 2);
}

static bool is_lead_byte(uint8_t byte)
{
	return (byte >= 0x81 && byte <= 0x9f) || (byte >= 0xe0 && byte <= 0xfc);
}

/* If the C library has no converter, only ASCII is decoded. */
static uint32_t decode(iconv_t converter, const uint8_t *bytes, size_t len)
{
	uint8_t code[2];
	char *in = (char *)bytes, *out = (char *)code;
	size_t room = sizeof(code);

	if (*bytes < 0x80)
		return *bytes;
	if ((intptr_t)converter == -1 || iconv(converter, &in, &len, &out, &room) || room)
		return REPLACEMENT;

	return bytes_le(code, sizeof(code));
}

static uint32_t to_half_width(uint32_t code)
{
	if (code >= FULL_WIDTH_BANG && code <= FULL_WIDTH_TILDE)
		return code - FULL_WIDTH_BANG + '!';

	if (code == IDEOGRAPHIC_SPACE)
		return ' ';
	return code;
}

static char *put_utf8(char *out, uint32_t code)
{
	if (code < 0x80) {
		*out++ = code;
		return out;
	}
	if (code < 0x800) {
		*out++ = 0xc0 | code >> 6;
	} else {
		*out++ = 0xe0 | code >> 12;
		*out++ = 0x80 | (code >> 6 & 0x3f);
	}
	*out++ = 0x80 | (code & 0x3f);

	return out;
}

void save_decode_text(const uint8_t *text, size_t size, char title[SAVE_TITLE_SIZE])
{
	const uint8_t *at = text;
	const uint8_t *end = at + strnlen((const char *)at, size);
	iconv_t converter;
	char *out = title;

	/* Microsoft's Shift-JIS, for its Roman numerals and circled digits. */
	converter = iconv_open("UCS-2LE", "CP932");
	while (at < end) {
		size_t len = 1;
		uint32_t code;

		if (is_lead_byte(*at) && at + 1 < end && at[1] >= 0x40)
			len = 2;
		code = to_half_width(decode(converter, at, len));
		if (code != ' ' || out > title)
			out = put_utf8(out, code);
		at += len;
	}
	if ((intptr_t)converter != -1)
		iconv_close(converter);

	while (out > title && out[-1] == ' ')
		out--;
	*out = '\0';
}

void save_title(const uint8_t *sector, char title[SAVE_TITLE_SIZE])
{
	*title = '\0';
	if (save_has_title(sector))
		save_decode_text(sector + AT_TITLE, TITLE_LEN, title);
}

bool save_icon(const struct save *save, uint16_t pixels[SAVE_ICON_SIDE * SAVE_ICON_SIDE])
{
	const uint8_t *frame = save->data + CARD_SECTOR_SIZE;

	if (!save_has_title(save->data))
		return false;

	for (int i = 0; i < SAVE_ICON_SIDE * SAVE_ICON_SIDE; i++) {
		const unsigned int colour = frame[i / 2] >> 4 * (i % 2) & 0xf;

		pixels[i] = bytes_le(save->data + AT_PALETTE + 2 * colour, 2);
	}

	return true;
}
