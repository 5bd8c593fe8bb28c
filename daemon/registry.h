/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef DAEMON_REGISTRY_H
#define DAEMON_REGISTRY_H

#include "daemon/core/hooks.h"

/* Every request and every feature of xplorerd, for a struct worker_config. */
extern const struct registry daemon_registry;

#endif
