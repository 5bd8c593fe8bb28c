/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* RetroArch's compressed saves: a header, and then zlib streams, each behind its length. */
#ifndef FORMATS_CARD_RZIP_H
#define FORMATS_CARD_RZIP_H

#include "formats/card/card.h"

#define RZIP_MAGIC "#RZIPv"

/* Fills up to @room bytes, and sets *@size. Returns 0, or -EINVAL or -ENOMEM with @error. */
int rzip_unpack(const uint8_t *file, size_t len, uint8_t *card, size_t room, size_t *size,
		struct format_error *error);

/* Packs @size bytes into @room bytes at most. Returns how many, or 0 for a lack of memory. */
size_t rzip_pack(const uint8_t *card, size_t size, uint8_t *file, size_t room);

#endif
