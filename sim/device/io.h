/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The I/O registers. Interrupts, timers, SIO0 and the GPU work; the rest keep what is written. */
#ifndef SIM_DEVICE_IO_H
#define SIM_DEVICE_IO_H

#include <stdint.h>

struct sim;

#define SIM_IO	    0x1f801000u
#define SIM_IO_SIZE 0x1000u

enum sim_io_offset {
	SIM_IO_EXP1_DELAY = 0x008,
	SIM_IO_ROM_DELAY = 0x010,
	SIM_IO_EXP2_DELAY = 0x01c,
	SIM_IO_COM_DELAY = 0x020,
	SIM_IO_JOY_DATA = 0x040,
	SIM_IO_JOY_STAT = 0x044,
	SIM_IO_JOY_MODE = 0x048,
	SIM_IO_JOY_CTRL = 0x04a,
	SIM_IO_JOY_BAUD = 0x04e,
	SIM_IO_I_STAT = 0x070,
	SIM_IO_I_MASK = 0x074,
	SIM_IO_TIMERS = 0x100,
	SIM_IO_GP0 = 0x810,
	SIM_IO_GP1 = 0x814,
};

#define SIM_IRQ_VBLANK	      0x001u
#define SIM_IRQ_TIMER(number) (0x010u << (number))
#define SIM_IRQ_SIO0	      0x080u

void sim_io_reset(struct sim *sim);

/* Gives the whole word that an access of @size lies in. */
uint32_t sim_io_read(struct sim *sim, uint32_t offset, unsigned int size);
void sim_io_write(struct sim *sim, uint32_t offset, unsigned int size, uint32_t value);

void sim_io_request(struct sim *sim, uint32_t irqs);
void sim_io_acknowledge(struct sim *sim, uint32_t irqs);
uint32_t sim_io_pending(const struct sim *sim);
uint32_t sim_io_irq_mask(const struct sim *sim);
void sim_io_set_irq_mask(struct sim *sim, uint32_t irqs);

#endif
