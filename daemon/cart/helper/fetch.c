// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading by helper: a survey tells which cells the PC can fill in, and the rest is fetched. */
#include "daemon/cart/helper/inside.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

/* The console's time to see that a byte belongs to a run. */
#define RUN_NS 90

struct survey {
	uint32_t len, cell_size;
	uint32_t spent_ns;
	bool runs; /* a known cell repeats the word before it; else it is as in the buffer */
	bool known[HELPER_BUFFER_SIZE];
};

static int find_runs(struct helper *helper, uint32_t address, struct survey *survey)
{
	const uint32_t cells = survey->len / HELPER_RUN_CELL;
	uint8_t found[HELPER_BUFFER_SIZE];
	struct request request = { HELPER_FIND_RUNS, address, cells * HELPER_RUN_CELL,
				   .reply = found, .reply_len = cells };
	const int ret = pace_run(helper, &helper->reading, &request);
	uint32_t i;

	survey->len = request.len;
	survey->cell_size = HELPER_RUN_CELL;
	survey->runs = true;

	/* A lone cell is fetched with its neighbours, which bounds the number of requests. */
	for (i = 0; !ret && i < cells; i++) {
		survey->known[i] =
			found[i] && ((i && found[i - 1]) || (i + 1 < cells && found[i + 1]));
		survey->spent_ns += found[i] * HELPER_RUN_CELL * RUN_NS;
	}
	return ret;
}

static int find_unchanged(struct helper *helper, uint32_t address, const uint8_t *buf,
			  struct survey *survey)
{
	const uint32_t cells = howmany(survey->len, HELPER_SUM_CELL);
	uint32_t crcs[HELPER_BUFFER_SIZE / sizeof(uint32_t)], i, at;
	struct request request = { HELPER_SUM, address, survey->len, .reply = (uint8_t *)crcs,
				   .reply_len = cells * sizeof(*crcs) };
	const int ret = pace_run(helper, &helper->reading, &request);

	survey->cell_size = HELPER_SUM_CELL;
	survey->spent_ns = survey->len * CRC_NS;
	for (i = 0, at = 0; !ret && i < cells; i++, at += HELPER_SUM_CELL)
		survey->known[i] = le32toh(crcs[i]) ==
				   crc32(0, buf + at, MIN(survey->len - at, HELPER_SUM_CELL));
	return ret;
}

static int take_survey(struct helper *helper, uint32_t address, const uint8_t *buf, bool changed,
		       struct survey *survey)
{
	survey->cell_size = survey->len;
	if (survey->len < 2 * HELPER_RUN_CELL)
		return 0;
	if (changed)
		return find_unchanged(helper, address, buf, survey);
	if (address % 4 == 0)
		return find_runs(helper, address, survey);

	/* Runs are found by words, so this chunk only gets to the first. */
	survey->len = 4 - address % 4;
	return 0;
}

/* Where the cells end that are like the one at @at. */
static uint32_t stretch_end(const struct survey *survey, uint32_t at)
{
	const bool known = survey->known[at / survey->cell_size];

	while (at < survey->len && survey->known[at / survey->cell_size] == known)
		at += survey->cell_size;
	return MIN(at, survey->len);
}

static void fill_run(uint8_t *buf, uint32_t at, uint32_t end)
{
	for (; at < end; at++)
		buf[at] = at < 4 ? 0 : buf[at - 4];
}

/* Returns how far it came before the turn was over or a block failed. */
static int follow_survey(struct helper *helper, uint32_t address, uint8_t *buf,
			 const struct survey *survey)
{
	uint32_t left = pace_block(helper, &helper->reading, survey->spent_ns), at, end;
	struct request request = { .action = HELPER_READ };
	int ret;

	for (at = 0; at < survey->len && left; at = end) {
		end = stretch_end(survey, at);
		if (survey->known[at / survey->cell_size]) {
			if (survey->runs)
				fill_run(buf, at, end);
			helper->failures = 0;
			continue;
		}

		end = MIN(end, at + left);
		left -= end - at;
		request.address = address + at;
		request.len = request.reply_len = end - at;
		request.reply = buf + at;
		ret = pace_run(helper, &helper->reading, &request);
		if (ret)
			return ret < 0 ? ret : (int)at;
	}
	return at;
}

/* With @changed, @buf holds what was read before. */
int fetch_chunk(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len, bool changed)
{
	struct survey survey = { .len = MIN(len, helper->survey_size) };
	int ret = pace_get_ready(helper, &helper->reading, len);

	if (!ret)
		ret = take_survey(helper, address, buf, changed, &survey);
	if (ret)
		return MIN(ret, 0);

	/* What was surveyed and not reached is surveyed again, so look ahead as far as pays. */
	ret = follow_survey(helper, address, buf, &survey);
	if (ret == (int)survey.len)
		helper->survey_size = MIN(helper->survey_size + ret, MAX_BLOCK);
	else if (ret > 0)
		helper->survey_size = roundup(ret, HELPER_SUM_CELL);
	return ret;
}
