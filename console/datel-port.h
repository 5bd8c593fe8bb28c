/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ports of console/resident/stub-datel.h, for the helper and the flasher. */
#ifndef CONSOLE_DATEL_PORT_H
#define CONSOLE_DATEL_PORT_H

#include "console/resident/stub-datel.h"

#include <stdint.h>

#define datel_strobe	  (*(volatile uint8_t *const *)DATEL_STROBE_AT)
#define datel_in	  (*(volatile uint8_t *)DATEL_DATA_IN)
#define datel_out	  (*(volatile uint8_t *)DATEL_DATA_OUT) /* a write ends the exchange */
#define datel_link_strobe (*(volatile uint8_t **)DATEL_LINK_STROBE_AT)
#define datel_state	  (*(volatile uint32_t *)DATEL_STATE_AT)
#define datel_is_par3	  ((uintptr_t)datel_strobe == DATEL_PAR3_STROBE)

#endif
