// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Caetla in a Datel cart behind a PPA. There it runs its copies of Datel's two handlers. The ports
 * are those that its code uses, and the switch is up.
 */
#include "tests/real/rig/caetla.h"

/* Caetla's Config menu sets this byte for an Xplorer. Its defaults, at 5D8h, have 0 here. */
#define SETTING_HARDWARE 0x1bf98

#define STATUS_PORTS 0x1f020000
#define PORT_STROBE  0x10
#define PORT_SWITCH  0x18

#define DATA_PORTS 0x1f060000
#define PORT_IN	   0x00
#define PORT_OUT   0x08

#define OPEN_BUS 0xff

#define PC_ACCESS_NS 1000

#define CONTROL_STROBE	 0x01
#define CONTROL_AUTOFEED 0x02
#define STATUS_READY	 0x78
#define STATUS_BUSY	 0xf8

static uint64_t read_status_port(uc_engine *uc __always_unused, uint64_t offset,
				 unsigned int size __always_unused, void *data)
{
	struct mips_rig *rig = data;

	mips_rig_access_port(rig);
	if (offset == PORT_STROBE)
		return rig->ppa.byte_waits;
	return offset == PORT_SWITCH;
}

static uint64_t read_data_port(uc_engine *uc __always_unused, uint64_t offset,
			       unsigned int size __always_unused, void *data)
{
	struct mips_rig *rig = data;

	mips_rig_access_port(rig);
	if (offset == PORT_IN)
		return rig->ppa.to_cart;
	return OPEN_BUS;
}

static void write_data_port(uc_engine *uc __always_unused, uint64_t offset,
			    unsigned int size __always_unused, uint64_t value, void *data)
{
	struct mips_rig *rig = data;

	mips_rig_access_port(rig);
	if (offset != PORT_OUT)
		return;

	rig->ppa.to_pc = value;
	rig->ppa.byte_waits = false;
}

static uc_err fit(struct mips_rig *rig, uint8_t *rom)
{
	const uc_err err =
		uc_mmio_map(rig->uc, STATUS_PORTS, CAETLA_PAGE, read_status_port, rig, NULL, NULL);

	if (err)
		return err;

	rom[SETTING_HARDWARE] = 0;
	return uc_mmio_map(rig->uc, DATA_PORTS, CAETLA_PAGE, read_data_port, rig, write_data_port,
			   rig);
}

/* The PC makes one access to its port. */
static struct mips_rig *access_port(struct wire *w)
{
	mips_rig_sleep(w, PC_ACCESS_NS);
	return to_port(w)->state;
}

static void write_control(struct wire *w, uint8_t value)
{
	struct mips_rig *rig = access_port(w);

	if (rig->ppa.control & ~value & CONTROL_STROBE) {
		rig->ppa.to_cart = rig->data;
		rig->ppa.byte_waits = true;
	}
	rig->ppa.control = value;
}

static void reverse_data(struct wire *w, bool reverse)
{
	access_port(w)->ppa.reversed = reverse;
}

static uint8_t read_data(struct wire *w)
{
	const struct mips_rig *rig = access_port(w);

	if (!rig->ppa.reversed)
		return rig->data;
	if (rig->ppa.control & CONTROL_AUTOFEED)
		return rig->ppa.to_pc;
	return OPEN_BUS;
}

static uint8_t read_status(struct wire *w)
{
	if (access_port(w)->ppa.byte_waits)
		return STATUS_BUSY;
	return STATUS_READY;
}

static int create(struct port *port, const char *keys, struct fault *fault)
{
	static const struct caetla_cart cart = { .fit = fit };

	port->adapter = ADAPTER_PPA;
	return caetla_rig_create(port, keys, &cart, fault);
}

const struct port_ops datel_rig_ops = {
	.kind = "rig",
	.prefix = "datel",
	.usage = "                    datel:rom=FILE,bios=FILE[,state=boot|game]\n",
	.create = create,
	.destroy = caetla_rig_destroy,
	.idle = mips_rig_idle,
	.check_console = mips_rig_check_console,
	.pins = { .write_data = mips_rig_write_data,
		  .write_control = write_control,
		  .read_status = read_status,
		  .now_ns = mips_rig_now_ns,
		  .sleep = mips_rig_sleep,
		  .yield = port_yield,
		  .reverse_data = reverse_data,
		  .read_data = read_data },
};
