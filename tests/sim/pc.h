/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A PC's side of the cable, as the real tools drive it. A false result is a time-out. */
#ifndef TESTS_SIM_PC_H
#define TESTS_SIM_PC_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "sim/base/clock.h"
#include "sim/inspect.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define FRAME_NS (17 * SIM_MS)
#define FREE_RAM 0x80080000u

#define PC_OK ('O' << 8 | 'K')
#define PC_CF ('C' << 8 | 'F')
#define PC_BG ('B' << 8 | 'G')

/* The simulator that the functions below talk to. */
extern struct sim *sim;

/* How long a wait may last. pc_open() makes it three frames. */
extern uint64_t pc_timeout_ns;

/* Replaces the simulator. */
void pc_open(const char *format, ...) __attribute__((format(printf, 1, 2)));
int pc_close(void **state);

/* Defines a test; PC_RUN lists it. */
#define PC_TEST(name) static void name(void **state __attribute__((unused)))
#define PC_RUN(name)  cmocka_unit_test_teardown(name, pc_close)

/* The spec is refused, and the message holds @reason. */
void pc_assert_refused(const char *reason, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* A file that lasts until the next one is made, or the test ends. */
const char *pc_make_file(const void *bytes, size_t size);

void pc_faults(const char *spec);
void pc_random(uint8_t *bytes, size_t size, uint64_t seed);
void pc_assert_stopped(const char *reason);
const struct sim_log_entry *pc_last_command(void);

uint8_t pc_nibble(void);
void pc_sel(bool high);

/* Waits until the nibble under @mask is @value, and returns all of it, or -1. */
int pc_await(uint8_t mask, uint8_t value);

bool pc_tx(uint8_t byte);
bool pc_tx32(uint32_t word);
bool pc_tx_bytes(const void *bytes, size_t size);
bool pc_command(uint8_t opcode);
bool pc_begin(uint8_t opcode, uint32_t addr, uint32_t size);

/* These return what was read, or -1. */
int pc_rx(void);
int64_t pc_rx_number(unsigned int size);
int pc_state(void);

bool pc_rx_bytes(uint8_t *bytes, size_t size);
bool pc_rx_fast(uint8_t *bytes, size_t size);

/* These return the cart's verdict, or -1. */
int pc_checksum(const uint8_t *bytes, size_t size);
int pc_write(uint8_t opcode, uint32_t addr, const void *bytes, size_t size);
int pc_read(uint32_t addr, uint8_t *bytes, size_t size);
int pc_read_fast(uint32_t addr, uint8_t *bytes, size_t size);

/* Sends MIPS code with command 58h, and gives it a millisecond. */
void pc_call(uint32_t addr, const uint32_t *code, size_t count);

#endif
