// SPDX-License-Identifier: GPL-2.0-or-later
/* The daemon's frame_crc32(). */
#include "bridge/frame.h"

#include <zlib.h>

uint32_t frame_crc32(uint32_t crc, const void *bytes, size_t len)
{
	return crc32(crc, bytes, len);
}
