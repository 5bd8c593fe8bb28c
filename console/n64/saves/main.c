// SPDX-License-Identifier: GPL-2.0-or-later
/* Checks the job, and hands it to its memory. See protocol.h. */
#include "console/n64/crc.h"
#include "console/n64/saves/memory.h"

#define STATUS_INTERRUPTS_ON 0x1

static volatile uint32_t *const words = (volatile uint32_t *)BUFFER(SAVES_JOB);

static const struct memory *const memories[SAVES_MEMORIES] = {
	[SAVES_PAK_1] = &pak,	      [SAVES_PAK_2] = &pak, [SAVES_PAK_3] = &pak,
	[SAVES_PAK_4] = &pak,	      [SAVES_SRAM] = &sram, [SAVES_EEPROM] = &eeprom,
	[SAVES_FLASHRAM] = &flashram,
};

static bool has_right_crc(const struct job *job)
{
	uint32_t crc = crc_add(0, BUFFER(SAVES_JOB), 4 * SAVES_CRC);

	if (words[SAVES_OPERATION] == SAVES_WRITE)
		crc = crc_add(crc, job->data, job->len);
	return crc == words[SAVES_CRC];
}

static enum saves_status operate(const struct memory *memory, struct job *job)
{
	enum saves_status status;

	status = memory->probe(job);
	if (status != SAVES_DONE || words[SAVES_OPERATION] == SAVES_PROBE)
		return status;
	if (job->offset > job->size || job->len > job->size - job->offset ||
	    (job->offset | job->len) & (memory->unit - 1))
		return SAVES_BAD_JOB;
	if (words[SAVES_OPERATION] == SAVES_WRITE)
		return memory->write(job);

	status = memory->read(job);
	words[SAVES_DATA_CRC] = crc_add(0, job->data, job->len);
	return status;
}

static enum saves_status run(struct job *job)
{
	const struct memory *memory;
	enum saves_status status;

	if (words[SAVES_MEMORY] >= SAVES_MEMORIES || job->len > SAVES_DATA_ROOM ||
	    !has_right_crc(job))
		return SAVES_BAD_JOB;

	memory = memories[words[SAVES_MEMORY]];
	memory->bus->borrow();
	status = operate(memory, job);
	memory->bus->give_back();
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

/* The firmware's interrupts could start a transfer of their own in the middle of ours. */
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
	crc_make_table();

	words[SAVES_STATUS] = run(&job);
	words[SAVES_SIZE] = job.size;
	words[SAVES_CHIP_ID] = job.chip_id;

	set_cpu_status(cpu_status);
}
