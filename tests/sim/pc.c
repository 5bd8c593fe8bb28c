// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/pc.h"

#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/random.h"

#define SLCT 1
#define PE   2
#define BUSY 4
#define ACK  8

#define STATUS_ACK	0x40
#define STATUS_NOT_BUSY 0x80

struct sim *sim;
uint64_t pc_timeout_ns;

static char file[32];

void pc_open(const char *format, ...)
{
	char spec[512], why[256];
	va_list args;

	va_start(args, format);
	vsnprintf(spec, sizeof(spec), format, args);
	va_end(args);
	sim_free(sim);
	sim = sim_new(spec, why, sizeof(why));
	if (!sim)
		fail_msg("%s", why);
	pc_timeout_ns = 3 * FRAME_NS;
}

void pc_assert_refused(const char *reason, const char *format, ...)
{
	char spec[512], why[512];
	va_list args;

	va_start(args, format);
	vsnprintf(spec, sizeof(spec), format, args);
	va_end(args);
	assert_null(sim_new(spec, why, sizeof(why)));
	if (!strstr(why, reason))
		fail_msg("%s: %s", spec, why);
}

static void remove_file(void)
{
	if (*file)
		unlink(file);
	*file = '\0';
}

const char *pc_make_file(const void *bytes, size_t size)
{
	int fd;

	remove_file();
	snprintf(file, sizeof(file), "/tmp/xplorer-sim-XXXXXX");
	fd = mkstemp(file);
	assert_int_equal(size ? write(fd, bytes, size) : 0, size);
	assert_int_equal(close(fd), 0);
	return file;
}

int pc_close(void **state)
{
	(void)state;
	sim_free(sim);
	sim = NULL;
	remove_file();
	return 0;
}

void pc_faults(const char *spec)
{
	char why[256];

	if (sim_set_faults(sim, spec, why, sizeof(why)))
		fail_msg("%s", why);
}

void pc_random(uint8_t *bytes, size_t size, uint64_t seed)
{
	for (size_t i = 0; i < size; i++)
		bytes[i] = sim_random(&seed);
}

void pc_assert_stopped(const char *reason)
{
	const char *const stopped = sim_get_state(sim).stopped;

	if (!stopped || !strstr(stopped, reason))
		fail_msg("expected a stop for '%s', got '%s'", reason, stopped ? stopped : "none");
}

const struct sim_log_entry *pc_last_command(void)
{
	return sim_get_command(sim, sim_get_counters(sim).commands - 1);
}

uint8_t pc_nibble(void)
{
	const uint8_t status = sim_read_status(sim);
	uint8_t nibble = status >> 4 & (SLCT | PE);

	if (!(status & STATUS_NOT_BUSY))
		nibble |= BUSY;
	if (status & STATUS_ACK)
		nibble |= ACK;
	return nibble;
}

void pc_sel(bool high)
{
	sim_write_control(sim, high ? 0x00 : 0x08);
}

static int await(uint8_t mask, uint8_t value, bool equal)
{
	const uint64_t deadline = sim_now_ns(sim) + pc_timeout_ns;

	do {
		const uint8_t nibble = pc_nibble();

		if (((nibble & mask) == value) == equal)
			return nibble;
	} while (sim_now_ns(sim) < deadline);
	return -1;
}

int pc_await(uint8_t mask, uint8_t value)
{
	return await(mask, value, true);
}

bool pc_tx(uint8_t byte)
{
	bool taken;

	sim_write_data(sim, byte);
	pc_sel(true);
	taken = pc_await(ACK, ACK) >= 0;
	pc_sel(false);
	return taken && await(15, ACK, false) >= 0;
}

bool pc_tx32(uint32_t word)
{
	return pc_tx(word >> 24) && pc_tx(word >> 16) && pc_tx(word >> 8) && pc_tx(word);
}

bool pc_tx_bytes(const void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		if (!pc_tx(((const uint8_t *)bytes)[i]))
			return false;
	}
	return true;
}

bool pc_command(uint8_t opcode)
{
	return pc_tx(0x57) && pc_tx(opcode);
}

bool pc_begin(uint8_t opcode, uint32_t addr, uint32_t size)
{
	return pc_command(opcode) && pc_tx32(addr) && pc_tx32(size);
}

int pc_rx(void)
{
	int parts[4];

	for (unsigned int i = 0; i < COUNT(parts); i++) {
		parts[i] = pc_await(ACK, i % 2 ? 0 : ACK);
		if (parts[i] < 0)
			return -1;
		pc_sel(i % 2 == 0);
	}
	return (parts[0] & 3) << 6 | (parts[1] & 7) << 3 | (parts[2] & 7);
}

int64_t pc_rx_number(unsigned int size)
{
	int64_t number = 0;

	while (size--) {
		const int byte = pc_rx();

		if (byte < 0)
			return -1;
		number = number << 8 | byte;
	}
	return number;
}

int pc_state(void)
{
	if (pc_command(0x57))
		return pc_rx();
	return -1;
}

bool pc_rx_bytes(uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		const int byte = pc_rx();

		if (byte < 0)
			return false;
		bytes[i] = byte;
	}
	return true;
}

bool pc_rx_fast(uint8_t *bytes, size_t size)
{
	uint8_t level = 0;

	sim_write_data(sim, 0x00);
	if (pc_await(15, 4) < 0)
		return false;
	sim_write_data(sim, 0xec);
	if (await(15, 4, false) < 0)
		return false;
	for (size_t i = 0; i < size; i++) {
		unsigned int byte = 0;

		for (uint8_t request = 1; request <= 4; request *= 2) {
			int part;

			sim_write_data(sim, request);
			level ^= ACK;
			part = pc_await(ACK, level);
			if (part < 0)
				return false;
			byte = byte << 3 | (part & 7);
		}
		bytes[i] = byte;
	}
	sim_write_data(sim, 0x01);
	return true;
}

int pc_checksum(const uint8_t *bytes, size_t size)
{
	uint16_t sum = 0;

	while (size--)
		sum += *bytes++;
	if (!pc_tx(sum >> 8) || pc_rx() < 0 || !pc_tx(sum) || pc_rx() < 0)
		return -1;
	return pc_rx_number(2);
}

int pc_write(uint8_t opcode, uint32_t addr, const void *bytes, size_t size)
{
	if (!pc_begin(opcode, addr, size) || !pc_tx_bytes(bytes, size))
		return -1;
	return pc_checksum(bytes, size);
}

int pc_read(uint32_t addr, uint8_t *bytes, size_t size)
{
	if (!pc_begin(0x47, addr, size) || !pc_rx_bytes(bytes, size))
		return -1;
	return pc_checksum(bytes, size);
}

int pc_read_fast(uint32_t addr, uint8_t *bytes, size_t size)
{
	if (!pc_begin(0x54, addr, size) || !pc_rx_fast(bytes, size))
		return -1;
	pc_nibble();
	return pc_checksum(bytes, size);
}

void pc_call(uint32_t addr, const uint32_t *code, size_t count)
{
	uint32_t image[256] = { 0 };

	assert_in_range(count, 1, COUNT(image));
	for (size_t i = 0; i < count; i++)
		image[i] = htole32(code[i]);
	assert_int_equal(pc_write(0x58, addr, image, 4 * count), PC_OK);
	sim_sleep(sim, SIM_MS);
}
