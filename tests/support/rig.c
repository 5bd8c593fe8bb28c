// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/rig.h"

#include "daemon/base/log.h"
#include "daemon/cart/drivers.h"
#include "daemon/port/sim.h"

#include <unistd.h>

const char *const every_console[6] = { "fw=1.091,state=menu", "fw=1.091,state=game",
				       "fw=2.005,state=menu", "fw=2.005,state=game",
				       "fw=4.52,state=menu",  "fw=4.52,state=game" };

static void start_driver(struct rig *rig)
{
	struct fault fault;
	const struct cart_ops *ops = driver_for(rig->port, &fault);

	expect(ops, "%s", fault.what);
	rig->cart = ops->create(rig->port, *rig->journal ? rig->journal : NULL);
	expect(rig->cart, "no driver");
}

void rig_open(struct rig *rig, const char *spec, ...)
{
	struct fault fault;
	va_list args;

	log_set_threshold(LOG_WARNING);
	*rig = (struct rig){ .spec = "sim:" };
	va_start(args, spec);
	vsnprintf(rig->spec + 4, sizeof(rig->spec) - 4, spec, args);
	va_end(args);

	expect(!port_new(rig->spec, &rig->port, &fault), "%s", fault.what);
	expect(!port_open(rig->port, &fault), "%s", fault.what);
	rig->sim = port_sim(rig->port);
	start_driver(rig);
}

void rig_close(struct rig *rig)
{
	char helper_journal[sizeof(rig->journal) + sizeof(".helper")];
	struct fault fault;

	rig->cart->ops->destroy(rig->cart);
	if (*rig->journal) {
		snprintf(helper_journal, sizeof(helper_journal), "%s.helper", rig->journal);
		unlink(helper_journal);
		unlink(rig->journal);
	}
	expect(!port_free(rig->port, &fault), "%s", fault.what);
}

void rig_faults(struct rig *rig, const char *spec)
{
	char why[200];

	expect(!sim_set_faults(rig->sim, spec, why, sizeof(why)), "%s", why);
}

static jmp_buf kill_point;
static uint64_t accesses_left;

static void count_access(void)
{
	if (!accesses_left--)
		longjmp(kill_point, 1);
}

static void counted_write_data(struct wire *w, uint8_t value)
{
	count_access();
	sim_ops.pins.write_data(w, value);
}

static void counted_write_control(struct wire *w, uint8_t value)
{
	count_access();
	sim_ops.pins.write_control(w, value);
}

static uint8_t counted_read_status(struct wire *w)
{
	count_access();
	return sim_ops.pins.read_status(w);
}

/* The dead driver has to be freed, and must not tidy its journal up meanwhile. */
static void replace_driver(struct rig *rig)
{
	static char bytes[KIB(64)];
	FILE *file = fopen(rig->journal, "r");
	size_t len;

	expect(file, "no journal");
	len = fread(bytes, 1, sizeof(bytes), file);
	fclose(file);
	rig->cart->ops->destroy(rig->cart);

	file = fopen(rig->journal, "w");
	expect(file && fwrite(bytes, 1, len, file) == len && !fclose(file), "no journal");

	sim_idle(rig->sim, 50 * NS_PER_MS);
	wire_idle(&rig->port->wire);
	start_driver(rig);
}

bool rig_kill_during(struct rig *rig, uint64_t accesses, int (*work)(struct rig *rig))
{
	static struct wire_pins counted;

	expect(*rig->journal, "call rig_keep_journal() first");
	counted = sim_ops.pins;
	counted.write_data = counted_write_data;
	counted.write_control = counted_write_control;
	counted.read_status = counted_read_status;
	accesses_left = accesses;

	if (setjmp(kill_point)) {
		rig->port->wire.pins = &sim_ops.pins;
		replace_driver(rig);
		return true;
	}

	rig->port->wire.pins = &counted;
	assert_done(rig, work(rig));
	rig->port->wire.pins = &sim_ops.pins;
	return false;
}

uint64_t rig_count_kill_points(struct rig *rig, int (*work)(struct rig *rig))
{
	rig_kill_during(rig, UINT64_MAX, work);
	return UINT64_MAX - accesses_left;
}

void rig_keep_journal(struct rig *rig)
{
	int fd;

	snprintf(rig->journal, sizeof(rig->journal), "%s/xplorer-journal.XXXXXX",
		 access("/dev/shm", W_OK) ? "/tmp" : "/dev/shm");
	fd = mkstemp(rig->journal);
	expect(fd >= 0, "cannot make %s", rig->journal);
	close(fd);

	rig->cart->ops->destroy(rig->cart);
	start_driver(rig);
}

int rig_read(struct rig *rig, uint32_t address, void *buf, uint32_t len, uint32_t flags)
{
	uint32_t at = 0, chunk;
	int err;

	while (at < len) {
		chunk = len - at;
		err = rig->cart->ops->read(rig->cart, address + at, (uint8_t *)buf + at, &chunk,
					   flags);
		if (!err)
			at += chunk;
		else if (err != CART_AGAIN)
			return err;
	}
	return 0;
}

int rig_write(struct rig *rig, uint32_t address, const void *buf, uint32_t len)
{
	return cart_write_by(rig->cart, rig->cart->ops->write, address, buf, len);
}

int rig_run(struct rig *rig, uint32_t address, const void *code, uint32_t len, uint32_t flags)
{
	const struct cart_ops *ops = rig->cart->ops;
	uint32_t phase = 0, turns = 0;
	int ret;

	while ((ret = ops->run_begin(rig->cart, flags, &phase)) == CART_AGAIN)
		expect(++turns < 1000, "%s: the console never came", rig->spec);
	if (ret)
		return ret;

	ret = cart_load_all(rig->cart, address, code, len);
	if (ret)
		return ret;
	return ops->run_start(rig->cart, address, 0x1234, 0x801ff000);
}

int rig_info(struct rig *rig)
{
	struct cart_info info;

	return rig->cart->ops->get_info(rig->cart, &info);
}

bool rig_game_runs(struct rig *rig)
{
	const uint32_t counter = sim_get_layout(rig->sim).frame_counter;
	const uint32_t before = sim_read_word(rig->sim, counter);

	sim_idle(rig->sim, 100 * NS_PER_MS);
	return sim_read_word(rig->sim, counter) != before;
}
