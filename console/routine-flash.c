// SPDX-License-Identifier: GPL-2.0-or-later
/* Answers a struct flash_query. It changes no cell of any chip, protected or not. */
#include "console/flash-bus.h"
#include "console/helper.h"
#include "console/routine.h"

/* Atmel's low-voltage chips take this long to enter ID mode, and to leave it. */
#define ID_MODE_US 20000

/* As the BIOS sets them: slow enough for any chip. */
#define WAIT_STATES 0x3f

#define INTEL_READ 0x00

#define RAM_MARK 0x5ca1ab10

#define cart_delay (*(volatile uint32_t *)CART_DELAY)

uint32_t flash_slow_down(void)
{
	const uint32_t delay = cart_delay;

	cart_delay = (delay & ~0xffU) | WAIT_STATES;
	return delay;
}

volatile uint8_t *flash_open(const struct flash_window *window, uint32_t status)
{
	if (window->latch_port)
		*(volatile uint8_t *)window->latch_port = window->latch | status;
	return (volatile uint8_t *)window->address;
}

void jedec_unlock(volatile uint8_t *window)
{
	window[JEDEC_FIRST] = 0xaa;
	window[JEDEC_SECOND] = 0x55;
}

void jedec_command(volatile uint8_t *window, enum jedec_command command)
{
	jedec_unlock(window);
	window[JEDEC_FIRST] = command;
}

/* A round is two cycles, and a microsecond just under 34. */
void flash_pause(uint32_t us)
{
	uint32_t rounds = 17 * us;

	__asm__ volatile(".set push; .set noreorder; 1: bnez %0, 1b; addiu %0, -1; .set pop"
			 : "+r"(rounds));
}

uint32_t flash_crc(uint32_t crc, const volatile uint8_t *bytes, uint32_t len)
{
	const volatile uint8_t *const end = bytes + len;

	for (crc = ~crc; bytes != end; bytes++)
		crc = crc >> 8 ^ flash_crc_table[(crc ^ *bytes) & 0xff];
	return ~crc;
}

static volatile uint8_t *open(const struct flash_window *window)
{
	return flash_open(window, HELPER_WORKING);
}

static __attribute__((noinline)) void read(uint8_t *to, const struct flash_window *window,
					   uint32_t len)
{
	const volatile uint8_t *from = open(window);

	while (len--)
		*to++ = *from++;
}

/* @when is the field's offset in each window's samples. */
static void sample(struct flash_query *query, uint32_t when)
{
	for (uint32_t i = 0; i < FLASH_WINDOWS; i++)
		read((uint8_t *)&query->answer.samples[i] + when, &query->windows[i],
		     FLASH_SAMPLE_SIZE);
}

static bool still_gives_id(const volatile uint8_t *chip, const struct flash_samples *samples)
{
	bool changed = false;

	for (uint32_t i = 0; i < FLASH_SAMPLE_SIZE; i++) {
		if (chip[i] != samples->during[i])
			return false;
		changed |= samples->during[i] != samples->before[i];
	}
	return changed;
}

/*
 * A page chip without protection takes any lone byte for data. So the one-byte ways out of ID mode
 * go only to a chip that has ignored JEDEC's, which every page chip obeys.
 */
static void probe(struct flash_query *query)
{
	volatile uint8_t *chip;

	sample(query, __builtin_offsetof(struct flash_samples, before));
	jedec_command(open(query->windows), JEDEC_READ_ID);
	flash_pause(ID_MODE_US);
	sample(query, __builtin_offsetof(struct flash_samples, during));

	chip = open(query->windows);
	jedec_command(chip, JEDEC_RESET);
	flash_pause(ID_MODE_US);
	if (still_gives_id(chip, query->answer.samples)) {
		*chip = SST28_RESET;
		flash_pause(10);
	}
	if (still_gives_id(chip, query->answer.samples)) {
		*chip = INTEL_READ;
		flash_pause(10);
	}
	sample(query, __builtin_offsetof(struct flash_samples, after));
}

/* Of windows that mirror each other, only the last keeps its mark. */
static uint32_t count_ram(const struct flash_window *windows)
{
	uint32_t kept[FLASH_WINDOWS], count = 0, i;
	volatile uint32_t *word;

	for (i = 0; i < FLASH_WINDOWS; i++) {
		word = (volatile uint32_t *)open(&windows[i]);
		kept[i] = *word;
		*word = RAM_MARK + i;
	}
	for (i = 0; i < FLASH_WINDOWS; i++)
		count += *(volatile uint32_t *)open(&windows[i]) == RAM_MARK + i;
	while (i--)
		*(volatile uint32_t *)open(&windows[i]) = kept[i];
	return count;
}

static void sum(uint32_t *crcs, const volatile uint8_t *bytes)
{
	for (uint32_t i = 0; i < FLASH_SUM_CELLS; i++, bytes += FLASH_CELL_SIZE)
		crcs[i] = flash_crc(0, bytes, FLASH_CELL_SIZE);
}

void routine_main(void *buffer)
{
	const uint32_t delay = flash_slow_down();
	struct flash_query *query = buffer;

	if (query->action == FLASH_PROBE)
		probe(query);
	else if (query->action == FLASH_COUNT_RAM)
		query->answer.count = count_ram(query->windows);
	else if (query->action == FLASH_READ)
		read(query->answer.bytes, query->windows, FLASH_CELL_SIZE);
	else if (query->action == FLASH_SUM)
		sum(query->answer.crcs, open(query->windows));
	cart_delay = delay;
	query->action = FLASH_ANSWERED;
}
