// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/firmware/queue.h"
#include "bridge/firmware/board.h"

#include <hardware/dma.h>
#include <hardware/pio.h>

#define MACHINE 0
#define CHANNEL 0

/* Two frames from USB. The DMA's ring must be aligned to its size. */
#define RING_BITS    13
#define RING_ENTRIES ((1U << RING_BITS) / sizeof(uint32_t))

/* An entry is a delay, and above it a value. The program takes this many cycles more. */
#define DELAY_BITS     24
#define PROGRAM_CYCLES 3

#define POLL_CYCLES 200

static uint32_t ring[RING_ENTRIES] __aligned(1U << RING_BITS);

/* Counts of entries, which only grow. */
static struct {
	uint32_t written; /* to the ring */
	uint32_t pushed;  /* given to the DMA */
	uint32_t freed;	  /* known to have left the ring */
} queue;

static void load_program(void)
{
	const uint16_t program[] = {
		pio_encode_out(pio_x, DELAY_BITS),
		pio_encode_jmp_x_dec(1),
		pio_encode_out(pio_pins, DATA_LINES),
	};
	pio_sm_config config = pio_get_default_sm_config();

	for (unsigned int i = 0; i < count_of(program); i++)
		pio0->instr_mem[i] = program[i];

	sm_config_set_wrap(&config, 0, count_of(program) - 1);
	sm_config_set_out_pins(&config, GPIO_DATA, DATA_LINES);
	sm_config_set_out_shift(&config, true, true, DELAY_BITS + DATA_LINES);
	sm_config_set_fifo_join(&config, PIO_FIFO_JOIN_TX);
	pio_sm_init(pio0, MACHINE, 0, &config);
	pio_sm_set_consecutive_pindirs(pio0, MACHINE, GPIO_DATA, DATA_LINES, true);
	pio_sm_set_enabled(pio0, MACHINE, true);
}

void queue_init(void)
{
	dma_channel_config config = dma_channel_get_default_config(CHANNEL);

	load_program();
	channel_config_set_ring(&config, false, RING_BITS);
	channel_config_set_dreq(&config, pio_get_dreq(pio0, MACHINE, true));
	dma_channel_configure(CHANNEL, &config, &pio0->txf[MACHINE], ring, 0, false);
}

static void push(void)
{
	if (dma_channel_is_busy(CHANNEL))
		return;

	queue.freed = queue.pushed;
	if (queue.written == queue.pushed)
		return;

	__compiler_memory_barrier();
	dma_channel_set_trans_count(CHANNEL, queue.written - queue.pushed, true);
	queue.pushed = queue.written;
}

void queue_push(void)
{
	push();
	while (queue.written - queue.freed > RING_ENTRIES - QUEUE_ROOM) {
		busy_wait_at_least_cycles(POLL_CYCLES);
		push();
		queue.freed = queue.pushed - dma_channel_hw_addr(CHANNEL)->transfer_count;
	}
}

void queue_write(uint8_t value, uint32_t cycles)
{
	ring[queue.written++ % RING_ENTRIES] =
		(uint32_t)value << DELAY_BITS | (cycles - PROGRAM_CYCLES);
}

uint32_t queue_left(void)
{
	return queue.written - queue.pushed + dma_channel_hw_addr(CHANNEL)->transfer_count;
}

static uint8_t last_value(void)
{
	return ring[(queue.written - 1) % RING_ENTRIES] >> DELAY_BITS;
}

static bool is_drained(void)
{
	return queue.freed == queue.written && pio_sm_is_tx_fifo_empty(pio0, MACHINE);
}

void queue_drain(void)
{
	/* The machine holds one entry beyond its FIFO. Once that is this repeat, all is out. */
	queue_write(last_value(), PROGRAM_CYCLES);

	for (push(); !is_drained(); push())
		busy_wait_at_least_cycles(POLL_CYCLES);
}

static void give_lines_to(gpio_function_t function)
{
	for (unsigned int line = 0; line < DATA_LINES; line++)
		io_bank0_hw->io[GPIO_DATA + line].ctrl = function;
}

/* Both drivers show the same levels when the lines change hands, so the cart sees no edge. */
void queue_begin(void)
{
	queue_write(sio_hw->gpio_out >> GPIO_DATA, PROGRAM_CYCLES);
	queue_drain();
	give_lines_to(GPIO_FUNC_PIO0);
}

void queue_end(void)
{
	queue_drain();
	gpio_put_masked(DATA_MASK, (uint32_t)last_value() << GPIO_DATA);
	give_lines_to(GPIO_FUNC_SIO);
}
