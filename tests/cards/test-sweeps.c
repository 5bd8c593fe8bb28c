// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Cuts, kills and noise along each way to write a PlayStation's card or an N64's save memory.
 * A Saturn's are in tests/flash/test-saturn.c, and those behind an Xplorer64 in
 * tests/firmwares/test-xplorer64-saves.c.
 */
#include "tests/support/sweep.h"

#include "daemon/port/sim.h"
#include "formats/volume/n64/pak.h"
#include "sim/machine.h"

#define SECTOR XPLORER_CARD_SECTOR_SIZE
#define BLOCK  XPLORER_CARD_BLOCK_SIZE

/* In a card's directory: the entry of the second block, and its first byte. */
#define NEXT_ENTRY ((size_t)2 * SECTOR)
#define ENTRY_USED 0x51

#define STRAY_WORDS "any part of the SRAM may have changed"

struct range {
	uint32_t slot;
	uint32_t size; /* of the memory */
	uint32_t offset, len;
};

static struct rig rig;
static struct client client;
static const struct range *range;
static uint8_t old[KIB(128)], new[KIB(128)];

static void open_rig(const struct sweep *sweep, const char *keys)
{
	rig_open(&rig, "%s", keys);
	rig_keep_journal(&rig);
	client_open(&client, &rig, sweep->method);
	range = sweep->data;
	fill_random(old, range->size, 1);
}

static void make_new(void)
{
	memcpy(new, old, range->size);
	fill_random(new + range->offset, range->len, 2);
}

static enum sweep_state compare(const uint8_t *now)
{
	return sweep_compare(now, old, new, range->size, range->offset, range->len);
}

static struct client *open_card(const struct sweep *sweep, const char *keys)
{
	open_rig(sweep, keys);
	make_new();
	sim_insert_card(rig.sim, range->slot, SIM_CARD_SONY, old);
	assert_done(&rig, rig_info(&rig));
	return &client;
}

static int write_sectors(struct rig *unused __always_unused)
{
	return client_ask(&client, (struct message){ MESSAGE_CARD_WRITE,
						     { range->slot, range->offset / SECTOR,
						       range->len / SECTOR, 0, client.method },
						     new + range->offset,
						     range->len });
}

static enum sweep_state look_at_card(void)
{
	return compare(sim_card(rig.sim, range->slot));
}

static int put_save(const char *name, const uint8_t *bytes)
{
	static uint8_t payload[BLOCK + 16];
	const size_t name_size = strlen(name) + 1;

	memcpy(payload, name, name_size);
	memcpy(payload + name_size, bytes, BLOCK);
	return client_ask(&client, (struct message){ MESSAGE_SAVE_WRITE,
						     { [SAVE_SLOT] = range->slot },
						     payload,
						     name_size + BLOCK });
}

/* One save has the first block, and the firmware will give the next one the second. */
static struct client *open_saves(const struct sweep *sweep, const char *keys)
{
	open_rig(sweep, keys);
	assert_done(&rig, put_save("KEPT", old));
	memcpy(old, sim_card(rig.sim, range->slot), range->size);
	make_new();
	return &client;
}

/* The firmware cannot replace a save, so one that was left half written has to go first. */
static int write_save(struct rig *unused __always_unused)
{
	static const char name[] = "NEXT";
	const struct message delete = {
		MESSAGE_SAVE_DELETE, { [SAVE_SLOT] = range->slot }, name, sizeof(name)
	};
	int err = 0;

	if (sim_card(rig.sim, range->slot)[NEXT_ENTRY] == ENTRY_USED)
		err = client_ask(&client, delete);
	if (err)
		return err;
	return put_save(name, new + range->offset);
}

/* A block whose entry is free holds no save, whatever its bytes are. */
static enum sweep_state look_at_saves(void)
{
	static uint8_t now[SIM_CARD_SIZE];
	bool is_used;

	memcpy(now, sim_card(rig.sim, range->slot), sizeof(now));
	is_used = now[NEXT_ENTRY] == ENTRY_USED;
	memcpy(now + NEXT_ENTRY, old + NEXT_ENTRY, SECTOR);
	if (!is_used)
		memcpy(now + range->offset, old + range->offset, range->len);
	else if (compare(now) == SWEEP_OLD)
		return SWEEP_PARTLY;
	return compare(now);
}

static uint8_t *chip_of_slot(void)
{
	if (range->slot == XPLORER_SLOT_N64_PAK_1)
		return rig.sim->store.n64_pak;
	return rig.sim->store.n64_save;
}

static struct client *open_n64(const struct sweep *sweep, const char *keys)
{
	open_rig(sweep, keys);
	make_new();
	memcpy(chip_of_slot(), old, range->size);
	return &client;
}

/* In the pak menu the BIOS has a copy of the pak, and the driver knows that by its header. */
static struct client *open_pak_menu(const struct sweep *sweep, const char *keys)
{
	struct volume volume = { .kind = &volume_n64_pak, .bytes = old, .size = PAK_SIZE };

	open_rig(sweep, keys);
	assert_int_equal(volume.kind->format(&volume), 0);
	make_new();
	memcpy(new, old, PAK_PAGE_SIZE);
	memcpy(chip_of_slot(), old, PAK_SIZE);
	assert_true(sim_write_memory(rig.sim, SIM_CD64_SCRATCH, old, PAK_SIZE));
	return &client;
}

static int write_slot(struct rig *unused __always_unused)
{
	const struct message request = { MESSAGE_SLOT_WRITE,
					 .word = { [SLOT_NUMBER] = range->slot,
						   [SLOT_METHOD] = client.method,
						   [SLOT_OFFSET] = range->offset,
						   [SLOT_WRITE_FLAGS] = client.flags },
					 .bytes = new + range->offset, .len = range->len };
	const int err = client_ask(&client, (struct message){ .type = MESSAGE_LOCK });

	if (err)
		return err;
	return client_ask(&client, request);
}

static enum sweep_state look_at_n64(void)
{
	return compare(chip_of_slot());
}

#define RANGE(...)                    \
	.data = &(const struct range) \
	{                             \
		__VA_ARGS__           \
	}

#define CARD(title, keys, how)                                                                 \
	{                                                                                      \
		.name = (title), .spec = (keys), .noise = "noise_all=0.0003", .method = (how), \
		.may_end_partly = true, RANGE(1, SIM_CARD_SIZE, 65 * SECTOR, 4 * SECTOR),      \
		.open = open_card, .write = write_sectors, .look = look_at_card                \
	}

#define N64(title, keys, chance, ...)                                                     \
	{                                                                                 \
		.name = (title), .spec = "cart=cd64," keys, .noise = "noise_all=" chance, \
		.write = write_slot, .look = look_at_n64, __VA_ARGS__                     \
	}

static const struct sweep sweeps[] = {
	CARD("a card by our routine", "fw=1.091,state=game", XPLORER_METHOD_AUTO),
	CARD("a card behind a Datel cart", "cart=datel,state=game", XPLORER_METHOD_AUTO),
	CARD("a card by stock commands", "fw=4.52", XPLORER_METHOD_STOCK),
	{ .name = "a save by the commands of 1.x",
	  .spec = "fw=1.091,slot1=sony",
	  .noise = "noise_all=0.00005",
	  .may_end_partly = true,
	  RANGE(1, SIM_CARD_SIZE, 2 * BLOCK, BLOCK),
	  .open = open_saves,
	  .write = write_save,
	  .look = look_at_saves },
	N64("a pak", "pak_in=1", "0.0002", .open = open_n64,
	    RANGE(XPLORER_SLOT_N64_PAK_1, PAK_SIZE, KIB(2), 256)),
	N64("an SRAM", "save_chip=sram", "0.0002", .open = open_n64,
	    RANGE(XPLORER_SLOT_N64_SRAM, KIB(32), KIB(2), 512)),
	N64("an EEPROM", "save_chip=eeprom4k", "0.0002", .open = open_n64,
	    RANGE(XPLORER_SLOT_N64_EEPROM, 512, 64, 32)),
	N64("a FlashRAM", "save_chip=MX29L1100", "0.0002", .open = open_n64,
	    RANGE(XPLORER_SLOT_N64_FLASHRAM, KIB(128), KIB(16) - 128, 256)),
	N64("an SRAM by the BIOS", "save_chip=sram", "0.0002", .open = open_n64,
	    .method = XPLORER_METHOD_STOCK, .may_end_partly = true, .stray_words = STRAY_WORDS,
	    RANGE(XPLORER_SLOT_N64_SRAM, KIB(32), KIB(2), KIB(8))),
	N64("a pak by the BIOS", "menu=pak", "0.00002", .open = open_pak_menu,
	    .method = XPLORER_METHOD_STOCK, .flags = XPLORER_CARD_FORCE,
	    RANGE(XPLORER_SLOT_N64_PAK_1, PAK_SIZE, 0, PAK_SIZE)),
};

static const struct sweep *sweep_named(const char *name)
{
	const struct sweep *sweep = sweeps;

	while (strcmp(sweep->name, name) != 0)
		sweep++;
	return sweep;
}

static void close_rig(void)
{
	client_vanish(&client);
	rig_close(&rig);
}

/* The PC's first write to the bus has bit 6 of its address's third byte set on the way. */
static struct {
	uint8_t last;
	unsigned int countdown;
	bool is_done;
} damage;

static void damage_address(struct wire *w, uint8_t value)
{
	if (damage.countdown && !--damage.countdown)
		value |= 0x40;
	if (!damage.is_done && damage.last == 'B' && value == 'T') {
		damage.is_done = true;
		damage.countdown = 3;
	}
	damage.last = value;
	sim_ops.pins.write_data(w, value);
}

TEST(what_a_damaged_address_has_overwritten_in_the_sram_is_put_back)
{
	const struct sweep *sweep = sweep_named("an SRAM by the BIOS");
	static struct wire_pins spy;

	sweep->open(sweep, sweep->spec);
	spy = sim_ops.pins;
	spy.write_data = damage_address;
	rig.port->wire.pins = &spy;
	assert_done(&rig, write_slot(NULL));
	rig.port->wire.pins = &sim_ops.pins;

	assert_int_not_equal(rig.cart->retries, 0);
	assert_int_equal(look_at_n64(), SWEEP_NEW);
	close_rig();
}

TEST(no_pak_goes_to_the_bios_over_a_noisy_cable)
{
	const struct sweep *sweep = sweep_named("a pak by the BIOS");

	sweep->open(sweep, "cart=cd64,menu=pak,noise=0.0002");
	client.flags = sweep->flags;
	assert_int_equal(write_slot(NULL), XPLORER_ERR_DAMAGED);
	assert_contains(rig.cart->fault.next, "Nothing was changed");
	assert_int_equal(look_at_n64(), SWEEP_OLD);
	close_rig();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(what_a_damaged_address_has_overwritten_in_the_sram_is_put_back),
		cmocka_unit_test(no_pak_goes_to_the_bios_over_a_noisy_cable),
	};

	return sweep_all(sweeps, ARRAY_SIZE(sweeps), tests, ARRAY_SIZE(tests));
}
