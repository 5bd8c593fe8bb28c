/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pieces that commands are made of: arguments, replies, blocks of memory, the checksum. */
#ifndef SIM_CART_TRANSFER_H
#define SIM_CART_TRANSFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/cable/noise.h"
#include "sim/inspect.h"

struct sim;

#define SIM_TEXT(a, b) ((a) << 8 | (b))

enum sim_progress {
	SIM_STEP_DONE,
	SIM_STEP_BUSY, /* it began a link cycle, or gave the console to someone else */
};

/* A step is called until it is done. @n counts the link cycles that it has finished. */
typedef enum sim_progress sim_step(struct sim *sim, uint64_t n);

/* The byte that the last cycle received. Call it once a byte: each call applies noise. */
uint8_t sim_step_received(struct sim *sim, enum sim_byte_kind kind);

/* A greeting's first byte: unless the handler is frozen, it has seen the strobe already. */
bool sim_step_is_strobed(struct sim *sim);
enum sim_progress sim_step_receive_first(struct sim *sim);

enum sim_progress sim_step_receive(struct sim *sim);
enum sim_progress sim_step_send(struct sim *sim, uint8_t byte, bool last);

/* Sends the low @size bytes of @value, MSB first. */
enum sim_progress sim_step_reply(struct sim *sim, uint64_t n, uint64_t value, unsigned int size);

/* Payload without a checksum. */
enum sim_progress sim_step_receive_bytes(struct sim *sim, uint64_t n, uint8_t *bytes, size_t size);
enum sim_progress sim_step_send_bytes(struct sim *sim, uint64_t n, const uint8_t *bytes,
				      size_t size);

/* The firmware is busy, and does not watch the lines. This counts as a link cycle. */
enum sim_progress sim_step_pause(struct sim *sim, uint64_t until_ns);

/* Each receives the next argument. */
sim_step sim_step_arg8, sim_step_arg16, sim_step_arg24, sim_step_arg32;

/* The firmware's accesses to memory, which add to its checksum. They fail if the console stops. */
bool sim_step_load(struct sim *sim, uint32_t addr, uint8_t *byte);
bool sim_step_store(struct sim *sim, uint32_t addr, uint8_t byte);

/* SIM_ARG_LENGTH. The loops count down after each byte, so a length of 0 wraps. */
uint64_t sim_step_length(const struct sim *sim);

/* These work on SIM_ARG_ADDRESS and SIM_ARG_LENGTH. */
sim_step sim_step_peek, sim_step_write, sim_step_read, sim_step_read_fast, sim_step_read_faster;

/* Stores SIM_ARG_LENGTH bytes at @addr, each XORed with @mask. */
enum sim_progress sim_step_write_to(struct sim *sim, uint64_t n, uint32_t addr, uint8_t mask);

sim_step sim_step_exchange_sums, sim_step_write_verdict, sim_step_read_verdict;
sim_step sim_step_echo;

#endif
