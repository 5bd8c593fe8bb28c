// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Compares which of red, green and blue are lit in each pixel of two PNG files, which holds through
 * any gamma curve. Exits with 0 if they agree, 1 if they differ, and 2 if it cannot tell.
 */
#include <png.h>
#include <stdio.h>
#include <stdlib.h>

/* One picture may have rows that the other lacks, but both have those that any TV shows. */
#define ROWS_MIN 224

struct picture {
	png_image image;
	unsigned char (*pixels)[3];
};

static int read_picture(const char *path, struct picture *picture)
{
	png_image *image = &picture->image;

	image->version = PNG_IMAGE_VERSION;
	if (png_image_begin_read_from_file(image, path)) {
		image->format = PNG_FORMAT_RGB;
		picture->pixels = calloc(image->height, PNG_IMAGE_ROW_STRIDE(*image));
		if (png_image_finish_read(image, NULL, picture->pixels, 0, NULL))
			return 0;
	}
	fprintf(stderr, "compare-screens: %s: %s\n", path, image->message);

	return -1;
}

static int lit_channels(const unsigned char *pixel)
{
	return !!pixel[0] << 2 | !!pixel[1] << 1 | !!pixel[2];
}

static int compare(const struct picture *a, const struct picture *b)
{
	size_t rows = a->image.height < b->image.height ? a->image.height : b->image.height;
	size_t width = a->image.width, wrong = 0, first = 0;

	if (width != b->image.width || rows < ROWS_MIN) {
		printf("the sizes do not match: %ux%u and %ux%u\n", a->image.width, a->image.height,
		       b->image.width, b->image.height);
		return 1;
	}

	for (size_t i = 0; i < width * rows; i++) {
		if (lit_channels(a->pixels[i]) == lit_channels(b->pixels[i]))
			continue;
		if (!wrong)
			first = i;
		wrong++;
	}
	if (wrong)
		printf("%zu of %zu pixels differ, the first at %zu,%zu\n", wrong, width * rows,
		       first % width, first / width);

	return wrong ? 1 : 0;
}

int main(int argc, char **argv)
{
	struct picture a = { 0 }, b = { 0 };
	int status = 2;

	if (argc != 3)
		fputs("usage: compare-screens A.png B.png\n", stderr);
	else if (!read_picture(argv[1], &a) && !read_picture(argv[2], &b))
		status = compare(&a, &b);
	free(a.pixels);
	free(b.pixels);

	return status;
}
