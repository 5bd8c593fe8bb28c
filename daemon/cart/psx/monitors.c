// SPDX-License-Identifier: GPL-2.0-or-later
/* The builds of the monitor. console/build.mk names their images. */
#include "daemon/cart/psx/psx.h"

#define MONITOR(name, image)                                                                   \
	extern const uint8_t image##_image[], image##_overlay_image[], image##_extras_image[]; \
	extern const uint32_t image##_size, image##_overlay_size, image##_extras_size;         \
	extern const uint8_t image##_setup_image[];                                            \
	extern const uint32_t image##_setup_size;                                              \
	const struct psx_monitor name = {                                                      \
		.core = image##_image,                                                         \
		.overlay = image##_overlay_image,                                              \
		.extras = image##_extras_image,                                                \
		.setup = image##_setup_image,                                                  \
		.core_size = &image##_size,                                                    \
		.overlay_size = &image##_overlay_size,                                         \
		.extras_size = &image##_extras_size,                                           \
		.setup_size = &image##_setup_size,                                             \
	}

MONITOR(psx_xplorer_monitor, psx_monitor);
MONITOR(psx_datel_monitor, psx_datel_monitor);
