/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The maker's firmware. Our monitor, and the stub that parks the menu, speak dialects of it. */
#ifndef DAEMON_CART_XPLORER_FIRMWARE_STOCK_STOCK_H
#define DAEMON_CART_XPLORER_FIRMWARE_STOCK_STOCK_H

#include "daemon/cart/card.h"
#include "daemon/cart/xplorer/firmware/firmwares.h"
#include "daemon/cart/xplorer/firmware/stock/commands.h"

#define FLASH_ADDRESS 0x1f000000

/* 2.x and 4.x give the same state reply. stock_find_dialect() tells them apart. */
static inline bool stock_is_2x_or_4x(const struct link *link)
{
	return link->dialects == (DIALECT_2X | DIALECT_4X);
}

/* dialect.c */
bool stock_probe_state(struct link *link, uint8_t reply);
int stock_find_dialect(struct link *link);
int stock_choose(struct link *link, enum opcode opcode, struct exchange *exchange);
const char *stock_dialect_name(const struct link *link);
const char *stock_place_name(const struct link *link);

/* banner.c. *@major is the release's first digit, or 0 if the flash has no banner. */
int banner_read_major(struct link *link, unsigned int *major);
/* Whether the FX @image tells where its cheat database is. */
bool banner_find_database(const uint8_t *image, uint32_t len, uint32_t *offset);

/* park.c. Ends the menu if the write would cover it. The cart must have been identified. */
int park_before_write(struct link *link, uint32_t address, uint32_t len);

/* simple-commands.c */
int stock_is_preferred(struct link *link, enum opcode opcode, const char *what, bool *preferred);
int stock_ask(struct link *link, enum opcode opcode, const uint8_t *args, uint8_t *in,
	      const uint8_t *out);

/* card.c, saves.c and vram.c */
extern const struct card_ops stock_card_ops;
extern const struct vram_ops stock_vram_ops;
int stock_list_saves(struct cart *cart, const struct save *save, xplorer_save_fn fn);
int stock_read_save(struct cart *cart, struct save *save);
int stock_write_save(struct cart *cart, const struct save *save);
int stock_delete_save(struct cart *cart, const struct save *save);

/* memory.c */
int stock_read(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len, uint32_t flags);
/* As stock_read(), but by RxFaster where `auto` has chosen that. It may return CART_AGAIN. */
cart_read_fn stock_read_fastest;
int stock_write(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len);

/* helper-transport.c */
extern const struct helper_transport stock_transport;

/* calibrate.c */
int stock_calibrate(struct link *link, enum calibration calibration);

/* burn.c */
struct flash_write;
int stock_check_burn(struct cart *cart, const struct flash_write *write);
int stock_burn(struct cart *cart, const struct flash_write *write, uint32_t *done);

#endif
