/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Steps for firmware behind an adapter: it waits for the PC's byte, reads it and answers it. */
#ifndef SIM_CART_EXCHANGE_H
#define SIM_CART_EXCHANGE_H

#include "sim/cart/transfer.h"

/* Waits for another byte, unless the step has had its @count. */
enum sim_progress sim_exchange_until(struct sim *sim, uint64_t n, uint64_t count);

/* Each byte that has come is answered once. */
void sim_exchange_answer(struct sim *sim, uint8_t byte, enum sim_byte_kind kind);

/* Answers @size bytes with the low bytes of @value, MSB first. */
enum sim_progress sim_exchange_reply(struct sim *sim, uint64_t n, uint32_t value,
				     unsigned int size);

/* Takes @size bytes, MSB first, and answers each with itself or with 0. */
enum sim_progress sim_exchange_number(struct sim *sim, uint64_t n, uint32_t *number,
				      unsigned int size, bool echoes);

/* The same, for the command's next argument. */
enum sim_progress sim_exchange_arg(struct sim *sim, uint64_t n, unsigned int size, bool echoes);

/* Answers a byte with @answer, and leaves the handler unless it was @wanted. */
enum sim_progress sim_exchange_expect(struct sim *sim, uint64_t n, uint8_t wanted, uint8_t answer);

/*
 * Datel's greeting: answers with the two @answers in turn, and begins again after any byte but the
 * @wanted one. It never gives up.
 */
enum sim_progress sim_exchange_greet(struct sim *sim, uint64_t n, const char wanted[2],
				     const char answers[2]);

/* Takes an opcode, answers it with 0, and begins its command. */
sim_step sim_exchange_opcode;

/* Answers @size bytes with those of the memory at @addr. */
enum sim_progress sim_exchange_send_memory(struct sim *sim, uint64_t n, uint32_t addr,
					   uint32_t size);

/* The same, for SIM_ARG_ADDRESS and SIM_ARG_LENGTH. */
sim_step sim_exchange_read;

/* The checksum of Datel and CD64: takes the PC's, and then says OK or BC. */
#define SIM_SUM_12_BITS 0xfff
enum sim_progress sim_exchange_receive_sum(struct sim *sim, uint64_t n, bool echoes);
sim_step sim_exchange_verdict;

#endif
