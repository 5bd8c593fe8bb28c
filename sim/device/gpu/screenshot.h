/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The display area as a picture. */
#ifndef SIM_DEVICE_GPU_SCREENSHOT_H
#define SIM_DEVICE_GPU_SCREENSHOT_H

#include <stdio.h>

struct sim;

/* Returns 0, or -1. */
int sim_gpu_write_png(const struct sim *sim, FILE *file);

#endif
