// SPDX-License-Identifier: GPL-2.0-or-later
/* Which requests a cart's driver has the operations for. */
#include "daemon/core/session.h"

/* The enum xplorer_capability that a request needs, or 0. */
static uint32_t need_of(const struct message *request)
{
	switch (request->type) {
	case MESSAGE_READ:
	case MESSAGE_WATCH_ADD:
		return XPLORER_CAN_READ;
	case MESSAGE_WRITE:
		return XPLORER_CAN_WRITE;
	case MESSAGE_CALL:
		return XPLORER_CAN_CALL;
	case MESSAGE_REBOOT:
		/* The reset line is the cable's. */
		return request->word[0] & XPLORER_REBOOT_HARD ? 0 : XPLORER_CAN_REBOOT;
	case MESSAGE_FREEZE:
	case MESSAGE_RESUME:
		return XPLORER_CAN_FREEZE;
	case MESSAGE_RUN_BEGIN ... MESSAGE_RUN_START:
		return XPLORER_CAN_RUN;
	case MESSAGE_CARD_READ ... MESSAGE_SAVE_DELETE:
		return XPLORER_CAN_CARDS;
	case MESSAGE_VRAM_READ ... MESSAGE_VRAM_FILL:
		return XPLORER_CAN_VRAM;
	case MESSAGE_FLASH_INFO ... MESSAGE_FLASH_BURN:
		return XPLORER_CAN_FLASH;
	case MESSAGE_CHEAT_ON:
		return XPLORER_CAN_CHEAT;
	default:
		return 0;
	}
}

int job_check_ability(struct session *session, const struct job *job)
{
	const uint16_t type = job->request.type;
	const uint32_t need = need_of(&job->request);
	struct cart *cart = cart_of(session);
	const struct cart_ops *ops = cart->ops;

	if (need & ~cart_abilities(cart))
		return cart_cannot(cart, need);

	if ((type == MESSAGE_COMMAND_LIST && !ops->list_commands) ||
	    (type == MESSAGE_COMMAND_RUN && !ops->command) || (type == MESSAGE_WIRE && !ops->raw))
		return job_fail(session, XPLORER_ERR_UNSUPPORTED,
				"`xplorer info` lists what it can do.",
				"this cart cannot take an Xplorer's commands or cycles");
	return 0;
}
