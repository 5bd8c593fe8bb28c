/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writing a save memory by the BIOS's own commands. Each is the write of a struct save_memory. */
#ifndef DAEMON_CART_CD64_BIOS_WRITE_H
#define DAEMON_CART_CD64_BIOS_WRITE_H

#include "daemon/base/util.h"
#include "daemon/cart/save-memory.h"

#define CD64_SRAM_SIZE KIB(32)

int cd64_bios_write_sram(struct cart *cart, struct save_access *access);
/* The BIOS is in its pak menu. */
int cd64_bios_write_pak(struct cart *cart, struct save_access *access);

#endif
