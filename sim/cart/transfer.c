// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cart/transfer.h"

#include "sim/bios/resident.h"
#include "sim/cart/handler.h"
#include "sim/machine.h"

/* Command 4Eh: the nibble that answers each pattern on the data lines. */
static const struct echo {
	uint8_t data, nibble;
} echoes[] = {
	{ 0xf0, 0 }, { 0xff, 15 }, { 0xf3, 5 }, { 0xc0, 0 }, { 0xcf, 15 }, { 0x00, 0 },
};

static enum sim_progress start(struct sim *sim, enum sim_cycle cycle, uint8_t byte)
{
	sim_link_start(sim, cycle, byte);
	return SIM_STEP_BUSY;
}

static enum sim_cycle send_cycle(const struct sim *sim, bool last)
{
	const struct sim_spec *const spec = &sim->store.spec;
	const bool is_old = !sim_firmware_release(sim)->is_new;

	if (is_old && last)
		return SIM_SEND_OLD_LAST;
	if (is_old)
		return SIM_SEND_OLD;
	if (spec->version_bit_stays || spec->cart == SIM_CART_XPLORER64)
		return SIM_SEND_BIT_STAYS;
	return SIM_SEND;
}

uint8_t sim_step_received(struct sim *sim, enum sim_byte_kind kind)
{
	return sim->link.byte ^ sim_noise_byte(sim, kind);
}

enum sim_progress sim_step_receive(struct sim *sim)
{
	return start(sim, SIM_RECEIVE, 0);
}

bool sim_step_is_strobed(struct sim *sim)
{
	return sim->cable.at_cart & SIM_SEL;
}

enum sim_progress sim_step_receive_first(struct sim *sim)
{
	if (sim->firmware.frozen)
		return start(sim, SIM_RECEIVE, 0);
	return start(sim, SIM_RECEIVE_STROBED, 0);
}

enum sim_progress sim_step_send(struct sim *sim, uint8_t byte, bool last)
{
	return start(sim, send_cycle(sim, last), byte ^ sim_noise_byte(sim, SIM_FRAMING));
}

enum sim_progress sim_step_reply(struct sim *sim, uint64_t n, uint64_t value, unsigned int size)
{
	if (n == size)
		return SIM_STEP_DONE;
	return sim_step_send(sim, value >> 8 * (size - 1 - n), n == size - 1);
}

enum sim_progress sim_step_receive_bytes(struct sim *sim, uint64_t n, uint8_t *bytes, size_t size)
{
	if (n)
		bytes[n - 1] = sim_step_received(sim, SIM_PAYLOAD);
	if (n < size)
		return sim_step_receive(sim);
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_send_bytes(struct sim *sim, uint64_t n, const uint8_t *bytes,
				      size_t size)
{
	if (n == size)
		return SIM_STEP_DONE;
	return start(sim, send_cycle(sim, n == size - 1),
		     bytes[n] ^ sim_noise_byte(sim, SIM_PAYLOAD));
}

enum sim_progress sim_step_pause(struct sim *sim, uint64_t until_ns)
{
	sim->console.ns = sim_max(sim->console.ns, until_ns);
	return start(sim, SIM_PAUSE, 0);
}

static enum sim_progress receive_arg(struct sim *sim, uint64_t n, unsigned int size)
{
	struct sim_firmware *const firmware = &sim->firmware;
	uint32_t *const arg = &firmware->args[firmware->arg_count];

	if (n)
		*arg = *arg << 8 | sim_step_received(sim, SIM_FRAMING);
	else
		*arg = 0;

	if (n < size)
		return sim_step_receive(sim);
	sim_handler_entry(sim)->args[firmware->arg_count++] = *arg;
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_arg8(struct sim *sim, uint64_t n)
{
	return receive_arg(sim, n, 1);
}

enum sim_progress sim_step_arg16(struct sim *sim, uint64_t n)
{
	return receive_arg(sim, n, 2);
}

enum sim_progress sim_step_arg24(struct sim *sim, uint64_t n)
{
	return receive_arg(sim, n, 3);
}

enum sim_progress sim_step_arg32(struct sim *sim, uint64_t n)
{
	return receive_arg(sim, n, 4);
}

uint64_t sim_step_length(const struct sim *sim)
{
	const uint32_t length = sim->firmware.args[SIM_ARG_LENGTH];

	if (length)
		return length;
	return UINT64_C(1) << 32;
}

bool sim_step_load(struct sim *sim, uint32_t addr, uint8_t *byte)
{
	uint32_t value = 0;
	bool answered;

	if (sim_spec_is_playstation(&sim->store.spec)) {
		sim_console_sync_cpu(sim);
		answered = sim_bus_read(sim, addr, 1, &value);
		*byte = value;
	} else {
		answered = sim_saturn_n64_read(sim, addr, byte);
	}
	if (!answered) {
		sim_console_stop(sim, "bus error: the firmware read %08Xh", addr);
		return false;
	}
	sim->firmware.sum += *byte;
	return true;
}

static bool write_byte(struct sim *sim, uint32_t addr, uint8_t byte)
{
	if (sim_spec_is_playstation(&sim->store.spec))
		return sim_bus_write(sim, addr, 1, byte);
	return sim_saturn_n64_write(sim, addr, byte);
}

bool sim_step_store(struct sim *sim, uint32_t addr, uint8_t byte)
{
	const struct sim_range own = sim_firmware_ram(sim);

	sim->firmware.sum += byte;
	sim_console_sync_cpu(sim);
	if (!write_byte(sim, addr, byte)) {
		sim_console_stop(sim, "bus error: the firmware wrote to %08Xh", addr);
		return false;
	}
	if (!sim_bus_is_ram(addr) || sim_ram_offset(sim, addr - own.start) >= own.size ||
	    sim_resident_intact(sim, (struct sim_range){ addr & ~3u, 4 }))
		return true;
	return sim_firmware_survives(sim);
}

static enum sim_progress send_memory(struct sim *sim, enum sim_cycle cycle, uint64_t index)
{
	uint8_t byte;

	if (!sim_step_load(sim, sim->firmware.args[SIM_ARG_ADDRESS] + index, &byte))
		return SIM_STEP_BUSY;

	/* The bug of command 4Fh: its first byte has the low half twice. */
	if (cycle == SIM_SEND_FASTER && !index)
		byte = byte << 4 | (byte & 0x0f);
	return start(sim, cycle, byte ^ sim_noise_byte(sim, SIM_PAYLOAD));
}

enum sim_progress sim_step_peek(struct sim *sim, uint64_t n)
{
	if (n)
		return SIM_STEP_DONE;
	return send_memory(sim, send_cycle(sim, true), 0);
}

enum sim_progress sim_step_write_to(struct sim *sim, uint64_t n, uint32_t addr, uint8_t mask)
{
	if (n && !sim_step_store(sim, addr + n - 1, sim_step_received(sim, SIM_PAYLOAD) ^ mask))
		return SIM_STEP_BUSY;
	if (n < sim_step_length(sim))
		return sim_step_receive(sim);
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_write(struct sim *sim, uint64_t n)
{
	return sim_step_write_to(sim, n, sim->firmware.args[SIM_ARG_ADDRESS], 0);
}

enum sim_progress sim_step_read(struct sim *sim, uint64_t n)
{
	if (n == sim_step_length(sim))
		return SIM_STEP_DONE;
	return send_memory(sim, send_cycle(sim, n == sim_step_length(sim) - 1), n);
}

enum sim_progress sim_step_read_fast(struct sim *sim, uint64_t n)
{
	if (!n)
		return start(sim, SIM_OPEN_FAST, 0);
	if (n <= sim_step_length(sim))
		return send_memory(sim, SIM_SEND_FAST, n - 1);
	if (n == sim_step_length(sim) + 1)
		return start(sim, SIM_CLOSE_FAST, 0);
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_read_faster(struct sim *sim, uint64_t n)
{
	if (!n)
		return start(sim, SIM_OPEN_FASTER, 0);
	if (n <= sim_step_length(sim))
		return send_memory(sim, SIM_SEND_FASTER, n - 1);
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_exchange_sums(struct sim *sim, uint64_t n)
{
	struct sim_firmware *const firmware = &sim->firmware;

	switch (n) {
	case 0:
	case 2:
		return sim_step_receive(sim);
	case 1:
		firmware->pc_sum = sim_step_received(sim, SIM_FRAMING) << 8;
		return sim_step_send(sim, firmware->sum >> 8, true);
	case 3:
		firmware->pc_sum |= sim_step_received(sim, SIM_FRAMING);
		return sim_step_send(sim, firmware->sum, false);
	default:
		return SIM_STEP_DONE;
	}
}

static enum sim_progress send_verdict(struct sim *sim, uint64_t n, uint16_t complaint)
{
	if (sim->firmware.sum == sim->firmware.pc_sum)
		return sim_step_reply(sim, n, SIM_TEXT('O', 'K'), 2);
	sim_handler_entry(sim)->outcome = SIM_COMMAND_BAD_SUM;
	return sim_step_reply(sim, n, complaint, 2);
}

enum sim_progress sim_step_write_verdict(struct sim *sim, uint64_t n)
{
	return send_verdict(sim, n, SIM_TEXT('C', 'F'));
}

enum sim_progress sim_step_read_verdict(struct sim *sim, uint64_t n)
{
	return send_verdict(sim, n, SIM_TEXT('B', 'G'));
}

/* Command 4Eh has no arguments, and keeps its state in their place. */
enum echo_arg {
	ECHO_LAST_PATTERN,
};

enum sim_progress sim_step_echo(struct sim *sim, uint64_t n)
{
	uint32_t *const seen = &sim->firmware.args[ECHO_LAST_PATTERN];

	if (!n)
		return start(sim, SIM_OPEN_ECHO, 0);
	if (sim->link.cycle == SIM_PUT_NIBBLE && !*seen)
		return SIM_STEP_DONE;
	if (sim->link.cycle == SIM_PUT_NIBBLE)
		return start(sim, SIM_AWAIT_CHANGE, *seen);

	*seen = sim->link.byte;
	for (size_t i = 0; i < SIM_COUNT(echoes); i++) {
		if (sim->link.cycle == SIM_AWAIT_CHANGE && echoes[i].data == *seen)
			return start(sim, SIM_PUT_NIBBLE, echoes[i].nibble);
	}
	return start(sim, SIM_AWAIT_CHANGE, *seen);
}
