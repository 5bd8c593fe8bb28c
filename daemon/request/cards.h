/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef DAEMON_REQUEST_CARDS_H
#define DAEMON_REQUEST_CARDS_H

#include "daemon/core/session.h"

/* What every request for a memory card checks first. */
int cards_check_slot(struct session *session, uint32_t slot);

#endif
