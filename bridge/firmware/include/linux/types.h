/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the module's uAPI header takes from Linux's header of this name. */
#ifndef BRIDGE_FIRMWARE_LINUX_TYPES_H
#define BRIDGE_FIRMWARE_LINUX_TYPES_H

#include <stdint.h>

typedef uint16_t __u16;
typedef uint32_t __u32;
typedef uint64_t __aligned_u64;

#endif
