// SPDX-License-Identifier: LGPL-2.1-or-later
/* Cheats. The daemon reads the codes and keeps them. */
#include "formats/wording.h"
#include "libclient/handle.h"

#include <stdlib.h>

struct listener {
	xplorer_cheat_fn fn;
	void *data;
};

int xplorer_cheat_on(struct xplorer *xp, const char *name, const char *codes,
		     enum xplorer_cheat_family family, unsigned int flags)
{
	const char *texts[] = { text_or(name, ""), codes, NULL };
	const size_t size = strlen(texts[0]) + strlen(codes) + 2;
	struct message m = { MESSAGE_CHEAT_ON,
			     .word = { [CHEAT_ON_FAMILY] = family, [CHEAT_ON_FLAGS] = flags } };
	char *bytes;
	int err;

	if (size > MESSAGE_MAX_BYTES)
		return xp_fail(xp, XPLORER_ERR_LIMIT, "Split the cheat.",
			       "a cheat of %zu bytes is over the limit of a message", size);

	bytes = malloc(size);
	if (!bytes)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	message_set_texts(&m, bytes, size, texts);
	err = xp_ask(xp, &m);
	free(bytes);
	if (err)
		return err;
	return m.word[CHEAT_ON_REPLY_ID] & INT32_MAX;
}

int xplorer_cheat_off(struct xplorer *xp, int id)
{
	if (id == XPLORER_CHEAT_ALL)
		return xp_ask_word(xp, MESSAGE_CHEAT_OFF, CHEAT_OFF_ALL);
	if (id <= 0)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "no cheat has the number %d", id);

	return xp_ask_word(xp, MESSAGE_CHEAT_OFF, id);
}

static void pass_cheat(struct message *item, const void *data)
{
	const struct listener *listener = data;
	struct xplorer_cheat cheat = { .size = sizeof(cheat),
				       .id = item->word[CHEAT_ITEM_ID] & INT32_MAX,
				       .family = item->word[CHEAT_ITEM_FAMILY],
				       .engine = item->word[CHEAT_ITEM_ENGINE] };

	cheat.name = message_take_text(item);
	cheat.codes = message_take_text(item);
	listener->fn(listener->data, &cheat);
}

int xplorer_cheat_list(struct xplorer *xp, xplorer_cheat_fn fn, void *data)
{
	const struct listener listener = { fn, data };
	struct message m = { .type = MESSAGE_CHEAT_LIST };

	return xp_ask_items(xp, &m, pass_cheat, &listener);
}
