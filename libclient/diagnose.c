// SPDX-License-Identifier: LGPL-2.1-or-later
/* The checks of `xplorer doctor`. The daemon makes them. */
#include "libclient/handle.h"

struct listener {
	xplorer_finding_fn fn;
	void *data;
};

static void pass_finding(struct message *item, const void *data)
{
	const struct listener *listener = data;
	struct xplorer_finding finding = { .size = sizeof(finding),
					   .verdict = item->word[DIAGNOSE_ITEM_VERDICT] };

	finding.check = message_take_text(item);
	finding.text = message_take_text(item);
	finding.cure = message_take_text(item);
	listener->fn(listener->data, &finding);
}

int xplorer_diagnose(struct xplorer *xp, xplorer_finding_fn fn, void *data)
{
	const struct listener listener = { fn, data };
	struct message m = { .type = MESSAGE_DIAGNOSE };

	return xp_ask_items(xp, &m, pass_finding, &listener);
}

int xplorer_capture_pins(struct xplorer *xp, char vcd[XPLORER_CAPTURE_MAX])
{
	struct message m = { .type = MESSAGE_CAPTURE_PINS };
	const int err = xp_ask(xp, &m);
	size_t len;

	if (err)
		return err;

	len = MIN(m.len, XPLORER_CAPTURE_MAX - 1);
	memcpy(vcd, m.bytes, len);
	vcd[len] = '\0';
	return 0;
}
