/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the kernel's headers give wire/, for when it is compiled outside the kernel. */
#ifndef WIRE_USERLAND_H
#define WIRE_USERLAND_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

#define __always_unused __attribute__((__unused__))

#endif
