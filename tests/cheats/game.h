/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Cheats on the simulated game, in modelled time. They work on LEN bytes at FREE_RAM. */
#ifndef TESTS_CHEATS_GAME_H
#define TESTS_CHEATS_GAME_H

#include "tests/support/turns.h"

#include "daemon/cheat/inside.h"

#define CART   XPLORER_ENGINE_CART
#define DAEMON XPLORER_ENGINE_DAEMON

/* The codes in these tests name this address. */
#undef FREE_RAM
#define FREE_RAM 0x80020000

#define LEN 16

/* What memory() gives at first, and after the code THEN has run. */
#define SAME  "3412ff0044556677ffff000004000280"
#define TAKEN "3412ff00aa556677ffff000004000280"
#define THEN  " 30020004 00AA"

extern struct rig rig;
extern struct client client;
extern struct worker *worker;

/* SAME as bytes. Its last word is a pointer to its fifth byte. */
extern const uint8_t before[LEN];

void open_game(const char *firmware);
void close_game(void);
void reset_console(void);

int ask(uint16_t type, uint32_t word);

/* Both return the id. The first may return an error. */
int turn_on_as(const char *codes, enum family family);
int turn_on(const char *codes);

unsigned int engine_of(int id);

/* Rows in the cart that are not the daemon's. */
void add_foreign_rows(unsigned int count);

/* As the worker's chores do. The daemon's cheats run @count times. */
void take_frames(unsigned int count);

/* The bytes, in hex. */
const char *memory(void);

/* Without the rows that only touch the daemon's mark. */
const char *cart_rows(void);

#endif
