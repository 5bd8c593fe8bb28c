// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The requests of console/saturn/helper/protocol.h, and getting back in step after one has failed.
 */
#include "daemon/cart/saturn/saturn.h"
#include "formats/bytes.h"

#include <string.h>
#include <zlib.h>

#define WORD 4

/* After so many probes in a row have shown nothing, zeros go between them. */
#define BARE_PROBES 2
#define ZEROS	    256
#define MAX_PROBES  (BARE_PROBES + SATURN_CD64_CHUNK_SIZE / ZEROS + 8)

/* The shortest chunk has room for their CRCs, and the console sums them in some 30 ms. */
#define CELLS_AT_ONCE 16

/*
 * Data could pass for the answers to one repeated byte.
 * None of these means anything to either side.
 */
static const uint8_t probe[] = { 0x11, 0x22, 0x34, 0x00 };

struct request {
	struct chunk chunk;
	uint32_t operation;
};

static bool is_answer(const uint8_t *replies, uint8_t key)
{
	for (size_t i = 0; i < sizeof(probe); i++)
		if (replies[i] != (probe[i] ^ key))
			return false;
	return true;
}

static int send_probes(struct cart *cart, enum saturn_presence *presence)
{
	uint8_t replies[sizeof(probe)];
	int err;

	for (unsigned int i = 0; i < MAX_PROBES; i++) {
		if (i >= BARE_PROBES) {
			err = exchange_bytes(cart, NULL, NULL, ZEROS, NULL);
			if (err)
				return err;
		}

		err = exchange_bytes(cart, probe, replies, sizeof(probe), NULL);
		if (err)
			return err;

		if (is_answer(replies, SATURN_IDLE_KEY))
			*presence = SATURN_IS_IDLE;
		else if (is_answer(replies, SATURN_BUSY_KEY))
			*presence = SATURN_IS_BUSY;
		if (*presence != SATURN_IS_GONE)
			return 0;
	}

	if (replies[0] == EXCHANGE_UNDRIVEN)
		return saturn_cd64_fail_undriven(cart);
	return 0;
}

int saturn_helper_look(struct cart *cart, enum saturn_presence *presence)
{
	struct saturn *saturn = to_saturn(cart);
	int err;

	*presence = SATURN_IS_GONE;
	saturn->helper_is_idle = false;
	/*
	 * The firmware is inside a function then, and would take a probe for that function's data.
	 */
	if (*saturn->link.unfinished)
		return 0;

	err = send_probes(cart, presence);
	if (err == XPLORER_ERR_TIMEOUT)
		return 0;

	saturn->helper_is_idle = *presence == SATURN_IS_IDLE;
	return err;
}

static int get_in_step(struct cart *cart)
{
	enum saturn_presence presence;
	int err;

	if (to_saturn(cart)->helper_is_idle)
		return 0;

	err = saturn_helper_look(cart, &presence);
	if (err)
		return err;
	if (presence == SATURN_IS_BUSY)
		return flash_refuse_busy(cart);
	if (presence == SATURN_IS_GONE)
		return fail(&cart->fault, XPLORER_ERR_NO_CONSOLE, CUT_OFF_HINT,
			    "our code on the console has stopped answering");
	return 0;
}

static int send_header(struct cart *cart, const struct request *request, uint32_t *crc)
{
	/* The start, three words, their CRC, and the byte that fetches the verdict on them. */
	uint8_t header[1 + 4 * WORD + 1] = { SATURN_START };
	uint8_t *words = header + 1;
	int err;

	bytes_put_be(words, WORD, request->operation);
	bytes_put_be(words + WORD, WORD, request->chunk.address);
	bytes_put_be(words + 2 * WORD, WORD, request->chunk.len);
	*crc = crc32(0, words, 3 * WORD);
	bytes_put_be(words + 3 * WORD, WORD, *crc);

	err = exchange_bytes(cart, header, header, sizeof(header), NULL);
	if (err)
		return err;
	if (header[sizeof(header) - 1] != SATURN_ACCEPTED)
		return XPLORER_ERR_DAMAGED;
	return 0;
}

static int exchange_request(struct cart *cart, const struct request *request)
{
	const struct chunk *chunk = &request->chunk;
	uint8_t trailer[WORD];
	uint32_t crc;
	int err;

	err = send_header(cart, request, &crc);
	if (err)
		return err;

	err = exchange_bytes(cart, chunk->out, chunk->in, chunk->len, NULL);
	if (err)
		return err;

	err = exchange_bytes(cart, NULL, trailer, sizeof(trailer), NULL);
	if (err)
		return err;

	if (chunk->in)
		crc = crc32(crc, chunk->in, chunk->len);
	if (chunk->out)
		crc = crc32(crc, chunk->out, chunk->len);
	if (bytes_be(trailer, WORD) != crc)
		return XPLORER_ERR_DAMAGED;
	return 0;
}

static int try_request(struct cart *cart, struct chunk *chunk)
{
	int err;

	err = get_in_step(cart);
	if (err)
		return err;

	err = exchange_request(cart, container_of(chunk, struct request, chunk));
	to_saturn(cart)->helper_is_idle = !err;
	/* After a reset the firmware could take the byte that is left for its greeting. */
	if (err == XPLORER_ERR_TIMEOUT)
		exchange_leave_zero(cart);
	return err;
}

int saturn_helper_ask(struct cart *cart, uint32_t operation)
{
	struct request request = { .operation = operation };

	return saturn_cd64_move(cart, try_request, &request.chunk);
}

int saturn_helper_ask_once(struct cart *cart, uint32_t operation)
{
	struct request request = { .operation = operation };

	return try_request(cart, &request.chunk);
}

static int move_range(struct cart *cart, uint32_t operation, struct chunk range)
{
	while (range.len) {
		struct request request = { range, operation };
		const int err = saturn_cd64_move(cart, try_request, &request.chunk);

		if (err)
			return err;

		range.address += request.chunk.len;
		range.len -= request.chunk.len;
		if (range.in)
			range.in += request.chunk.len;
		else
			range.out += request.chunk.len;
	}
	return 0;
}

int saturn_helper_read(struct cart *cart, uint32_t address, void *buf, uint32_t len)
{
	return move_range(cart, SATURN_READ, (struct chunk){ address, len, .in = buf });
}

int saturn_helper_write(struct cart *cart, uint32_t address, const void *buf, uint32_t len)
{
	return move_range(cart, SATURN_WRITE, (struct chunk){ address, len, .out = buf });
}

int saturn_helper_sum(struct cart *cart, uint32_t address, uint32_t *crcs, uint32_t count)
{
	uint8_t words[CELLS_AT_ONCE * WORD];

	for (uint32_t cell = 0; cell < count; cell += CELLS_AT_ONCE) {
		const uint32_t cells = MIN(count - cell, CELLS_AT_ONCE);
		struct request request = {
			{ address + cell * SATURN_CELL_SIZE, cells * WORD, .in = words }, SATURN_SUM
		};
		const int err = saturn_cd64_move(cart, try_request, &request.chunk);

		if (err)
			return err;
		for (size_t i = 0; i < cells; i++)
			crcs[cell + i] = bytes_be(words + i * WORD, WORD);
	}
	return 0;
}

static int update_cell(struct cart *cart, uint32_t address, uint8_t *cell, uint32_t crc)
{
	static const uint8_t fillers[] = { 0x00, 0xff };

	if (crc32(0, cell, SATURN_CELL_SIZE) == crc)
		return 0;

	for (size_t i = 0; i < sizeof(fillers); i++) {
		memset(cell, fillers[i], SATURN_CELL_SIZE);
		if (crc32(0, cell, SATURN_CELL_SIZE) == crc)
			return 0;
	}
	return saturn_helper_read(cart, address, cell, SATURN_CELL_SIZE);
}

int saturn_helper_update(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len)
{
	uint32_t crcs[FLASH_MAX_SIZE / SATURN_CELL_SIZE];
	const uint32_t count = len / SATURN_CELL_SIZE;
	int err;

	err = saturn_helper_sum(cart, address, crcs, count);
	for (uint32_t cell = 0; !err && cell < count; cell++) {
		const uint32_t at = cell * SATURN_CELL_SIZE;

		err = update_cell(cart, address + at, buf + at, crcs[cell]);
	}
	return err;
}

int saturn_helper_get_status(struct cart *cart, struct saturn_status *status)
{
	uint8_t words[STATUS_SIZE];
	const int err = saturn_helper_read(cart, SATURN_STATUS, words, sizeof(words));

	if (err)
		return err;

	*status = (struct saturn_status){
		.role = bytes_be(words + STATUS_ROLE, WORD),
		.verdict = bytes_be(words + STATUS_VERDICT, WORD),
		.wrong_address = bytes_be(words + STATUS_WRONG_ADDRESS, WORD),
		.wrong_value = bytes_be(words + STATUS_WRONG_VALUE, WORD),
		.before_id = bytes_be(words + STATUS_BEFORE_ID, WORD),
		.in_id = bytes_be(words + STATUS_IN_ID, WORD),
		.after_id = bytes_be(words + STATUS_AFTER_ID, WORD),
	};
	return 0;
}
