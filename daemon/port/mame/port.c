// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The PC's end of the cable to MAME; cable.lua is the other. Each end has a clock of its own, and
 * tells the other when its outputs change. An end waits only when it reads the other's outputs at a
 * time that the other has not reached. So a run is the same however fast the host is.
 */
#include "daemon/port/mame/mame.h"

#include <endian.h>
#include <stdlib.h>

/* To the script: the PC's outputs from this time on. */
struct pc_record {
	uint64_t time_ns;
	uint8_t data;
	uint8_t flags;
} __attribute__((packed));

enum pc_flag {
	FLAG_SELECT = 1 << 0,
	FLAG_RESET = 1 << 1,
	FLAG_SWITCH = 1 << 2,
	FLAG_ASK = 1 << 3, /* the script is to answer once its console has passed this time */
};

/* The answer: the cart's outputs at the time that was asked for, and until when they stay. */
struct cart_record {
	uint64_t until_ns;
	uint8_t nibble;
} __attribute__((packed));

struct mame {
	struct mame_config config;
	struct mame_process process;
	uint64_t now_ns;
	uint64_t start_ns; /* of this MAME; the port's clock goes on if it is started again */
	uint8_t data, flags;
	bool asked; /* and not answered yet */
	uint8_t nibble;
	uint64_t nibble_until_ns;
};

static struct mame *mame_of(struct wire *w)
{
	return to_port(w)->state;
}

static void send_outputs(struct port *port, uint8_t more_flags)
{
	const struct mame *mame = port->state;
	const struct pc_record record = { htole64(mame->now_ns - mame->start_ns), mame->data,
					  mame->flags | more_flags };

	if (!port->error && !fwrite(&record, sizeof(record), 1, mame->process.to_script))
		port->error = -errno;
}

static void take_answer(struct port *port)
{
	struct mame *mame = port->state;
	struct cart_record record;

	if (!mame->asked || port->error)
		return;

	mame->asked = false;
	port->error = mame_receive(&mame->process, &record, sizeof(record));
	if (port->error)
		return;
	mame->nibble = record.nibble;
	mame->nibble_until_ns = mame->start_ns + le64toh(record.until_ns);
}

static void ask(struct port *port)
{
	struct mame *mame = port->state;

	take_answer(port);
	send_outputs(port, FLAG_ASK);
	if (!port->error && fflush(mame->process.to_script))
		port->error = -errno;
	mame->asked = true;
}

/* As on the simulator, an access takes effect at its end. */
static void write_data(struct wire *w, uint8_t value)
{
	struct mame *mame = mame_of(w);

	mame->now_ns += mame->config.access_ns;
	mame->data = value;
	send_outputs(to_port(w), 0);
}

static void write_control(struct wire *w, uint8_t value __always_unused)
{
	struct mame *mame = mame_of(w);

	mame->now_ns += mame->config.access_ns;
	mame->flags &= ~(FLAG_SELECT | FLAG_RESET);
	if (w->lines & XPLORER_LINE_SEL)
		mame->flags |= FLAG_SELECT;
	if (!(w->lines & XPLORER_LINE_INIT))
		mame->flags |= FLAG_RESET;
	send_outputs(to_port(w), 0);
}

static uint8_t read_status(struct wire *w)
{
	struct mame *mame = mame_of(w);

	mame->now_ns += mame->config.access_ns;
	if (mame->now_ns >= mame->nibble_until_ns) {
		ask(to_port(w));
		take_answer(to_port(w));
	}
	return wire_status(mame->nibble);
}

static uint64_t now_ns(struct wire *w)
{
	return mame_of(w)->now_ns;
}

static int sleep_ns(struct wire *w, uint32_t ns)
{
	mame_of(w)->now_ns += ns;
	return port_yield(w);
}

/* The answer is taken later, so MAME works while the daemon waits for its next tick. */
static void idle(struct port *port, uint64_t ns)
{
	struct mame *mame = port->state;

	if (!port->wire.pins)
		return;
	mame->now_ns += ns;
	ask(port);
}

static int open_port(struct port *port, struct fault *fault)
{
	struct mame *mame = port->state;

	port->error = 0;
	mame->start_ns = mame->now_ns;
	mame->nibble_until_ns = 0;
	mame->asked = false;
	mame->flags = 0;
	if (mame->config.switch_on)
		mame->flags = FLAG_SWITCH;
	return mame_start(&mame->config, &mame->process, fault);
}

static void close_port(struct port *port)
{
	struct mame *mame = port->state;

	mame_stop(&mame->process);
}

static int create(struct port *port, const char *keys, struct fault *fault)
{
	struct mame *mame = calloc(1, sizeof(*mame));
	int err;

	if (!mame)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");

	/* The cable has the wire from /INIT to the reset, so `xplorer reboot` can press it. */
	port->adapter = ADAPTER_FIVEWIRE;
	err = mame_read_config(port, keys, &mame->config, fault);
	if (err) {
		free(mame);
		return err;
	}

	port->state = mame;
	return 0;
}

static int destroy(struct port *port, struct fault *fault __always_unused)
{
	free(port->state);
	return 0;
}

const struct port_ops mame_ops = {
	.kind = "mame",
	.prefix = "mame",
	.usage =
		"                    mame:bios=FILE,rom=FILE  your BIOS and cart firmware, in MAME\n",
	.create = create,
	.destroy = destroy,
	.open = open_port,
	.close = close_port,
	.idle = idle,
	.pins = { .write_data = write_data,
		  .write_control = write_control,
		  .read_status = read_status,
		  .now_ns = now_ns,
		  .sleep = sleep_ns,
		  .yield = port_yield },
};
