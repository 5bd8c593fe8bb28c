// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/firmware/follower.h"
#include "bridge/firmware/board.h"

#include <hardware/dma.h>
#include <hardware/pio.h>

#define MACHINE 0
#define CHANNEL 1

#define GPIO_CLOCK (GPIO_DATA + 7)
#define GPIO_ACK   (GPIO_STATUS + 3)

/* From an edge to its read, beyond the delay. */
#define PROGRAM_CYCLES 3

/* Where the program has its loop, for a pair of bytes. */
#define NEXT_PAIR 3

/* Bytes are shifted in from the top, so they are the FIFO's highest. */
#define FIFO_BYTE 3

static unsigned int program_len;

/* Every instruction also sets D7. */
static void add(uint16_t instruction, bool clock)
{
	pio1->instr_mem[program_len++] = instruction | pio_encode_sideset(1, clock);
}

static void add_part(unsigned int bits, bool clock)
{
	add(pio_encode_wait_gpio(clock, GPIO_ACK), clock);
	add(pio_encode_mov(pio_x, pio_osr), clock);
	add(pio_encode_jmp_x_dec(program_len), clock);
	add(pio_encode_in(pio_pins, bits), clock);
}

/* It takes two words: the number of pairs less one, and the delay. */
static void load_program(void)
{
	static const uint8_t part_bits[] = { 3, 3, 2, 3, 3, 2 };

	add(pio_encode_pull(false, true), false);
	add(pio_encode_mov(pio_y, pio_osr), false);
	add(pio_encode_pull(false, true), false);
	for (unsigned int part = 0; part < count_of(part_bits); part++)
		add_part(part_bits[part], part % 2 == 0);
	add(pio_encode_jmp_y_dec(NEXT_PAIR), false);
}

void follower_init(void)
{
	dma_channel_config dma = dma_channel_get_default_config(CHANNEL);
	pio_sm_config config = pio_get_default_sm_config();

	load_program();
	sm_config_set_wrap(&config, 0, program_len - 1);
	sm_config_set_sideset(&config, 1, false, false);
	sm_config_set_sideset_pins(&config, GPIO_CLOCK);
	sm_config_set_in_pins(&config, GPIO_STATUS);
	sm_config_set_in_shift(&config, true, true, 8);
	pio_sm_init(pio1, MACHINE, 0, &config);
	pio_sm_set_consecutive_pindirs(pio1, MACHINE, GPIO_CLOCK, 1, true);

	channel_config_set_transfer_data_size(&dma, DMA_SIZE_8);
	channel_config_set_read_increment(&dma, false);
	channel_config_set_write_increment(&dma, true);
	channel_config_set_dreq(&dma, pio_get_dreq(pio1, MACHINE, false));
	dma_channel_configure(CHANNEL, &dma, NULL, (io_ro_8 *)&pio1->rxf[MACHINE] + FIFO_BYTE, 0,
			      false);
}

void follower_begin(uint8_t *buf, uint32_t len, uint32_t cycles)
{
	dma_channel_transfer_to_buffer_now(CHANNEL, buf, len);
	io_bank0_hw->io[GPIO_CLOCK].ctrl = GPIO_FUNC_PIO1;

	pio_sm_put(pio1, MACHINE, len / 2 - 1);
	pio_sm_put(pio1, MACHINE, MAX(cycles, PROGRAM_CYCLES) - PROGRAM_CYCLES);
	pio_sm_set_enabled(pio1, MACHINE, true);
}

uint32_t follower_left(void)
{
	const uint32_t left = dma_channel_hw_addr(CHANNEL)->transfer_count;

	__compiler_memory_barrier();
	return left;
}

void follower_end(void)
{
	pio_sm_set_enabled(pio1, MACHINE, false);
	dma_channel_abort(CHANNEL);
	pio_sm_clear_fifos(pio1, MACHINE);
	pio_sm_restart(pio1, MACHINE);
	pio_sm_exec(pio1, MACHINE, pio_encode_jmp(0));
	io_bank0_hw->io[GPIO_CLOCK].ctrl = GPIO_FUNC_SIO;
}
