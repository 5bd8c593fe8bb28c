// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libcd64 shows that the BIOS runs what arrives in its scratch RAM with a good checksum. That the
 * code may return, and the BIOS then listens again, is an assumption: the handshake of the CD64's
 * port is not documented, so our code cannot answer by itself.
 *
 * In its pak menu the BIOS takes the same command for "copy this onto the pak". Nothing tells which
 * menu it is in, but the pak menu leaves the pak's image in the scratch RAM. While one is there, no
 * code is sent.
 */
#include "daemon/cart/cd64/program.h"
#include "daemon/cart/cd64/link.h"
#include "formats/volume/n64/pak.h"

#include <zlib.h>

/* The program is waited for in turns of this length. */
#define WAIT_MS 1000
/* It takes 6 s to write a whole EEPROM or FlashRAM, and 3 s to read a pak. */
#define WAITS_FOR_PROBE 3
#define WAITS_FOR_DATA	30

#define TRIES 8

#define HINT_STOCK "`--method stock` reaches the SRAM and the pak without it."

extern const uint8_t n64_saves_image[], n64_saves_jump_image[];
extern const uint32_t n64_saves_size, n64_saves_jump_size;

/* access->phase counts these on, through one try after another. */
enum phase {
	SENDING, /* access->done counts the bytes */
	WAITING, /* and then the turns */
	PHASES
};

struct job {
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

int cd64_scratch_has_pak(struct cart *cart, bool *has_pak)
{
	uint8_t page[PAK_PAGE_SIZE];
	const int err = cart_read_all(cart, CD64_SCRATCH, page, sizeof(page));

	*has_pak = !err && pak_find_id(page, sizeof(page));
	return err;
}

static int check_not_in_pak_menu(struct cart *cart)
{
	bool has_pak;
	const int err = cd64_scratch_has_pak(cart, &has_pak);

	if (err || !has_pak)
		return err;
	return fail(
		&cart->fault, XPLORER_ERR_UNSUPPORTED,
		"There, `--method stock` reaches the pak. For all else, switch the console off and on, and choose CD64 Tools, Pro Comms Link.",
		"the CD64 is or has been in " CD64_PAK_MENU
		", where it would copy our code onto the pak");
}

/* Sends the next chunk of a write's data. The program checks their CRC. */
static int send_data(struct cart *cart, struct save_access *access)
{
	const uint32_t address = CD64_UNCACHED(SAVES_DATA) + access->done;
	const uint32_t len = MIN(access->len - access->done, SATURN_CD64_CHUNK_SIZE);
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

	return cart_write_all(cart, CD64_UNCACHED(SAVES_JOB), job->words, sizeof(job->words));
}

/* The comparison comes after every write, since a damaged address could send one into the code. */
static int send_program(struct cart *cart)
{
	const uint32_t address = CD64_UNCACHED(SAVES_PROGRAM_BASE);
	uint8_t seen[SAVES_PROGRAM_ROOM];
	int err;

	for (int try = 0; try < TRIES; try++) {
		err = cart_read_by(cart, cart->ops->read, address, seen, n64_saves_size);
		if (err || !memcmp(seen, n64_saves_image, n64_saves_size))
			return err;

		err = cart_write_all(cart, address, n64_saves_image, n64_saves_size);
		if (err)
			return err;
	}
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT,
		    "our code was damaged on the cable %d times", TRIES);
}

static int start(struct cart *cart, struct job *job)
{
	int err;

	err = check_not_in_pak_menu(cart);
	if (err)
		return err;

	err = send_job(cart, job);
	if (err)
		return err;

	err = send_program(cart);
	if (err)
		return err;

	/* The verdict may be what was damaged, so only the job's status tells whether it has run.
	 */
	err = cd64_deliver(cart, CD64_SCRATCH, n64_saves_jump_image, n64_saves_jump_size);
	if (err == XPLORER_ERR_DAMAGED)
		return 0;
	return err;
}

static int next_phase(struct save_access *access)
{
	access->phase++;
	access->done = 0;
	return CART_AGAIN;
}

static int try_again(struct cart *cart, struct save_access *access)
{
	if (access->phase / PHASES + 1 < TRIES) {
		cart->retries++;
		return next_phase(access);
	}
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT " " HINT_STOCK,
		    "the CD64 did not run our code on sound data in %d tries", TRIES);
}

static int fetch_data(struct cart *cart, const struct job *job)
{
	struct save_access *access = job->access;
	const uint32_t address = CD64_UNCACHED(SAVES_DATA);
	int err;

	err = cart_read_by(cart, cart->ops->read, address, access->bytes, access->len);
	if (err || crc32(0, access->bytes, access->len) == get_word(job, SAVES_DATA_CRC))
		return err;

	err = cart_read_all(cart, address, access->bytes, access->len);
	if (err || crc32(0, access->bytes, access->len) == get_word(job, SAVES_DATA_CRC))
		return err;
	return try_again(cart, access);
}

int cd64_fail_absent(struct cart *cart, const struct save_memory *memory)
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
		return cd64_fail_absent(cart, access->memory);
	case SAVES_UNKNOWN_CHIP:
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Please report that ID.",
			    "%s has the ID %08Xh, which is not known, so it is left alone", title,
			    get_word(job, SAVES_CHIP_ID));
	case SAVES_FAILED:
		return fail(&cart->fault, XPLORER_ERR_CARD_FAILED,
			    "Clean its contacts, push it in firmly, and try again.",
			    "%s stopped answering, or did not take the data", title);
	default:
		return try_again(cart, access);
	}
}

static int await_result(struct cart *cart, struct job *job)
{
	cart_scoped_timeout(cart, WAIT_MS);
	uint32_t waits = WAITS_FOR_DATA;
	int err;

	if (job->operation == SAVES_PROBE)
		waits = WAITS_FOR_PROBE;

	err = cart_read_all(cart, CD64_UNCACHED(SAVES_JOB), job->words, sizeof(job->words));
	if (!err)
		return take_result(cart, job);
	if (err != XPLORER_ERR_NO_CONSOLE)
		return err;
	if (++job->access->done < waits)
		return CART_AGAIN;
	return fail(&cart->fault, XPLORER_ERR_TIMEOUT,
		    "Check the cable, and reset the console. " HINT_STOCK,
		    "the CD64 did not answer again after it had started our code");
}

int cd64_program_step(struct cart *cart, enum saves_operation operation, enum saves_memory memory,
		      struct save_access *access)
{
	struct job job = { .operation = operation, .memory = memory, .access = access };
	int err;

	if (access->phase % PHASES == WAITING)
		return await_result(cart, &job);

	if (operation == SAVES_WRITE && access->done < access->len) {
		err = send_data(cart, access);
		if (err)
			return err;
		return CART_AGAIN;
	}

	err = start(cart, &job);
	if (err)
		return err;
	return next_phase(access);
}
