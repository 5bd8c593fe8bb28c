/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Stands between a handle and a daemon, and prints what passes as lines of a conversation. */
#ifndef TESTS_RELEASE_RECORD_TAP_H
#define TESTS_RELEASE_RECORD_TAP_H

#include "libclient/xplorer.h"

struct xplorer *tap_open(const char *spec);
void tap_close(struct xplorer *xp);

#endif
