// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/device/sio.h"

#include "sim/machine.h"

#define STATUS_TX_READY 0x001
#define STATUS_RX_READY 0x002
#define STATUS_TX_IDLE	0x004
#define STATUS_ACK	0x080
#define STATUS_IRQ	0x200

#define MODE_BITS   0x13f
#define MODE_FORMAT 0x11c /* length, parity and clock polarity */
#define MODE_8_BITS 0x00c

#define CONTROL_TX	      0x0001
#define CONTROL_SELECT	      0x0002
#define CONTROL_RX_ONCE	      0x0004
#define CONTROL_ACKNOWLEDGE   0x0010
#define CONTROL_RESET	      0x0040
#define CONTROL_TX_IRQ	      0x0400
#define CONTROL_RX_IRQ	      0x0800
#define CONTROL_ACK_IRQ	      0x1000
#define CONTROL_SLOT	      0x2000
#define CONTROL_BITS	      0x3faf
#define RX_IRQ_LEVEL(control) (1u << ((control) >> 8 & 3))

#define FASTEST_BIT_CYCLES 0x88
#define ACK_PULSE_CYCLES   100
#define WAKE_CYCLES	   170 /* from /CS until a card listens */

static unsigned int slot_of(const struct sim_sio *sio)
{
	if (sio->control & CONTROL_SLOT)
		return 1;
	return 0;
}

static uint64_t bit_cycles(const struct sim_sio *sio)
{
	static const uint8_t factors[] = { 1, 1, 16, 64 };

	return sim_max((sio->baud * factors[sio->mode & 3]) & ~1u, 1);
}

static void start_byte(struct sim *sim, uint64_t at)
{
	struct sim_sio *const sio = &sim->sio;

	if (at < sio->card_ready_at || (sio->mode & MODE_FORMAT) != MODE_8_BITS ||
	    bit_cycles(sio) < FASTEST_BIT_CYCLES)
		sim_serial_abort(sim, slot_of(sio));
	sio->sending = sio->next;
	sio->has_next = false;
	sio->byte_end = at + 8 * bit_cycles(sio);
}

static void end_byte(struct sim *sim, uint64_t at)
{
	struct sim_sio *const sio = &sim->sio;
	const struct sim_serial_reply reply =
		sim_serial_exchange(sim, sio->sending, sim_cycles_to_ns(at));

	if (sio->control & (CONTROL_SELECT | CONTROL_RX_ONCE)) {
		if (sio->received == SIM_SIO_FIFO)
			sio->received--;
		memset(sio->fifo + sio->received, reply.byte, SIM_SIO_FIFO - sio->received);
		sio->received++;
	}
	sio->control &= ~CONTROL_RX_ONCE;
	sio->byte_end = SIM_NEVER;
	if (reply.ack_cycles) {
		sio->ack_change = at + reply.ack_cycles;
		sio->card_ready_at = sio->ack_change;
	}
}

static bool wants_irq(const struct sim_sio *sio)
{
	return (sio->control & CONTROL_ACK_IRQ && sio->ack) ||
	       (sio->control & CONTROL_TX_IRQ && !sio->has_next) ||
	       (sio->control & CONTROL_RX_IRQ && sio->received >= RX_IRQ_LEVEL(sio->control));
}

/* After a change at cycle @at: starts the next byte, raises the interrupt, and reschedules. */
static void settle(struct sim *sim, uint64_t at)
{
	struct sim_sio *const sio = &sim->sio;

	if (sio->has_next && sio->control & CONTROL_TX && sio->byte_end == SIM_NEVER)
		start_byte(sim, at);
	if (!sio->irq && wants_irq(sio)) {
		sio->irq = true;
		sim_io_request(sim, SIM_IRQ_SIO0);
	}
	sio->event_at = sim_min(sio->byte_end, sio->ack_change);
	sim->cpu.stop_at = sim_min(sim->cpu.stop_at, sio->event_at);
	sim_idle_forget(&sim->idle);
}

void sim_sio_catch_up(struct sim *sim)
{
	struct sim_sio *const sio = &sim->sio;

	while (sio->event_at <= sim->cpu.cycles) {
		const uint64_t at = sio->event_at;

		if (at == sio->ack_change) {
			sio->ack = !sio->ack;
			if (sio->ack)
				sio->ack_change = at + ACK_PULSE_CYCLES;
			else
				sio->ack_change = SIM_NEVER;
		} else {
			end_byte(sim, at);
		}
		settle(sim, at);
	}
}

void sim_sio_reset(struct sim *sim)
{
	sim_serial_abort(sim, slot_of(&sim->sio));
	sim->sio = (struct sim_sio){
		.byte_end = SIM_NEVER,
		.ack_change = SIM_NEVER,
		.event_at = SIM_NEVER,
	};
}

void sim_sio_poll_pads(struct sim *sim)
{
	const uint16_t mode = sim->sio.mode, baud = sim->sio.baud;

	sim_sio_reset(sim);
	sim->sio.mode = mode;
	sim->sio.baud = baud;
}

static void set_control(struct sim *sim, uint16_t value)
{
	struct sim_sio *const sio = &sim->sio;
	const bool reselects = (sio->control ^ value) & (CONTROL_SELECT | CONTROL_SLOT);

	if (value & CONTROL_RESET) {
		sim_sio_reset(sim);
		return;
	}

	/* The flag cannot be cleared while /ACK is low. */
	if (value & CONTROL_ACKNOWLEDGE && !sio->ack)
		sio->irq = false;
	if (reselects) {
		sim_serial_abort(sim, slot_of(sio));
		sio->ack = false;
		sio->ack_change = SIM_NEVER;
	}
	sio->control = value & CONTROL_BITS;
	if (reselects && value & CONTROL_SELECT && sio->byte_end == SIM_NEVER) {
		sim_serial_select(sim, slot_of(sio));
		sio->card_ready_at = sim->cpu.cycles + WAKE_CYCLES;
	}
}

static uint32_t receive(struct sim *sim, unsigned int size)
{
	struct sim_sio *const sio = &sim->sio;
	const uint32_t word = sim_bytes_get(sio->fifo, 4);

	/* A read of a half word takes only one byte. */
	if (size != 4)
		size = 1;
	for (unsigned int count = size; count && sio->received; count--) {
		memmove(sio->fifo, sio->fifo + 1, SIM_SIO_FIFO - 1);
		sio->received--;
		sim_idle_forget(&sim->idle);
	}
	return word;
}

static uint32_t status(const struct sim_sio *sio)
{
	uint32_t bits = 0;

	if (!sio->has_next)
		bits |= STATUS_TX_READY;
	if (sio->received)
		bits |= STATUS_RX_READY;
	if (!sio->has_next && sio->byte_end == SIM_NEVER)
		bits |= STATUS_TX_IDLE;
	if (sio->ack)
		bits |= STATUS_ACK;
	if (sio->irq)
		bits |= STATUS_IRQ;
	return bits;
}

uint32_t sim_sio_read(struct sim *sim, uint32_t offset, unsigned int size)
{
	const struct sim_sio *const sio = &sim->sio;

	sim_sio_catch_up(sim);
	switch (offset & ~3u) {
	case SIM_IO_JOY_DATA:
		return receive(sim, size);
	case SIM_IO_JOY_STAT:
		return status(sio);
	case SIM_IO_JOY_MODE:
		return (uint32_t)sio->control << 16 | sio->mode;
	default:
		return (uint32_t)sio->baud << 16;
	}
}

/* The port is 16 bits wide, so the upper half of a word is lost. */
void sim_sio_write(struct sim *sim, uint32_t offset, uint16_t value)
{
	struct sim_sio *const sio = &sim->sio;

	sim_sio_catch_up(sim);
	switch (offset) {
	case SIM_IO_JOY_DATA:
		sio->next = value;
		sio->has_next = true;
		break;
	case SIM_IO_JOY_MODE:
		sio->mode = value & MODE_BITS;
		break;
	case SIM_IO_JOY_CTRL:
		set_control(sim, value);
		break;
	case SIM_IO_JOY_BAUD:
		sio->baud = value;
		break;
	default:
		break;
	}
	settle(sim, sim->cpu.cycles);
}
