// SPDX-License-Identifier: GPL-2.0-or-later
/* Caetla in an Xplorer. The image's settings are for that cart already. */
#include "tests/real/rig/caetla.h"

#define CART_PORTS 0x1f060000

enum cart_port {
	CART_SWITCH,
	CART_DATA,
	CART_SELECT,
};

static uint64_t read_cart(uc_engine *uc __always_unused, uint64_t offset,
			  unsigned int size __always_unused, void *data)
{
	struct mips_rig *rig = data;

	mips_rig_access_port(rig);
	switch (offset) {
	case CART_SWITCH:
		return 1;
	case CART_DATA:
		return rig->data;
	case CART_SELECT:
		return rig->select;
	default:
		return 0;
	}
}

static void write_cart(uc_engine *uc __always_unused, uint64_t offset,
		       unsigned int size __always_unused, uint64_t value, void *data)
{
	struct mips_rig *rig = data;

	mips_rig_access_port(rig);
	if (offset == CART_DATA)
		rig->latch = value & 0xf;
}

static uc_err fit(struct mips_rig *rig, uint8_t *rom __always_unused)
{
	return uc_mmio_map(rig->uc, CART_PORTS, CAETLA_PAGE, read_cart, rig, write_cart, rig);
}

static int create(struct port *port, const char *keys, struct fault *fault)
{
	static const struct caetla_cart cart = { .fit = fit };

	return caetla_rig_create(port, keys, &cart, fault);
}

const struct port_ops caetla_rig_ops = {
	.kind = "rig",
	.prefix = "caetla",
	.usage = "                    caetla:rom=FILE,bios=FILE[,state=boot|game]\n",
	.create = create,
	.destroy = caetla_rig_destroy,
	MIPS_RIG_OPS,
};
