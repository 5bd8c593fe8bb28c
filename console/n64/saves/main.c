// SPDX-License-Identifier: GPL-2.0-or-later
/* Checks the job, and hands it to its memory. See protocol.h. */
#include "console/n64/saves/memory.h"

#define CRC_POLYNOMIAL 0xedb88320

#define STATUS_INTERRUPTS_ON 0x1

static volatile uint32_t *const words = (volatile uint32_t *)(SAVES_JOB | N64_UNCACHED);

static const struct memory *const memories[SAVES_MEMORIES] = {
	[SAVES_PAK_1] = &pak,	      [SAVES_PAK_2] = &pak, [SAVES_PAK_3] = &pak,
	[SAVES_PAK_4] = &pak,	      [SAVES_SRAM] = &sram, [SAVES_EEPROM] = &eeprom,
	[SAVES_FLASHRAM] = &flashram,
};

static uint32_t crc_table[256];

static void make_crc_table(void)
{
	for (uint32_t byte = 0; byte < 256; byte++) {
		crc_table[byte] = byte;
		for (int bit = 0; bit < 8; bit++)
			crc_table[byte] =
				crc_table[byte] >> 1 ^ (crc_table[byte] & 1) * CRC_POLYNOMIAL;
	}
}

static uint32_t add_to_crc(uint32_t crc, const volatile uint8_t *bytes, uint32_t len)
{
	crc = ~crc;
	while (len--)
		crc = crc >> 8 ^ crc_table[(crc ^ *bytes++) & 0xff];
	return ~crc;
}

static bool has_right_crc(const struct job *job)
{
	uint32_t crc = add_to_crc(0, BUFFER(SAVES_JOB), 4 * SAVES_CRC);

	if (words[SAVES_OPERATION] == SAVES_WRITE)
		crc = add_to_crc(crc, job->data, job->len);
	return crc == words[SAVES_CRC];
}

static enum saves_status run(struct job *job)
{
	const struct memory *memory;
	enum saves_status status;

	if (words[SAVES_MEMORY] >= SAVES_MEMORIES || job->len > SAVES_DATA_ROOM ||
	    !has_right_crc(job))
		return SAVES_BAD_JOB;

	memory = memories[words[SAVES_MEMORY]];
	status = memory->probe(job);
	if (status != SAVES_DONE || words[SAVES_OPERATION] == SAVES_PROBE)
		return status;
	if (job->offset > job->size || job->len > job->size - job->offset ||
	    (job->offset | job->len) & (memory->unit - 1))
		return SAVES_BAD_JOB;
	if (words[SAVES_OPERATION] == SAVES_WRITE)
		return memory->write(job);

	status = memory->read(job);
	words[SAVES_DATA_CRC] = add_to_crc(0, job->data, job->len);
	return status;
}

static uint32_t get_cpu_status(void)
{
	uint32_t status;

	__asm__ volatile("mfc0 %0, $12" : "=r"(status));
	return status;
}

static void set_cpu_status(uint32_t status)
{
	__asm__ volatile("mtc0 %0, $12; nop; nop" : : "r"(status) : "memory");
}

/* The BIOS's interrupts could start a transfer of their own in the middle of ours. */
void n64_main(void)
{
	const uint32_t cpu_status = get_cpu_status();
	struct job job = {
		.port = words[SAVES_MEMORY] - SAVES_PAK_1,
		.offset = words[SAVES_OFFSET],
		.len = words[SAVES_LENGTH],
		.data = BUFFER(SAVES_DATA),
	};

	if (words[SAVES_STATUS] != SAVES_WAITING)
		return;

	set_cpu_status(cpu_status & ~STATUS_INTERRUPTS_ON);
	make_crc_table();
	joybus_borrow();
	cartridge_borrow();

	words[SAVES_STATUS] = run(&job);
	words[SAVES_SIZE] = job.size;
	words[SAVES_CHIP_ID] = job.chip_id;

	cartridge_give_back();
	joybus_give_back();
	set_cpu_status(cpu_status);
}
