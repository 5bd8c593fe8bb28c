// SPDX-License-Identifier: GPL-2.0-or-later
/* Firmware that is known by its reply to the state query, so that an error can name it. */
#include "daemon/cart/xplorer/firmware/firmwares.h"

#define REFLASH_HINT "Its own tools can flash the stock firmware, Caetla or n00bROM."

const struct firmware unirom_firmware = {
	.name = "Unirom",
	.advice = REFLASH_HINT,
	.ops = &generic_firmware_ops,
	.is_unsupported = true,
	.state = 0x75,
};

const struct firmware xflash_firmware = {
	.name = "X-Flash",
	.advice = REFLASH_HINT,
	.ops = &generic_firmware_ops,
	.is_unsupported = true,
	.state = 0xf1,
};

const struct firmware xplorer64_firmware = {
	.name = "Xplorer64",
	.advice = "It is an N64 cart: give the port cart=xplorer64.",
	.ops = &generic_firmware_ops,
	.state = 0x36,
};
