/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef DAEMON_CART_CD64_SAVES_H
#define DAEMON_CART_CD64_SAVES_H

#include "daemon/cart/save-memory.h"

extern const struct save_memory *const cd64_save_memories[];

#endif
