/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The CD64's BIOS, as uCON64's libcd64 speaks to it. Errors are as in cart.h. */
#ifndef DAEMON_CART_CD64_LINK_H
#define DAEMON_CART_CD64_LINK_H

#include "daemon/cart/adapter/saturn-cd64.h"

/* Addresses and lengths are multiples of this, and addresses are in the uncached segment. */
#define CD64_WORD 4U

#define CD64_UNCACHED(address) ((address) | 0x20000000)

#define CD64_RAM 0xa0000000
#define CD64_BUS 0xa8000000

/* Each is one try at one command, and may return XPLORER_ERR_DAMAGED without a fault. */
int cd64_fetch(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len);

/* If the BIOS drops a byte, *@len is lowered to what is known to have arrived. */
int cd64_store(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len);

/* Writes one word to the bus, and starts the ROM. */
int cd64_start(struct cart *cart, uint32_t address, const uint8_t *word);

/* Writes to RAM with a good checksum. The BIOS then runs it, or in its pak menu stores it. */
int cd64_deliver(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len);

/* Whether anything is on the cartridge bus at @address, a multiple of 64 KB. It tries again. */
int cd64_bus_answers(struct cart *cart, uint32_t address, bool *answers);

#endif
