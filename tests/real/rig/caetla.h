/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The PlayStation of caetla.c, for each cart that Caetla runs in. */
#ifndef TESTS_REAL_RIG_CAETLA_H
#define TESTS_REAL_RIG_CAETLA_H

#include "tests/real/rig/mips.h"

/* The least that Unicorn maps. */
#define CAETLA_PAGE KIB(4)

struct caetla_cart {
	/* Maps the cart's ports, and may change the settings in @rom. */
	uc_err (*fit)(struct mips_rig *rig, uint8_t *rom);
};

int caetla_rig_create(struct port *port, const char *keys, const struct caetla_cart *cart,
		      struct fault *fault);
int caetla_rig_destroy(struct port *port, struct fault *fault);

#endif
