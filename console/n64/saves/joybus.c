// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The pak and the EEPROM. Both hang on the PIF's serial bus: the controllers on its channels 0 to
 * 3, and the cartridge on 4. The PIF runs the commands in its 64 bytes of RAM whenever those are
 * read. A 0 there skips a channel; a command is its length, its reply's length, and room for both.
 */
#include "console/n64/saves/memory.h"

#define SI_RAM_ADDRESS 0xa4800000
#define SI_FROM_PIF    0xa4800004
#define SI_TO_PIF      0xa4800010
#define SI_STATUS      0xa4800018
#define SI_BUSY	       0x3

#define PIF_RAM	     0x1fc007c0
#define PIF_SIZE     64
#define PIF_END	     0xfe
#define PIF_NEW	     0x01 /* in the last byte: the commands have changed */
#define PIF_NO_REPLY 0xc0 /* in the reply's length */

#define EEPROM_CHANNEL 4

enum command {
	IDENTIFY = 0x00, /* gives two bytes of type, and a status */
	PAK_READ = 0x02,
	PAK_WRITE = 0x03,
	EEPROM_READ = 0x04,
	EEPROM_WRITE = 0x05,
};

#define PAK_SIZE    0x8000
#define PAK_PRESENT 0x01

#define EEPROM_4K	0x80
#define EEPROM_16K	0xc0
#define EEPROM_BUSY	0x80
#define EEPROM_WRITE_MS 15
#define EEPROM_LIMIT_MS 100

#define TRIES 4

static volatile uint8_t *const block = BUFFER(SAVES_SCRATCH);
static volatile uint8_t *const borrowed = BUFFER(SAVES_SCRATCH + PIF_SIZE);

static void await_si(void)
{
	while (n64_read(SI_STATUS) & SI_BUSY)
		;
}

/* Any write to the status takes back the interrupt that the transfer has raised. */
static void transfer(uint32_t direction, volatile uint8_t *buffer)
{
	await_si();
	n64_write(SI_RAM_ADDRESS, PHYSICAL(buffer));
	n64_write(direction, PIF_RAM);
	await_si();
	n64_write(SI_STATUS, 0);
}

/* An Xplorer64 gives the PIF its command to read the controllers once, and then only reads. */
static void borrow(void)
{
	transfer(SI_FROM_PIF, borrowed);
}

static void give_back(void)
{
	borrowed[PIF_SIZE - 1] = PIF_NEW;
	transfer(SI_TO_PIF, borrowed);
}

static const struct bus joybus = { borrow, give_back };

/* Returns whether the device has replied. */
static bool exchange(uint32_t channel, const uint8_t *command, uint32_t len, uint8_t *reply,
		     uint32_t reply_len)
{
	volatile uint8_t *const lengths = block + channel;
	volatile uint8_t *const room = lengths + 2 + len;

	for (uint32_t i = 0; i < PIF_SIZE; i++)
		block[i] = 0;
	lengths[0] = len;
	lengths[1] = reply_len;
	copy(lengths + 2, command, len);
	room[reply_len] = PIF_END;
	block[PIF_SIZE - 1] = PIF_NEW;

	transfer(SI_TO_PIF, block);
	transfer(SI_FROM_PIF, block);
	copy(reply, room, reply_len);
	return !(lengths[1] & PIF_NO_REPLY);
}

static bool identify(uint32_t channel, uint8_t reply[3])
{
	const uint8_t command = IDENTIFY;

	return exchange(channel, &command, 1, reply, 3);
}

/* The low five bits of a pak's address are a CRC of the others. */
static void put_pak_address(uint8_t *at, uint32_t address)
{
	uint32_t rest = address;

	for (int bit = 15; bit >= 5; bit--)
		if (rest & 1u << bit)
			rest ^= 0x35u << (bit - 5);
	at[0] = address >> 8;
	at[1] = address | rest;
}

/* A controller without a pak sends the inverse. */
static uint8_t pak_crc(const uint8_t *data)
{
	uint32_t crc = 0;

	for (uint32_t i = 0; i < SAVES_PAK_UNIT; i++) {
		crc ^= data[i];
		for (int bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc >> 7) * 0x185;
	}
	return crc;
}

/* The first status after a pak went in still tells of the change. */
static enum saves_status probe_pak(struct job *job)
{
	uint8_t reply[3];

	identify(job->port, reply);
	if (!identify(job->port, reply))
		return SAVES_NO_CONTROLLER;
	if (!(reply[2] & PAK_PRESENT))
		return SAVES_ABSENT;

	job->size = PAK_SIZE;
	return SAVES_DONE;
}

static bool read_pak_block(uint32_t port, uint32_t address, volatile uint8_t *data)
{
	uint8_t command[3] = { PAK_READ }, reply[SAVES_PAK_UNIT + 1];

	put_pak_address(command + 1, address);
	for (int try = 0; try < TRIES; try++) {
		if (exchange(port, command, sizeof(command), reply, sizeof(reply)) &&
		    reply[SAVES_PAK_UNIT] == pak_crc(reply)) {
			copy(data, reply, SAVES_PAK_UNIT);
			return true;
		}
	}
	return false;
}

static bool write_pak_block(uint32_t port, uint32_t address, const volatile uint8_t *data)
{
	uint8_t command[3 + SAVES_PAK_UNIT], crc;

	command[0] = PAK_WRITE;
	put_pak_address(command + 1, address);
	copy(command + 3, data, SAVES_PAK_UNIT);
	for (int try = 0; try < TRIES; try++)
		if (exchange(port, command, sizeof(command), &crc, 1) &&
		    crc == pak_crc(command + 3))
			return true;
	return false;
}

static enum saves_status read_pak(const struct job *job)
{
	for (uint32_t at = 0; at < job->len; at += SAVES_PAK_UNIT)
		if (!read_pak_block(job->port, job->offset + at, job->data + at))
			return SAVES_FAILED;
	return SAVES_DONE;
}

static enum saves_status write_pak(const struct job *job)
{
	for (uint32_t at = 0; at < job->len; at += SAVES_PAK_UNIT)
		if (!write_pak_block(job->port, job->offset + at, job->data + at))
			return SAVES_FAILED;
	return SAVES_DONE;
}

const struct memory pak = { &joybus, SAVES_PAK_UNIT, probe_pak, read_pak, write_pak };

static enum saves_status probe_eeprom(struct job *job)
{
	uint8_t reply[3];

	if (!identify(EEPROM_CHANNEL, reply))
		return SAVES_ABSENT;

	if (reply[1] == EEPROM_4K)
		job->size = 0x200;
	else if (reply[1] == EEPROM_16K)
		job->size = 0x800;
	else
		return SAVES_ABSENT;
	return SAVES_DONE;
}

/* The EEPROM has no CRC, so two reads have to agree. */
static bool read_eeprom_block(uint32_t address, volatile uint8_t *data)
{
	const uint8_t command[2] = { EEPROM_READ, address / SAVES_EEPROM_UNIT };
	uint8_t reply[SAVES_EEPROM_UNIT];

	for (int try = 0; try < TRIES; try++) {
		if (!exchange(EEPROM_CHANNEL, command, sizeof(command), reply, sizeof(reply)))
			return false;
		if (try && is_same(data, reply, sizeof(reply)))
			return true;
		copy(data, reply, sizeof(reply));
	}
	return false;
}

/* Not every EEPROM shows that it is busy, so each gets the time that games give it. */
static bool await_eeprom(void)
{
	const uint32_t start = n64_count();
	uint8_t reply[3];

	while (!has_passed(start, EEPROM_LIMIT_MS)) {
		if (!identify(EEPROM_CHANNEL, reply))
			return false;
		if (!(reply[2] & EEPROM_BUSY) && has_passed(start, EEPROM_WRITE_MS))
			return true;
	}
	return false;
}

/* A block that is right already is spared the wear. */
static bool write_eeprom_block(uint32_t address, const volatile uint8_t *data)
{
	uint8_t command[2 + SAVES_EEPROM_UNIT], seen[SAVES_EEPROM_UNIT], status;

	command[0] = EEPROM_WRITE;
	command[1] = address / SAVES_EEPROM_UNIT;
	copy(command + 2, data, SAVES_EEPROM_UNIT);
	for (int writes = 0; read_eeprom_block(address, seen); writes++) {
		if (is_same(seen, data, SAVES_EEPROM_UNIT))
			return true;
		if (writes == TRIES)
			break;
		if (!exchange(EEPROM_CHANNEL, command, sizeof(command), &status, 1) ||
		    !await_eeprom())
			break;
	}
	return false;
}

static enum saves_status read_eeprom(const struct job *job)
{
	for (uint32_t at = 0; at < job->len; at += SAVES_EEPROM_UNIT)
		if (!read_eeprom_block(job->offset + at, job->data + at))
			return SAVES_FAILED;
	return SAVES_DONE;
}

static enum saves_status write_eeprom(const struct job *job)
{
	for (uint32_t at = 0; at < job->len; at += SAVES_EEPROM_UNIT)
		if (!write_eeprom_block(job->offset + at, job->data + at))
			return SAVES_FAILED;
	return SAVES_DONE;
}

const struct memory eeprom = { &joybus, SAVES_EEPROM_UNIT, probe_eeprom, read_eeprom,
			       write_eeprom };
