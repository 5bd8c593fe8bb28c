// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/swap.h"

static enum pc_adapter in_use;

void pc_open_with(enum pc_adapter adapter, const char *spec)
{
	in_use = adapter;
	pc_open("adapter=%s,%s", adapter == PC_PPA ? "ppa" : "commslink", spec);
	if (adapter == PC_COMMS_LINK)
		sim_read_isa(sim, ISA_DATA);
}

void pc_ppa_give(uint8_t byte)
{
	sim_write_data(sim, byte);
	sim_write_control(sim, 0x05);
	sim_write_control(sim, 0x04);
}

uint8_t pc_ppa_get(void)
{
	uint8_t byte;

	sim_write_control(sim, 0x26);
	byte = sim_read_data(sim);
	sim_write_control(sim, 0x04);
	return byte;
}

static bool awaits_answer(void)
{
	if (in_use == PC_PPA)
		return sim_read_status(sim) & 0x80;
	return sim_read_isa(sim, ISA_STATUS) & 1;
}

int pc_swap(uint8_t byte)
{
	const uint64_t deadline = sim_now_ns(sim) + pc_timeout_ns;
	const bool is_ppa = in_use == PC_PPA;

	if (is_ppa)
		pc_ppa_give(byte);
	else
		sim_write_isa(sim, ISA_DATA, byte);
	for (uint64_t polls = 0; awaits_answer(); polls++) {
		if (sim_now_ns(sim) >= deadline)
			return -1;
		if (polls > 100)
			sim_sleep(sim, SIM_MS);
	}
	if (is_ppa)
		return pc_ppa_get();
	return sim_read_isa(sim, ISA_DATA);
}

int64_t pc_swap_number(uint32_t number, unsigned int size)
{
	int64_t answers = 0;

	while (size--) {
		const int answer = pc_swap(number >> 8 * size);

		if (answer < 0)
			return -1;
		answers = answers << 8 | answer;
	}
	return answers;
}

size_t pc_swap_bytes(const void *out, uint8_t *in, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		const int answer = pc_swap(out ? ((const uint8_t *)out)[i] : 0);

		if (answer < 0)
			return i;
		if (in)
			in[i] = answer;
	}
	return size;
}

unsigned int pc_sum(const void *bytes, size_t size)
{
	unsigned int sum = 0;

	while (size--)
		sum += ((const uint8_t *)bytes)[size];
	return sum;
}
