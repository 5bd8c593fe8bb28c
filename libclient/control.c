// SPDX-License-Identifier: LGPL-2.1-or-later
/* The calls that are one short message each. */
#include "libclient/handle.h"

int xplorer_call(struct xplorer *xp, uint32_t address)
{
	return xp_ask_word(xp, MESSAGE_CALL, address);
}

int xplorer_reboot(struct xplorer *xp, unsigned int flags)
{
	return xp_ask_word(xp, MESSAGE_REBOOT, flags);
}

int xplorer_freeze(struct xplorer *xp, unsigned int flags)
{
	return xp_ask_word(xp, MESSAGE_FREEZE, flags);
}

int xplorer_resume(struct xplorer *xp, unsigned int flags)
{
	return xp_ask_word(xp, MESSAGE_RESUME, flags);
}

int xplorer_lock(struct xplorer *xp)
{
	return xp_ask_word(xp, MESSAGE_LOCK, 0);
}

int xplorer_unlock(struct xplorer *xp)
{
	return xp_ask_word(xp, MESSAGE_UNLOCK, 0);
}

int xplorer_note_reset(struct xplorer *xp)
{
	return xp_ask_word(xp, MESSAGE_NOTE_RESET, 0);
}
