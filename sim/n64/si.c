// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The serial interface, the PIF, and what hangs on its bus: a controller on each of the channels 0
 * to 2, the pak in one of them, and the cartridge's EEPROM on channel 4. The PIF runs the commands
 * in its RAM when that is read. A transfer moves its bytes when it starts, and its time is assumed.
 */
#include "sim/machine.h"
#include "sim/n64/bus.h"

#define TO_PIF_NS   (40 * SIM_US)
#define FROM_PIF_NS (300 * SIM_US)
#define EEPROM_NS   (6 * SIM_MS)

#define PIF_RAM 0x1fc007c0u

#define CONTROLLERS    3
#define EEPROM_CHANNEL 4

#define NO_DEVICE 0x80 /* in the reply's length */
#define BAD_SIZE  0x40

/* An Xplorer64's menu writes a bank's number here. A pak of 32 KB ignores that. */
#define PAK_BANK 0x8000u

#define PADDING 0xff /* in place of a command */

#define PAK_BLOCK    32
#define EEPROM_BLOCK 8

enum si_register {
	RAM_ADDRESS = 0x00,
	FROM_PIF = 0x04,
	TO_PIF = 0x10,
	STATUS = 0x18,
	REGISTERS_SIZE = 0x1c,
};

struct command {
	const uint8_t *bytes;
	uint8_t *reply;
	unsigned int size, reply_size;
};

static bool is(const struct command *command, uint8_t code, unsigned int size,
	       unsigned int reply_size)
{
	return command->size == size && command->reply_size == reply_size &&
	       command->bytes[0] == code;
}

static bool has_right_address_crc(uint32_t address)
{
	static const uint8_t by_bit[] = { 0x15, 0x1f, 0x0b, 0x16, 0x19, 0x07,
					  0x0e, 0x1c, 0x0d, 0x1a, 0x01 };
	uint32_t crc = 0;

	for (size_t i = 0; i < SIM_COUNT(by_bit); i++)
		if (address >> (5 + i) & 1)
			crc ^= by_bit[i];
	return crc == address % PAK_BLOCK;
}

/* The remainder of the block and eight zero bits. */
static uint8_t data_crc(const uint8_t *block)
{
	unsigned int crc = 0;

	for (unsigned int bit = 0; bit < 8 * (PAK_BLOCK + 1); bit++) {
		crc <<= 1;
		if (bit < 8 * PAK_BLOCK)
			crc |= block[bit / 8] >> (7 - bit % 8) & 1;
		if (crc & 0x100)
			crc ^= 0x185;
	}
	return crc;
}

static bool has_pak(const struct sim *sim, unsigned int channel)
{
	return channel == sim->store.spec.pak_port && !sim->n64_pak_is_pulled;
}

static void access_pak(struct sim *sim, unsigned int channel, const struct command *command)
{
	const uint32_t address = sim_big_endian_get(command->bytes + 1, 2);
	const uint32_t offset = address - address % PAK_BLOCK;
	const bool writes = command->size > PAK_BLOCK;
	uint8_t *const crc = &command->reply[command->reply_size - 1];
	const bool chooses_bank = writes && offset == PAK_BANK;

	if (!has_right_address_crc(address) || (offset >= SIM_N64_PAK_SIZE && !chooses_bank)) {
		sim_console_stop(sim, "the pak was asked for the address %04Xh", address);
		return;
	}

	if (writes) {
		*crc = data_crc(command->bytes + 3);
	} else {
		memcpy(command->reply, sim->store.n64_pak + offset, PAK_BLOCK);
		*crc = data_crc(command->reply);
	}

	if (!has_pak(sim, channel)) {
		*crc = ~*crc;
	} else if (writes && !chooses_bank) {
		sim_n64_pak_store(sim, offset, command->bytes + 3, PAK_BLOCK);
		sim->count.sector_writes++;
		sim->n64_pak_is_pulled = sim_count_down(&sim->faults.pull_pak_after);
	}
}

/* These return what the PIF adds to the reply's length. */
static uint8_t ask_controller(struct sim *sim, unsigned int channel, const struct command *command)
{
	if (is(command, 0x00, 1, 3) && has_pak(sim, channel))
		sim_big_endian_put(command->reply, 3, 0x050001);
	else if (is(command, 0x00, 1, 3))
		sim_big_endian_put(command->reply, 3, 0x050002);
	else if (is(command, 0x01, 1, 4))
		sim_big_endian_put(command->reply, 4, 0); /* no button is pressed */
	else if (is(command, 0x02, 3, PAK_BLOCK + 1) || is(command, 0x03, 3 + PAK_BLOCK, 1))
		access_pak(sim, channel, command);
	else
		return BAD_SIZE;
	return 0;
}

static uint8_t ask_eeprom(struct sim *sim, const struct command *command)
{
	const uint8_t chip = sim->store.spec.save_chip;
	const bool is_busy = sim_n64_now_ns(sim) < sim->n64.saves.eeprom_ends_ns;
	uint32_t offset = 0;

	if (chip != SIM_N64_EEPROM_4K && chip != SIM_N64_EEPROM_16K)
		return NO_DEVICE;
	if (command->size > 1)
		offset = command->bytes[1] * EEPROM_BLOCK % sim_n64_save_size(sim);

	if (is(command, 0x00, 1, 3)) {
		command->reply[0] = 0;
		command->reply[1] = 0x80 | (chip == SIM_N64_EEPROM_16K) << 6;
		command->reply[2] = is_busy << 7;
	} else if (is_busy) {
		sim_console_stop(sim, "the EEPROM was used while it was busy");
	} else if (is(command, 0x04, 2, EEPROM_BLOCK)) {
		memcpy(command->reply, sim->store.n64_save + offset, EEPROM_BLOCK);
	} else if (is(command, 0x05, 2 + EEPROM_BLOCK, 1)) {
		sim_n64_save_store(sim, offset, command->bytes + 2, EEPROM_BLOCK);
		sim->count.sector_writes++;
		sim->n64.saves.eeprom_ends_ns = sim_n64_now_ns(sim) + EEPROM_NS;
		command->reply[0] = 0;
	} else {
		return BAD_SIZE;
	}
	return 0;
}

static uint8_t ask(struct sim *sim, unsigned int channel, const struct command *command)
{
	if (channel < CONTROLLERS)
		return ask_controller(sim, channel, command);
	if (channel == EEPROM_CHANNEL)
		return ask_eeprom(sim, command);
	return NO_DEVICE;
}

static void run_commands(struct sim *sim)
{
	uint8_t *const pif = sim->n64.saves.pif;
	unsigned int at = 0;

	for (unsigned int channel = 0; channel <= EEPROM_CHANNEL; channel++) {
		struct command command;
		unsigned int end;

		while (at < SIM_N64_PIF_SIZE - 2 && pif[at] == PADDING)
			at++;
		if (at >= SIM_N64_PIF_SIZE - 2)
			return;

		command.size = pif[at];
		if (!command.size) {
			at++;
			continue;
		}

		command.reply_size = pif[at + 1] & ~(NO_DEVICE | BAD_SIZE);
		end = at + 2 + command.size + command.reply_size;
		if (end >= SIM_N64_PIF_SIZE - 1)
			return;

		command.bytes = pif + at + 2;
		command.reply = pif + at + 2 + command.size;
		pif[at + 1] = command.reply_size | ask(sim, channel, &command);
		at = end;
	}
}

static bool is_busy(const struct sim *sim)
{
	return sim_n64_now_ns(sim) < sim->n64.saves.si_ends_ns;
}

static uint32_t read_register(struct sim *sim, uint32_t offset)
{
	return offset == STATUS && is_busy(sim);
}

static void write_register(struct sim *sim, uint32_t offset, uint32_t word)
{
	struct sim_n64_saves *const saves = &sim->n64.saves;

	if (offset == STATUS)
		return;

	if (is_busy(sim)) {
		sim_console_stop(sim, "the code at %08Xh used the SI while that was busy",
				 sim->cpu.pc);
	} else if (offset == RAM_ADDRESS && word % 8 == 0) {
		saves->si_ram_address = word;
	} else if (offset == TO_PIF && word == PIF_RAM) {
		sim_n64_ram_read(sim, saves->si_ram_address, saves->pif, SIM_N64_PIF_SIZE);
		saves->si_ends_ns = sim_n64_now_ns(sim) + TO_PIF_NS;
	} else if (offset == FROM_PIF && word == PIF_RAM) {
		run_commands(sim);
		sim_n64_ram_write(sim, saves->si_ram_address, saves->pif, SIM_N64_PIF_SIZE);
		saves->si_ends_ns = sim_n64_now_ns(sim) + FROM_PIF_NS;
	} else {
		sim_console_stop(sim, "the code at %08Xh wrote %08Xh to the SI's register %Xh",
				 sim->cpu.pc, word, offset);
	}
}

const struct sim_n64_device sim_n64_si_registers = {
	.start = 0x04800000,
	.size = REGISTERS_SIZE,
	.read = read_register,
	.write = write_register,
};
