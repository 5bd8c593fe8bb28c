// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/common/reread.h"

#include <string.h>

static bool is_proven(const struct reread *reread, const uint8_t *copy)
{
	return reread->is_proven && reread->is_proven(copy, reread->len);
}

/* Each copy that differs from @expected is stored in @latest, unless that is NULL. */
static int read_until_match(const struct reread *reread, const uint8_t *expected, uint8_t *latest,
			    bool *matched)
{
	int err;

	*matched = false;
	for (unsigned int reads = 0; reads < reread->max_reads; reads++) {
		err = reread->read(reread->context, reread->scratch, reread->len);
		if (err)
			return err;

		*matched = memcmp(reread->scratch, expected, reread->len) == 0;
		if (*matched)
			break;
		if (!latest)
			continue;

		memcpy(latest, reread->scratch, reread->len);
		*matched = is_proven(reread, latest);
		if (*matched)
			break;
	}
	return 0;
}

int reread_until_agreed(const struct reread *reread, uint8_t *copy, bool *agreed)
{
	*agreed = is_proven(reread, copy);
	if (*agreed)
		return 0;
	return read_until_match(reread, copy, copy, agreed);
}

int reread_until_equal(const struct reread *reread, const uint8_t *expected, bool *equal)
{
	return read_until_match(reread, expected, NULL, equal);
}
