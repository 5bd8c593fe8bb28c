// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/baseline.h"

#include "tests/support/rig.h"

#define STATUS_ACK  0x40
#define STATUS_PINS 0xf0
#define ACK_ALONE   0xc0 /* the port inverts BUSY */
#define BUSY_ALONE  0x00
#define SEL_HIGH    0x00
#define SEL_LOW	    0x08

/* The simulated firmware answers after this time. */
#define LATENCY_NS 600
/* And needs this long to see a change that it does not answer. */
#define UNANSWERED_NS 1500

#define SAMPLE_SIZE KIB(2)

#define FREEZE	0x574c
#define PATTERN 0x87 /* in all bytes: /ACK changes with each nibble */

static void await(struct sim *sim, uint8_t mask, uint8_t status, bool equal)
{
	const uint64_t deadline = sim_now_ns(sim) + NS_PER_S;

	while (((sim_read_status(sim) & mask) == status) != equal)
		expect(sim_now_ns(sim) < deadline, "the baseline is out of step");
}

/* Lets a change stand that is not answered. The @accesses up to the next change count too. */
static void linger(struct sim *sim, uint32_t access_ns, uint32_t accesses)
{
	sim_sleep(sim, UNANSWERED_NS - MIN(accesses * access_ns, UNANSWERED_NS));
}

static void stock_tx(struct sim *sim, uint64_t bytes, int count)
{
	while (count--) {
		sim_write_data(sim, bytes >> 8 * count);
		sim_write_control(sim, SEL_HIGH);
		await(sim, STATUS_ACK, STATUS_ACK, true);
		sim_write_control(sim, SEL_LOW);
		await(sim, STATUS_PINS, ACK_ALONE, false);
	}
}

static void stock_rx(struct sim *sim, int count)
{
	for (count *= 2; count; count--) {
		await(sim, STATUS_ACK, STATUS_ACK, true);
		sim_write_control(sim, SEL_HIGH);
		await(sim, STATUS_ACK, 0, true);
		sim_write_control(sim, SEL_LOW);
	}
}

static void open_fast(struct sim *sim)
{
	sim_write_data(sim, 0x00);
	await(sim, STATUS_PINS, BUSY_ALONE, true);
	sim_write_data(sim, 0xec);
	await(sim, STATUS_PINS, BUSY_ALONE, false);
}

static void stock_rx_fast(struct sim *sim, uint32_t len)
{
	uint32_t part;

	open_fast(sim);
	for (part = 0; part < 3 * len; part++) {
		sim_write_data(sim, 1 << part % 3);
		await(sim, STATUS_ACK, part % 2 ? 0 : STATUS_ACK, true);
	}
	sim_write_data(sim, 0x01);
}

/* The least that the nibbles have to be right after, which is checked. */
static void stock_rx_faster(struct sim *sim, uint32_t access_ns, uint32_t len)
{
	bool ack;

	sim_write_data(sim, 0x00);
	await(sim, STATUS_PINS, BUSY_ALONE, true);
	sim_write_data(sim, 0xec);
	linger(sim, access_ns, 1);

	for (uint32_t part = 0; part < 2 * len; part++) {
		sim_write_data(sim, part % 2 ? 0x00 : 0x01);
		sim_sleep(sim, LATENCY_NS - MIN(access_ns, LATENCY_NS));
		ack = sim_read_status(sim) & STATUS_ACK;
		expect(part < 2 || ack == (part % 2 == 0), "RxFaster has read a stale nibble");
	}
}

static void move_bytes(struct sim *sim, uint32_t access_ns, enum stock_cycle cycle, uint32_t len)
{
	if (cycle == STOCK_TX) {
		while (len--)
			stock_tx(sim, PATTERN, 1);
		return;
	}

	if (cycle == STOCK_RX_FAST)
		stock_rx_fast(sim, len);
	else
		stock_rx_faster(sim, access_ns, len);

	linger(sim, access_ns, 1);
}

static uint64_t measure(const char *keys, uint32_t access_ns, enum stock_cycle cycle, uint32_t len)
{
	static const uint16_t commands[] = {
		[STOCK_TX] = 0x5753, [STOCK_RX_FAST] = 0x5754, [STOCK_RX_FASTER] = 0x574f
	};
	static uint8_t bytes[2 * SAMPLE_SIZE];
	struct rig rig;
	uint64_t ns;

	rig_open(&rig, "%s,access_ns=%u", keys, access_ns);
	memset(bytes, PATTERN, sizeof(bytes));
	sim_write_ram(rig.sim, FREE_RAM, bytes, sizeof(bytes));
	stock_tx(rig.sim, FREEZE, 2);
	ns = sim_now_ns(rig.sim);

	if (cycle == STOCK_RX_FAST)
		len += len % 2;
	stock_tx(rig.sim, commands[cycle], 2);
	stock_tx(rig.sim, (uint64_t)FREE_RAM << 32 | len, 8);
	move_bytes(rig.sim, access_ns, cycle, len);
	stock_tx(rig.sim, 0, 1);
	stock_rx(rig.sim, 1);
	linger(rig.sim, access_ns, 2);
	stock_tx(rig.sim, 0, 1);
	stock_rx(rig.sim, 3);

	ns = sim_now_ns(rig.sim) - ns;
	rig_close(&rig);
	return ns;
}

/* Each further byte takes the same time, so two samples give any length. */
uint64_t baseline_ns(const char *keys, uint32_t access_ns, enum stock_cycle cycle, uint32_t len)
{
	uint64_t one_ns, two_ns;

	if (len <= 2 * SAMPLE_SIZE)
		return measure(keys, access_ns, cycle, len);

	one_ns = measure(keys, access_ns, cycle, SAMPLE_SIZE);
	two_ns = measure(keys, access_ns, cycle, 2 * SAMPLE_SIZE);
	return one_ns + (two_ns - one_ns) * (len - SAMPLE_SIZE) / SAMPLE_SIZE;
}
