// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The commands are psx-spx's R, W and S. The kinds of card answer so:
 * - sony: with a late /ACK in a read; refuses sectors from 400h on.
 * - clone: without that delay, without S, with bit 5 in FLAG and eight more bytes after a read;
 *   sector numbers wrap.
 * - ps2: with /ACK to its address, and to no command but 11h.
 *
 * Assumed, where the sources are silent:
 * - A card ignores the rest of a transfer if a byte comes within 5 us of /CS, before the last /ACK,
 *   or faster than baud 88h. It writes a sector only once the end byte has been read.
 * - Mode and baud are 0 after a reset. A vertical blank that reaches the BIOS ends a transfer, as
 *   its reading of the pads would.
 */
#include "sim/device/card/protocol.h"

#include "sim/machine.h"

#define CARD_ADDRESS 0x81
#define UNDRIVEN     0xff
#define CLONE_FLAG   0x20
#define CLONE_TAIL   8
#define PS2_PROBE    0x11

#define ID1  0x5a
#define ID2  0x5d
#define ACK1 0x5c
#define ACK2 0x5d

#define GOOD	     'G'
#define BAD_CHECKSUM 'N'
#define BAD_SECTOR   0xff

/* Places in a transfer. */
enum position {
	AT_ADDRESS,
	AT_COMMAND,
	AT_ID1,
	AT_ID2,
	AT_MSB,
	AT_LSB,

	READ_ACK1 = AT_LSB + 1,
	READ_ACK2,
	READ_MSB,
	READ_LSB,
	READ_DATA,
	READ_CHECKSUM = READ_DATA + SIM_SECTOR_SIZE,
	READ_END,

	WRITE_DATA = AT_LSB + 1,
	WRITE_CHECKSUM = WRITE_DATA + SIM_SECTOR_SIZE,
	WRITE_ACK1,
	WRITE_ACK2,
	WRITE_END,
};

static struct sim_serial_reply reply(uint8_t byte, bool wants_more)
{
	if (wants_more)
		return (struct sim_serial_reply){ byte, SIM_ACK_CYCLES };
	return (struct sim_serial_reply){ byte, 0 };
}

static struct sim_slot *slot_of(struct sim *sim)
{
	return &sim->cards.slots[sim->serial.slot];
}

static bool is_sony(struct sim *sim)
{
	return slot_of(sim)->kind == SIM_CARD_SONY;
}

static void fetch_sector(struct sim *sim)
{
	struct sim_serial *const serial = &sim->serial;

	sim_card_read(sim, serial->slot, serial->sector, sim->store.card_buffer);
	serial->checksum = serial->sector >> 8 ^ serial->sector ^
			   sim_sector_xor(sim_card(sim, serial->slot + 1) +
						  (size_t)serial->sector * SIM_SECTOR_SIZE,
					  SIM_SECTOR_SIZE);
}

static struct sim_serial_reply read_sector(struct sim *sim, unsigned int position)
{
	struct sim_serial *const serial = &sim->serial;
	const bool exists = serial->sector < SIM_SECTORS;

	switch (position) {
	case READ_ACK1:
		if (is_sony(sim))
			return (struct sim_serial_reply){ ACK1,
							  SIM_ACK_CYCLES + SIM_LATE_ACK_CYCLES };
		serial->sector %= SIM_SECTORS;
		return reply(ACK1, true);
	case READ_ACK2:
		if (exists)
			fetch_sector(sim);
		return reply(ACK2, true);
	case READ_MSB:
		if (exists)
			return reply(serial->sector >> 8, true);
		return reply(BAD_SECTOR, true);
	case READ_LSB:
		if (exists)
			return reply(serial->sector, true);
		return reply(BAD_SECTOR, false);
	case READ_DATA ... READ_CHECKSUM - 1:
		return reply(sim->store.card_buffer[position - READ_DATA], true);
	case READ_CHECKSUM:
		return reply(serial->checksum, true);
	case READ_END:
		return reply(GOOD, !is_sony(sim));
	default:
		return reply(ACK1, position < READ_END + CLONE_TAIL);
	}
}

static uint8_t commit(struct sim *sim, uint64_t at_ns)
{
	const struct sim_serial *const serial = &sim->serial;

	if (serial->checksum) {
		slot_of(sim)->flag |= SIM_FLAG_ERROR;
		return BAD_CHECKSUM;
	}
	if (serial->sector >= SIM_SECTORS && is_sony(sim))
		return BAD_SECTOR;
	if (sim_card_write(sim, serial->slot, serial->sector % SIM_SECTORS, sim->store.card_buffer,
			   at_ns))
		return GOOD;
	return BAD_SECTOR;
}

static struct sim_serial_reply write_sector(struct sim *sim, unsigned int position, uint8_t byte,
					    uint64_t at_ns)
{
	struct sim_serial *const serial = &sim->serial;

	switch (position) {
	case WRITE_ACK1:
		return reply(ACK1, true);
	case WRITE_ACK2:
		return reply(ACK2, true);
	case WRITE_END:
		return reply(commit(sim, at_ns), false);
	default:
		if (position < WRITE_CHECKSUM)
			sim->store.card_buffer[position - WRITE_DATA] = byte;
		serial->checksum ^= byte;
		return reply(serial->previous, true);
	}
}

static struct sim_serial_reply take_command(struct sim *sim, uint8_t command)
{
	struct sim_slot *const slot = slot_of(sim);
	uint8_t flag = slot->flag;

	if (!is_sony(sim))
		flag |= CLONE_FLAG;
	sim->serial.command = command;
	if (slot->kind == SIM_CARD_PS2)
		return reply(UNDRIVEN, command == PS2_PROBE);
	slot->flag &= ~SIM_FLAG_ERROR;
	return reply(flag, command == 'R' || command == 'W' || (command == 'S' && is_sony(sim)));
}

static struct sim_serial_reply send_id(const uint8_t *bytes, size_t size, unsigned int position)
{
	return reply(bytes[position - AT_ID1], position - AT_ID1 + 1 < size);
}

static struct sim_serial_reply answer(struct sim *sim, uint8_t byte, uint64_t at_ns)
{
	static const uint8_t id[] = { ID1, ID2, ACK1, ACK2, 0x04, 0x00, 0x00, 0x80 };
	static const uint8_t ps2_id[] = { 0x2b, 0x55 };
	struct sim_serial *const serial = &sim->serial;
	const unsigned int position = serial->position++;

	if (position == AT_ADDRESS)
		return reply(UNDRIVEN,
			     byte == CARD_ADDRESS && at_ns >= slot_of(sim)->busy_until_ns);
	if (position == AT_COMMAND)
		return take_command(sim, byte);
	if (serial->command == PS2_PROBE)
		return send_id(ps2_id, sizeof(ps2_id), position);
	if (serial->command == 'S' || position <= AT_ID2)
		return send_id(id, sizeof(id), position);
	if (position <= AT_LSB) {
		serial->sector = serial->sector << 8 | byte;
		serial->checksum ^= byte;
		return reply(serial->previous, true);
	}
	if (serial->command == 'R')
		return read_sector(sim, position);
	return write_sector(sim, position, byte, at_ns);
}

void sim_serial_select(struct sim *sim, unsigned int slot)
{
	sim->serial =
		(struct sim_serial){ .slot = slot, .listening = sim->cards.slots[slot].inserted };
}

void sim_serial_abort(struct sim *sim, unsigned int slot)
{
	if (sim->serial.slot == slot)
		sim->serial.listening = false;
}

struct sim_serial_reply sim_serial_exchange(struct sim *sim, uint8_t byte, uint64_t at_ns)
{
	struct sim_serial_reply result;

	if (!sim->serial.listening)
		return reply(UNDRIVEN, false);
	result = answer(sim, byte, at_ns);
	sim->serial.previous = byte;
	sim->serial.listening = result.ack_cycles;
	return result;
}
