/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs a batch through wire/, and serves USB between its bytes. */
#ifndef BRIDGE_FIRMWARE_RUN_H
#define BRIDGE_FIRMWARE_RUN_H

#include "bridge/firmware/batch.h"

/* Runs an active batch to its end. */
void run_batch(struct batch *batch);

/* Puts the outputs to rest. */
void run_idle(void);

#endif
