// SPDX-License-Identifier: GPL-2.0-or-later
#include <png.h>

#include "formats/machine/psx-pixels.h"
#include "tests/support/test.h"
#include "tools/cmd/video/png-file.h"

struct kind {
	int type, bits, interlace;
	double gamma;
	const char *row, *expected; /* of two pixels */
};

static struct bytes encode(const struct kind *kind)
{
	static const png_color palette[] = { { 1, 2, 3 }, { 200, 100, 50 } };
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	png_infop info = png_create_info_struct(png);
	uint8_t *rows[] = { (uint8_t *)kind->row, (uint8_t *)kind->row };
	struct bytes file = { 0 };
	FILE *out = open_memstream((char **)&file.data, &file.len);

	png_init_io(png, out);
	png_set_IHDR(png, info, 2, 2, kind->bits, kind->type, kind->interlace, 0, 0);
	if (kind->type == PNG_COLOR_TYPE_PALETTE)
		png_set_PLTE(png, info, palette, 2);
	if (kind->gamma)
		png_set_gAMA(png, info, kind->gamma);
	png_set_rows(png, info, rows);
	png_write_png(png, info, 0, NULL);
	png_destroy_write_struct(&png, &info);
	fclose(out);

	return file;
}

TEST(every_kind_of_png_gives_its_own_values)
{
	static const struct kind kinds[] = {
		{ PNG_COLOR_TYPE_RGB, 8, 0, 0, "abcdef", "abcdef" },
		{ PNG_COLOR_TYPE_RGB, 8, PNG_INTERLACE_ADAM7, 0, "abcdef", "abcdef" },
		{ PNG_COLOR_TYPE_RGB, 8, 0, 1.0, "abcdef", "abcdef" },
		{ PNG_COLOR_TYPE_RGB, 16, 0, 0, "aabbccddeeff", "abcdef" },
		{ PNG_COLOR_TYPE_RGBA, 8, 0, 0, "abc\377def\0", "abc\0\0\0" },
		{ PNG_COLOR_TYPE_GRAY, 1, 0, 0, "\x80", "\xff\xff\xff\0\0\0" },
		{ PNG_COLOR_TYPE_GRAY_ALPHA, 8, 0, 0, "a\xff\x80\x80", "aaa\x40\x40\x40" },
		{ PNG_COLOR_TYPE_PALETTE, 4, 0, 0, "\x10", "\310\144\62\1\2\3" },
	};

	for (size_t i = 0; i < sizeof(kinds) / sizeof(kinds[0]); i++) {
		struct bytes file = encode(&kinds[i]);
		struct cli cli = { 0 };
		struct picture picture;

		assert_int_equal(picture_parse(&cli, "png", file, &picture), 0);
		assert_memory_equal(picture.pixels, kinds[i].expected, 6);
		assert_memory_equal(picture.pixels + 6, kinds[i].expected, 6);
		free(picture.pixels);
		free(file.data);
	}
}

TEST(red_is_in_the_low_bits_and_every_cell_comes_back)
{
	uint8_t rgb[3];

	pixel_to_rgb(0x841f, rgb);
	assert_memory_equal(rgb, "\xff\x00\x08", 3);
	for (unsigned int cell = 0; cell < 0x8000; cell++) {
		pixel_to_rgb(cell, rgb);
		assert_int_equal(pixel_from_rgb(rgb), cell);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_kind_of_png_gives_its_own_values),
		cmocka_unit_test(red_is_in_the_low_bits_and_every_cell_comes_back),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
