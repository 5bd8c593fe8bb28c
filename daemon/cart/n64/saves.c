// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of console/n64/saves/protocol.h. */
#include "daemon/cart/n64/saves.h"

#include "console/n64/hardware.h"
#include "daemon/base/util.h"
#include "formats/bytes.h"

#include <string.h>
#include <zlib.h>

/* The program is waited for in turns of this length. */
#define WAIT_MS 1000
/* It takes 6 s to write a whole EEPROM or FlashRAM, and 3 s to read a pak. */
#define WAITS_FOR_PROBE 3
#define WAITS_FOR_DATA	30

#define TRIES 8

/* access->phase counts these on, through one try after another. */
enum phase {
	SENDING, /* access->done counts the bytes */
	WAITING, /* and then the turns */
	PHASES
};

struct job {
	const struct n64_runner *runner;
	enum saves_operation operation;
	enum saves_memory memory;
	struct save_access *access;
	uint8_t words[4 * SAVES_WORDS];
};

static uint32_t get_word(const struct job *job, enum saves_word word)
{
	return bytes_be(job->words + 4 * word, 4);
}

static void set_word(struct job *job, enum saves_word word, uint32_t value)
{
	bytes_put_be(job->words + 4 * word, 4, value);
}

static uint32_t address_of(const struct job *job, uint32_t offset)
{
	return (job->runner->base + offset) | N64_UNCACHED;
}

/* Sends the next chunk of a write's data. The program checks their CRC. */
static int send_data(struct cart *cart, const struct job *job)
{
	struct save_access *access = job->access;
	const uint32_t address = address_of(job, SAVES_DATA) + access->done;
	const uint32_t len = MIN(access->len - access->done, cart->ops->chunk_size);
	const uint8_t *bytes = access->bytes + access->done;

	access->done += len;
	if (access->phase < PHASES)
		return cart_write_by(cart, cart->ops->write, address, bytes, len);
	return cart_write_all(cart, address, bytes, len);
}

static int send_job(struct cart *cart, struct job *job)
{
	const struct save_access *access = job->access;
	uint32_t crc;

	set_word(job, SAVES_OPERATION, job->operation);
	set_word(job, SAVES_MEMORY, job->memory);
	set_word(job, SAVES_OFFSET, access->offset);
	set_word(job, SAVES_LENGTH, access->len);
	crc = crc32(0, job->words, 4 * SAVES_CRC);
	if (job->operation == SAVES_WRITE)
		crc = crc32(crc, access->bytes, access->len);
	set_word(job, SAVES_CRC, crc);
	set_word(job, SAVES_STATUS, SAVES_WAITING);

	return cart_write_all(cart, address_of(job, SAVES_JOB), job->words, sizeof(job->words));
}

/* The comparison comes after every write, since a damaged address could send one into the code. */
static int send_program(struct cart *cart, const struct job *job)
{
	const struct n64_runner *runner = job->runner;
	bool is_whole;
	int err;

	for (int try = 0; try < TRIES; try++) {
		err = runner->compare(cart, address_of(job, 0), runner->image, *runner->size,
				      &is_whole);
		if (err || is_whole)
			return err;

		err = cart_write_all(cart, address_of(job, 0), runner->image, *runner->size);
		if (err)
			return err;
	}
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, runner->damage_hint,
		    "our code was damaged on the cable %d times", TRIES);
}

static int start(struct cart *cart, struct job *job)
{
	const struct n64_runner *runner = job->runner;
	int err;

	if (runner->check) {
		err = runner->check(cart);
		if (err)
			return err;
	}

	err = send_job(cart, job);
	if (err)
		return err;

	err = send_program(cart, job);
	if (err)
		return err;
	return runner->call(cart, address_of(job, 0));
}

static int next_phase(struct save_access *access)
{
	access->phase++;
	access->done = 0;
	return CART_AGAIN;
}

static int try_again(struct cart *cart, const struct job *job)
{
	struct save_access *access = job->access;

	if (access->phase / PHASES + 1 < TRIES) {
		cart->retries++;
		return next_phase(access);
	}
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, job->runner->damage_hint,
		    "%s did not run our code on sound data in %d tries", job->runner->title, TRIES);
}

static int fetch_data(struct cart *cart, const struct job *job)
{
	struct save_access *access = job->access;
	const uint32_t address = address_of(job, SAVES_DATA);
	int err;

	err = cart_read_by(cart, cart->ops->read, address, access->bytes, access->len);
	if (err || crc32(0, access->bytes, access->len) == get_word(job, SAVES_DATA_CRC))
		return err;

	err = cart_read_all(cart, address, access->bytes, access->len);
	if (err || crc32(0, access->bytes, access->len) == get_word(job, SAVES_DATA_CRC))
		return err;
	return try_again(cart, job);
}

int n64_saves_fail_absent(struct cart *cart, const struct save_memory *memory)
{
	return fail(&cart->fault, XPLORER_ERR_NO_CARD,
		    "A game saves to one of pak1, sram, eeprom and flashram.", "%s is not there",
		    memory->title);
}

static int take_result(struct cart *cart, const struct job *job)
{
	struct save_access *access = job->access;
	const char *title = access->memory->title;

	switch (get_word(job, SAVES_STATUS)) {
	case SAVES_DONE:
		access->layout.size = get_word(job, SAVES_SIZE);
		if (job->operation == SAVES_READ)
			return fetch_data(cart, job);
		return 0;
	case SAVES_NO_CONTROLLER:
		return fail(&cart->fault, XPLORER_ERR_NO_CARD, "Plug it in.",
			    "controller %u does not answer", job->memory - SAVES_PAK_1 + 1);
	case SAVES_ABSENT:
		return n64_saves_fail_absent(cart, access->memory);
	case SAVES_UNKNOWN_CHIP:
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Please report that ID.",
			    "%s has the ID %08Xh, which is not known, so it is left alone", title,
			    get_word(job, SAVES_CHIP_ID));
	case SAVES_FAILED:
		return fail(&cart->fault, XPLORER_ERR_CARD_FAILED,
			    "Clean its contacts, push it in firmly, and try again.",
			    "%s stopped answering, or did not take the data", title);
	default:
		return try_again(cart, job);
	}
}

static int fetch_words(struct cart *cart, struct job *job, bool is_last_wait)
{
	cart_scoped_timeout(cart, WAIT_MS);
	int err;

	/* A cart may miss the end of the program between two turns, and a read finds it anyway. */
	if (job->runner->await && !is_last_wait) {
		err = job->runner->await(cart);
		if (err)
			return err;
	}
	return cart_read_all(cart, address_of(job, SAVES_JOB), job->words, sizeof(job->words));
}

static int await_result(struct cart *cart, struct job *job)
{
	uint32_t waits = WAITS_FOR_DATA;
	bool is_last_wait;
	int err;

	if (job->operation == SAVES_PROBE)
		waits = WAITS_FOR_PROBE;

	job->access->done++;
	is_last_wait = job->access->done == waits;
	err = fetch_words(cart, job, is_last_wait);
	if (!err)
		return take_result(cart, job);
	if (err != XPLORER_ERR_NO_CONSOLE)
		return err;
	if (!is_last_wait)
		return CART_AGAIN;
	return fail(&cart->fault, XPLORER_ERR_TIMEOUT, job->runner->silence_hint,
		    "%s did not answer again after it had started our code", job->runner->title);
}

static int step(struct cart *cart, enum saves_operation operation, struct save_access *access)
{
	const struct n64_memory *memory = access->memory->data;
	struct job job = { .runner = memory->runner,
			   .operation = operation,
			   .memory = memory->number,
			   .access = access };
	int err;

	if (cart->method == XPLORER_METHOD_STOCK)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --method.",
			    "%s's %s cannot reach %s", job.runner->title, job.runner->firmware,
			    access->memory->title);

	if (access->phase % PHASES == WAITING)
		return await_result(cart, &job);

	if (operation == SAVES_WRITE && access->done < access->len) {
		err = send_data(cart, &job);
		if (err)
			return err;
		return CART_AGAIN;
	}

	err = start(cart, &job);
	if (err)
		return err;
	return next_phase(access);
}

int n64_saves_probe(struct cart *cart, struct save_access *access)
{
	const struct n64_memory *memory = access->memory->data;

	access->layout.kind = memory->kind;
	access->layout.write_unit = memory->unit;
	return step(cart, SAVES_PROBE, access);
}

int n64_saves_read(struct cart *cart, struct save_access *access)
{
	return step(cart, SAVES_READ, access);
}

int n64_saves_write(struct cart *cart, struct save_access *access)
{
	return step(cart, SAVES_WRITE, access);
}

bool n64_is_open_bus(const uint8_t bytes[N64_BUS_SAMPLE])
{
	static const uint8_t open_bus[] = { 0, 0, 0, 0, 0, 4, 0, 4, 0, 8, 0, 8, 0, 12, 0, 12 };

	return !memcmp(bytes, open_bus, N64_BUS_SAMPLE);
}
