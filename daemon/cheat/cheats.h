/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Cheats: their feature and their steps, for daemon/registry.c. */
#ifndef DAEMON_CHEAT_CHEATS_H
#define DAEMON_CHEAT_CHEATS_H

#include "daemon/core/hooks.h"

/* feature.c */
extern const struct feature cheat_feature;

/* requests.c */
job_step job_cheat_on, job_cheat_off, job_cheat_list;

#endif
