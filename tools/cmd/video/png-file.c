// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/video/png-file.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "tools/cli/output/report.h"

#define SIGNATURE_SIZE 8

struct reader {
	struct cli *cli;
	const char *name;
	struct bytes rest;
};

bool picture_is_png(struct bytes file)
{
	return file.len >= SIGNATURE_SIZE && !png_sig_cmp(file.data, 0, SIGNATURE_SIZE);
}

static void on_error(png_structp png, const char *message)
{
	const struct reader *reader = png_get_error_ptr(png);

	fail(reader->cli, XPLORER_ERR_BAD_FILE, "Save or copy the picture again.",
	     "%s: the PNG is damaged: %s", reader->name, message);
	png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message)
{
	(void)png;
	(void)message;
}

static void on_read(png_structp png, uint8_t *data, size_t len)
{
	struct reader *reader = png_get_io_ptr(png);

	if (len > reader->rest.len)
		png_error(png, "it is cut off");
	memcpy(data, reader->rest.data, len);
	reader->rest.data += len;
	reader->rest.len -= len;
}

/* From RGBA to RGB, in place. */
static void blend_with_black(struct picture *picture)
{
	for (size_t i = 0; i < (size_t)picture->width * picture->height; i++) {
		unsigned int alpha = picture->pixels[4 * i + 3];

		for (int colour = 0; colour < 3; colour++)
			picture->pixels[3 * i + colour] =
				(picture->pixels[4 * i + colour] * alpha + 127) / 255;
	}
}

/* libpng's simplified reader would apply the file's gamma, and so change the values. */
static int decode(png_structp png, png_infop info, struct reader *reader, struct picture *picture)
{
	int passes;

	png_set_read_fn(png, reader, on_read);
	png_read_info(png, info);
	picture->width = png_get_image_width(png, info);
	picture->height = png_get_image_height(png, info);
	if (picture->width > XPLORER_VRAM_WIDTH || picture->height > XPLORER_VRAM_HEIGHT)
		return fail(reader->cli, XPLORER_ERR_BAD_FILE, "Scale it down.",
			    "%s has %ux%u pixels, and video memory has %dx%d", reader->name,
			    picture->width, picture->height, XPLORER_VRAM_WIDTH,
			    XPLORER_VRAM_HEIGHT);

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	picture->pixels = calloc(picture->height, 4 * picture->width);
	if (!picture->pixels)
		return fail_no_memory(reader->cli);
	while (passes--)
		for (unsigned int y = 0; y < picture->height; y++)
			png_read_row(png, picture->pixels + 4 * picture->width * y, NULL);
	blend_with_black(picture);

	return 0;
}

static int decode_or_unwind(png_structp png, png_infop info, struct reader *reader,
			    struct picture *picture)
{
	if (setjmp(png_jmpbuf(png)))
		return XPLORER_ERR_BAD_FILE;

	return decode(png, info, reader, picture);
}

int picture_parse(struct cli *cli, const char *name, struct bytes file, struct picture *picture)
{
	struct reader reader = { cli, name, file };
	png_structp png =
		png_create_read_struct(PNG_LIBPNG_VER_STRING, &reader, on_error, on_warning);
	png_infop info = png_create_info_struct(png);
	int err;

	*picture = (struct picture){ 0 };
	if (info)
		err = decode_or_unwind(png, info, &reader, picture);
	else
		err = fail_no_memory(cli);
	png_destroy_read_struct(&png, &info, NULL);

	return err;
}

static png_uint_32 format_of(const struct picture *picture)
{
	if (picture->has_alpha)
		return PNG_FORMAT_RGBA;
	return PNG_FORMAT_RGB;
}

int picture_write(struct cli *cli, struct output *output, const struct picture *picture)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = picture->width,
		.height = picture->height,
		.format = format_of(picture),
	};
	png_alloc_size_t len = PNG_IMAGE_PNG_SIZE_MAX(image);
	void *file = malloc(len);
	int err;

	if (file && png_image_write_to_memory(&image, file, &len, 0, picture->pixels, 0, NULL))
		err = output_write(cli, output, file, len);
	else
		err = fail_no_memory(cli);
	free(file);

	return err;
}
