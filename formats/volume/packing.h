/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How emulators compress a file of any format: Mednafen by gzip, and RetroArch by RZIP. */
#ifndef FORMATS_VOLUME_PACKING_H
#define FORMATS_VOLUME_PACKING_H

#include "formats/volume/file.h"

/* The caller frees out->data in any case. */
struct volume_packing {
	const char *magic;
	/* Returns 0, or -EINVAL or -ENOMEM with @error. */
	int (*unpack)(const uint8_t *bytes, size_t len, struct volume_bytes *out,
		      struct format_error *error);
	/* Returns 0 or -ENOMEM. */
	int (*pack)(const uint8_t *bytes, size_t len, struct volume_bytes *out);
};

extern const struct volume_packing volume_gzip, volume_rzip;

/* NULL for a file that is not packed. */
const struct volume_packing *volume_packing_of(const uint8_t *bytes, size_t len);

#endif
