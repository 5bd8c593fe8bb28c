// SPDX-License-Identifier: GPL-2.0-or-later
/* Answers a struct flash_query. It leaves the cells of any chip as they were, protected or not. */
#include "console/flasher/bus.h"
#include "console/routine/routine.h"

/* Atmel's low-voltage chips take this long to enter ID mode, and to leave it. */
#define ID_MODE_US 20000

/* As the BIOS sets them: slow enough for any chip. */
#define WAIT_STATES 0x3f

/* Of the chips that know only the old way into ID mode. */
#define W29EE011_ID    0xdac1
#define LE28C1001_ID   0xbf07
#define OLD_ID_MODE_US 1000
#define OLD_PAGE_SIZE  128
#define OLD_PAGE_US    12000

#define INTEL_READ 0x00

#define RAM_MARK 0x5ca1ab10

#define cart_delay (*(volatile uint32_t *)CART_DELAY)

uint32_t flash_slow_down(void)
{
	const uint32_t delay = cart_delay;

	cart_delay = (delay & ~0xffU) | WAIT_STATES;
	return delay;
}

volatile uint8_t *flash_open(const struct flash_window *window)
{
	if (window->latch_port)
		*(volatile uint8_t *)window->latch_port = window->latch;
	return (volatile uint8_t *)window->address;
}

void jedec_unlock(volatile uint8_t *window, enum jedec_address at)
{
	window[at] = 0xaa;
	window[at / 2] = 0x55;
}

void jedec_command(volatile uint8_t *window, enum jedec_address at, enum jedec_command command)
{
	jedec_unlock(window, at);
	window[at] = command;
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

static __attribute__((noinline)) void copy(volatile uint8_t *to, const volatile uint8_t *from,
					   uint32_t len)
{
	while (len--)
		*to++ = *from++;
}

/* @when is the field's offset in each window's samples. The first window is left open. */
static void sample(struct flash_query *query, uint32_t when)
{
	for (uint32_t i = FLASH_WINDOWS; i--;)
		copy((uint8_t *)&query->answer.samples[i] + when, flash_open(&query->windows[i]),
		     FLASH_SAMPLE_SIZE);
}

static __attribute__((noinline)) bool same(const volatile uint8_t *a, const uint8_t *b,
					   uint32_t len)
{
	while (len--)
		if (a[len] != b[len])
			return false;
	return true;
}

/* The long sequence goes only to a chip that has ignored the usual one. */
static void enter_id_mode(volatile uint8_t *chip, enum jedec_address at,
			  const struct flash_samples *samples)
{
	jedec_command(chip, at, JEDEC_READ_ID);
	flash_pause(ID_MODE_US);
	if (!same(chip, samples->before, FLASH_SAMPLE_SIZE))
		return;

	jedec_command(chip, at, JEDEC_ERASE);
	jedec_command(chip, at, JEDEC_OLD_READ_ID);
	flash_pause(OLD_ID_MODE_US);
}

/*
 * A page chip without protection takes any lone byte for data. So the one-byte ways out go only to
 * a chip that has ignored JEDEC's, which every page chip obeys.
 */
static void leave_id_mode(volatile uint8_t *chip, enum jedec_address at,
			  const struct flash_samples *samples)
{
	static const uint8_t last_resorts[] = { SST28_RESET, INTEL_READ };

	jedec_command(chip, at, JEDEC_RESET);
	flash_pause(ID_MODE_US);
	if (same(samples->before, samples->during, FLASH_SAMPLE_SIZE))
		return;

	for (uint32_t i = 0; i < sizeof(last_resorts); i++) {
		if (same(chip, samples->during, FLASH_SAMPLE_SIZE))
			*chip = last_resorts[i];
		flash_pause(10);
	}
}

/*
 * No sequence is known to both Atmel's chips and these. If one of them has no protection, it
 * takes the usual sequence for data, and the page has to be put back.
 */
static void mend(volatile uint8_t *chip, uint32_t offset, const uint8_t *kept)
{
	if (same(chip + offset, kept, OLD_PAGE_SIZE))
		return;

	jedec_command(chip, JEDEC_AT_5555, JEDEC_PROGRAM);
	copy(chip + offset, kept, OLD_PAGE_SIZE);
	flash_pause(OLD_PAGE_US);
}

static void probe(struct flash_query *query)
{
	static const uint16_t exposed[] = { JEDEC_AT_5555 & -OLD_PAGE_SIZE,
					    JEDEC_AT_5555 / 2 & -OLD_PAGE_SIZE };
	uint8_t *const kept = query->answer.bytes + sizeof(query->answer.samples);
	const struct flash_samples *samples = query->answer.samples;
	volatile uint8_t *const chip = flash_open(query->windows);
	const enum jedec_address at = query->action == FLASH_PROBE ? JEDEC_AT_5555 : JEDEC_AT_555;
	uint32_t i, id;

	for (i = 0; i < 2; i++)
		copy(kept + i * OLD_PAGE_SIZE, chip + exposed[i], OLD_PAGE_SIZE);

	sample(query, __builtin_offsetof(struct flash_samples, before));
	enter_id_mode(chip, at, samples);
	sample(query, __builtin_offsetof(struct flash_samples, during));
	leave_id_mode(chip, at, samples);
	sample(query, __builtin_offsetof(struct flash_samples, after));

	id = samples->during[0] << 8 | samples->during[1];
	if ((id == W29EE011_ID || id == LE28C1001_ID) &&
	    same(chip, samples->before, FLASH_SAMPLE_SIZE))
		for (i = 0; i < 2; i++)
			mend(chip, exposed[i], kept + i * OLD_PAGE_SIZE);
}

/* Of windows that mirror each other, only the last keeps its mark. */
static uint32_t count_ram(const struct flash_window *windows)
{
	uint32_t kept[FLASH_WINDOWS], count = 0, i;
	volatile uint32_t *word;

	for (i = 0; i < FLASH_WINDOWS; i++) {
		word = (volatile uint32_t *)flash_open(&windows[i]);
		kept[i] = *word;
		*word = RAM_MARK + i;
	}
	for (i = 0; i < FLASH_WINDOWS; i++)
		count += *(volatile uint32_t *)flash_open(&windows[i]) == RAM_MARK + i;
	while (i--)
		*(volatile uint32_t *)flash_open(&windows[i]) = kept[i];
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

	if (query->action == FLASH_PROBE || query->action == FLASH_PROBE_AT_555)
		probe(query);
	else if (query->action == FLASH_COUNT_RAM)
		query->answer.count = count_ram(query->windows);
	else if (query->action == FLASH_READ)
		copy(query->answer.bytes, flash_open(query->windows), FLASH_CELL_SIZE);
	else if (query->action == FLASH_SUM)
		sum(query->answer.crcs, flash_open(query->windows));
	cart_delay = delay;
	query->action = FLASH_ANSWERED;
}
