/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The PC's half of console/monitor/protocol.h: its feature and its steps, for daemon/registry.c. */
#ifndef DAEMON_DEBUG_DEBUG_H
#define DAEMON_DEBUG_DEBUG_H

#include "daemon/core/hooks.h"

/* feature.c */
extern const struct feature debug_feature;

/* requests.c */
job_step job_tty_write, job_file_answer;
job_step job_debug_attach, job_debug_detach, job_debug_halt, job_debug_go;

/* registers.c */
job_step job_debug_get_registers, job_debug_set_register, job_debug_gte, job_snapshot;

/* record.c */
job_step job_record;

/* breakpoints.c */
job_step job_debug_point;

#endif
