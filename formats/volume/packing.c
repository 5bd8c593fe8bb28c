// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/volume/packing.h"

#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

#include "formats/bytes.h"
#include "formats/card/rzip.h"

/* zlib's way to ask for gzip's header. */
#define GZIP_WINDOW_BITS (16 + MAX_WBITS)
#define GZIP_MEM_LEVEL	 8

static int gzip_unpack(const uint8_t *bytes, size_t len, struct volume_bytes *out,
		       struct format_error *error)
{
	z_stream stream = { .next_in = bytes, .avail_in = len, .avail_out = VOLUME_FILE_MAX };
	int result;

	out->data = malloc(VOLUME_FILE_MAX);
	stream.next_out = out->data;
	if (!out->data || inflateInit2(&stream, GZIP_WINDOW_BITS) != Z_OK)
		return format_no_memory(error);

	result = inflate(&stream, Z_FINISH);
	out->len = stream.total_out;
	inflateEnd(&stream);
	if (result == Z_STREAM_END)
		return 0;
	if (result == Z_MEM_ERROR)
		return format_no_memory(error);
	if (!stream.avail_out)
		return format_refuse(error, "Unpack it, and give the file inside.",
				     "it is a gzip file of more than %u MB", VOLUME_FILE_MAX >> 20);

	return format_refuse(error, "Copy it again, while the emulator is closed.",
			     "it is a gzip file that is damaged or cut off");
}

static int gzip_pack(const uint8_t *bytes, size_t len, struct volume_bytes *out)
{
	z_stream stream = { .next_in = bytes, .avail_in = len };
	int result = Z_MEM_ERROR;

	if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW_BITS,
			 GZIP_MEM_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
		return -ENOMEM;

	stream.avail_out = deflateBound(&stream, len);
	out->data = malloc(stream.avail_out);
	stream.next_out = out->data;
	if (out->data)
		result = deflate(&stream, Z_FINISH);
	out->len = stream.total_out;
	deflateEnd(&stream);
	if (result != Z_STREAM_END)
		return -ENOMEM;

	return 0;
}

static int unpack_rzip(const uint8_t *bytes, size_t len, struct volume_bytes *out,
		       struct format_error *error)
{
	out->data = malloc(VOLUME_FILE_MAX);
	if (!out->data)
		return format_no_memory(error);

	return rzip_unpack(bytes, len, out->data, VOLUME_FILE_MAX, &out->len, error);
}

static int pack_rzip(const uint8_t *bytes, size_t len, struct volume_bytes *out)
{
	/* Far more than zlib can add, and the header. */
	const size_t room = 2 * len + 256;

	out->data = malloc(room);
	if (!out->data)
		return -ENOMEM;

	out->len = rzip_pack(bytes, len, out->data, room);
	if (!out->len)
		return -ENOMEM;

	return 0;
}

const struct volume_packing volume_gzip = { "\x1f\x8b\x08", gzip_unpack, gzip_pack };
const struct volume_packing volume_rzip = { RZIP_MAGIC, unpack_rzip, pack_rzip };

const struct volume_packing *volume_packing_of(const uint8_t *bytes, size_t len)
{
	if (bytes_match(bytes, len, 0, volume_gzip.magic))
		return &volume_gzip;
	if (bytes_match(bytes, len, 0, volume_rzip.magic))
		return &volume_rzip;

	return NULL;
}
