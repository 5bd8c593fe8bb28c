// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/search/value.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/bytes.h"
#include "tools/cli/number.h"
#include "tools/cli/output/report.h"

#define RANGE_MARK ".."

struct value_range value_limits(const struct xplorer_search *search)
{
	const int64_t max = size_mask(xplorer_search_get_value_size(search));

	return (struct value_range){ -(max + 1) / 2, max };
}

uint32_t value_bits(const struct xplorer_search *search, int64_t value)
{
	return value & value_limits(search).high;
}

int value_parse(struct cli *cli, const struct xplorer_search *search, const char *text,
		int64_t *value)
{
	const struct value_range limits = value_limits(search);
	const bool is_negative = *text == '-';
	uint32_t magnitude = 0;
	int err;

	if (is_negative) {
		err = number_parse_count(text + 1, &magnitude);
		*value = -(int64_t)magnitude;
	} else {
		err = number_parse_count(text, &magnitude);
		*value = magnitude;
	}
	if (err || *value < limits.low || *value > limits.high)
		return fail_usage(cli, NULL,
				  "the value takes a number from %" PRId64 " to %" PRId64
				  ", not '%s'",
				  limits.low, limits.high, text);

	return 0;
}

int value_parse_range(struct cli *cli, const struct xplorer_search *search, const char *text,
		      struct value_range *range)
{
	const char *mark = strstr(text, RANGE_MARK);
	char *low = strdup(text);
	int err;

	if (!low)
		return fail_no_memory(cli);
	if (mark)
		low[mark - text] = '\0';

	err = value_parse(cli, search, low, &range->low);
	free(low);
	range->high = range->low;
	if (!err && mark)
		err = value_parse(cli, search, mark + strlen(RANGE_MARK), &range->high);
	if (err)
		return err;

	if (range->low > range->high)
		return fail_usage(cli, "Give the lower value first: 10..20.",
				  "the range '%s' is empty", text);
	if (range->high - range->low > value_limits(search).high)
		return fail_usage(cli, "Keep it within the signed or within the unsigned values.",
				  "the range '%s' has every value", text);

	return 0;
}
