// SPDX-License-Identifier: LGPL-2.1-or-later
/* What the cart says about itself. */
#include "libclient/handle.h"

#include <stdlib.h>

struct xplorer_info {
	enum xplorer_state state;
	bool frozen;
	uint32_t capabilities;
	const char *cart, *firmware, *port, *port_kind;
	char texts[];
};

const char *xplorer_state_name(enum xplorer_state state)
{
	switch (state) {
	case XPLORER_STATE_OFF:
		return "off";
	case XPLORER_STATE_MENU:
		return "menu";
	case XPLORER_STATE_GAME:
		return "game";
	case XPLORER_STATE_RESCUE:
		return "rescue";
	case XPLORER_STATE_ON:
		return "on";
	case XPLORER_STATE_PARKED:
		return "parked";
	}
	return "unknown";
}

int xplorer_get_info(struct xplorer *xp, struct xplorer_info **info)
{
	struct message m = { .type = MESSAGE_INFO };
	struct xplorer_info *made;
	int err;

	err = xp_ask(xp, &m);
	if (err)
		return err;

	made = malloc(sizeof(*made) + m.len);
	if (!made)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	m.bytes = memcpy(made->texts, m.bytes, m.len);
	made->state = m.word[INFO_REPLY_STATE];
	made->frozen = m.word[INFO_REPLY_FROZEN];
	made->capabilities = m.word[INFO_REPLY_CAPABILITIES];
	made->cart = message_take_text(&m);
	made->firmware = message_take_text(&m);
	made->port = message_take_text(&m);
	made->port_kind = message_take_text(&m);
	*info = made;
	return 0;
}

void xplorer_info_free(struct xplorer_info *info)
{
	free(info);
}

const char *xplorer_info_get_cart(const struct xplorer_info *info)
{
	return info->cart;
}

const char *xplorer_info_get_firmware(const struct xplorer_info *info)
{
	return info->firmware;
}

enum xplorer_state xplorer_info_get_state(const struct xplorer_info *info)
{
	return info->state;
}

bool xplorer_info_is_frozen(const struct xplorer_info *info)
{
	return info->frozen;
}

const char *xplorer_info_get_port(const struct xplorer_info *info)
{
	return info->port;
}

const char *xplorer_info_get_port_kind(const struct xplorer_info *info)
{
	return info->port_kind;
}

uint32_t xplorer_info_get_capabilities(const struct xplorer_info *info)
{
	return info->capabilities;
}
