// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading by helper: a scan tells which cells the PC can fill in, and the rest is fetched. */
#include "daemon/cart/helper/inside.h"
#include "formats/bytes.h"

#include <string.h>

/* As much as one reply has hashes for. */
#define MAX_SUMMED (HELPER_BUFFER_SIZE / sizeof(struct hash) * HELPER_SUM_CELL)

struct scan {
	uint32_t len, cell_size;
	uint32_t spent_ns;
	bool runs; /* a known cell repeats the word before it; else it is as in the buffer */
	bool known[HELPER_BUFFER_SIZE];
};

static int find_runs(struct helper *helper, uint32_t address, struct scan *scan)
{
	const uint32_t cells = scan->len / HELPER_RUN_CELL;
	uint8_t found[HELPER_BUFFER_SIZE];
	struct request request = { HELPER_FIND_RUNS, address, cells * HELPER_RUN_CELL,
				   .reply = found, .reply_len = cells };
	const int ret = speed_run(helper, &helper->reading, &request);
	uint32_t i;

	scan->len = request.len;
	scan->cell_size = HELPER_RUN_CELL;
	scan->runs = true;

	/* A lone cell is fetched with its neighbours, which bounds the number of requests. */
	for (i = 0; !ret && i < cells; i++) {
		scan->known[i] =
			found[i] && ((i && found[i - 1]) || (i + 1 < cells && found[i + 1]));
		scan->spent_ns += found[i] * HELPER_RUN_CELL * RUN_NS;
	}
	return ret;
}

/* Whether the console's hash at @reply is that of @bytes, which are whole words. */
bool hash_matches(const uint8_t *reply, const uint8_t *bytes, uint32_t len)
{
	struct hash hash = HASH_START;

	for (uint32_t at = 0; at < len; at += 4)
		hash = hash_add(hash, bytes_le32(bytes + at));
	return bytes_le32(reply) == hash.mixed && bytes_le32(reply + 4) == hash.low;
}

static int find_unchanged(struct helper *helper, uint32_t address, const uint8_t *buf,
			  struct scan *scan)
{
	const uint32_t len = MIN(scan->len - scan->len % 4, MAX_SUMMED);
	const uint32_t cells = howmany(len, HELPER_SUM_CELL);
	uint8_t hashes[HELPER_BUFFER_SIZE];
	struct request request = { HELPER_SUM,
				   address,
				   len,
				   .work_ns = len * HASH_NS,
				   .reply = hashes,
				   .reply_len = cells * sizeof(struct hash) };
	const int ret = speed_run(helper, &helper->reading, &request);
	uint32_t i, at;

	scan->len = len;
	scan->cell_size = HELPER_SUM_CELL;
	scan->spent_ns = len * HASH_NS;
	for (i = 0, at = 0; !ret && i < cells; i++, at += HELPER_SUM_CELL)
		scan->known[i] = hash_matches(hashes + i * sizeof(struct hash), buf + at,
					      MIN(len - at, HELPER_SUM_CELL));
	return ret;
}

static int take_scan(struct helper *helper, uint32_t address, const uint8_t *buf, bool changed,
		     struct scan *scan)
{
	scan->cell_size = scan->len;
	if (scan->len < 2 * HELPER_RUN_CELL)
		return 0;

	/* The console scans words, so this chunk only gets to the first. */
	if (address % 4) {
		scan->len = 4 - address % 4;
		return 0;
	}

	if (changed)
		return find_unchanged(helper, address, buf, scan);
	return find_runs(helper, address, scan);
}

/* Where the cells end that are like the one at @at. */
static uint32_t stretch_end(const struct scan *scan, uint32_t at)
{
	const bool known = scan->known[at / scan->cell_size];

	at -= at % scan->cell_size;
	while (at < scan->len && scan->known[at / scan->cell_size] == known)
		at += scan->cell_size;
	return MIN(at, scan->len);
}

static void fill_run(uint8_t *buf, uint32_t at, uint32_t end)
{
	for (; at < MIN(end, 4); at++)
		buf[at] = 0;
	for (; at < end; at++)
		buf[at] = buf[at - 4];
}

/* As cart_read_fn, for bytes that have to cross the cable. */
static int fetch_stretch(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len,
			 enum fetch_kind kind)
{
	struct request request = { HELPER_READ, address, *len, .reply = buf, .reply_len = *len };
	int err;

	if (kind != FETCH_OWN && packer_takes(helper, address, *len))
		return packer_fetch(helper, address, buf, len);

	err = speed_run(helper, &helper->reading, &request);
	if (err)
		return err;

	if (kind != FETCH_OWN)
		packer_note_plain(helper, buf, *len);
	return 0;
}

/* *@reached tells how far it came before the turn was over or a block failed. */
static int follow_scan(struct helper *helper, uint32_t address, uint8_t *buf,
		       const struct scan *scan, enum fetch_kind kind, uint32_t *reached)
{
	uint32_t left = speed_block(helper, &helper->reading, scan->spent_ns), at, end, len;
	int err;

	for (at = 0; at < scan->len && left; at = end) {
		end = stretch_end(scan, at);
		if (scan->known[at / scan->cell_size]) {
			if (scan->runs)
				fill_run(buf, at, end);
			helper->failures = 0;
			continue;
		}

		len = MIN(end - at, left);
		err = fetch_stretch(helper, address + at, buf + at, &len, kind);
		if (err == CART_AGAIN)
			break;
		if (err)
			return err;
		end = at + len;
		left -= len;
	}

	*reached = at;
	return 0;
}

/* As cart_read_fn. */
int fetch_chunk(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len,
		enum fetch_kind kind)
{
	struct scan scan = { .len = MIN(*len, helper->scan_size) };
	uint32_t reached;
	int err;

	err = speed_get_ready(helper, &helper->reading, *len);
	if (err)
		return err;

	err = take_scan(helper, address, buf, kind == FETCH_CHANGES, &scan);
	if (err)
		return err;

	err = follow_scan(helper, address, buf, &scan, kind, &reached);
	if (err)
		return err;
	if (!reached)
		return CART_AGAIN;

	/* What was scanned and not reached is scanned again, so look no further than is reached. */
	if (reached == scan.len)
		helper->scan_size = MIN(helper->scan_size + reached, MAX_BLOCK);
	else
		helper->scan_size = roundup(reached, HELPER_SUM_CELL);
	*len = reached;
	return 0;
}
