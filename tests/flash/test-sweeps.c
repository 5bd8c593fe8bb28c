// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Cuts, kills and noise along the ways to write a flash that have no sweep of their own. The others
 * are in test-cuts.c, test-saturn.c and test-xplorer64.c.
 */
#include "tests/flash/site.h"
#include "tests/support/sweep.h"

#define XPLORER64_SIGNATURE "(C) 1997/9 FCD Release "

/* For the stock command C7h, and for the Xplorer64. */
#define DATABASE_AT 0x300

static struct site site;

static struct client *open_update(const struct sweep *sweep __always_unused, const char *keys)
{
	site_open(&site, "%s", keys);
	site_plant_update(&site, KIB(2), 256);
	assert_done(&site.rig, rig_info(&site.rig));
	return &site.client;
}

/* The image ends with the first page of the chip's second half. */
static struct client *open_both_halves(const struct sweep *sweep __always_unused, const char *keys)
{
	site_open(&site, "%s", keys);
	site_plant(&site, 1024, 512, 1, 2);
	site_plant(&site, KIB(256) - 256, 512, 3, 4);
	site.len = KIB(256) + 256;
	assert_done(&site.rig, rig_info(&site.rig));
	return &site.client;
}

/* The header points to a banner at 100h, and that to the cheats, which alone differ. */
static struct client *open_database(const struct sweep *sweep __always_unused, const char *keys)
{
	site_open(&site, "%s", keys);
	memcpy(site.old + 0x7c, "\x00\x01\x00\x1f", 4);
	memcpy(site.old + 0x1b8, "\x00\x03\x00\x1f", 4);
	memcpy(site.new, site.old, DATABASE_AT);
	sim_write_flash(site.rig.sim, 0, site.old, DATABASE_AT);
	site_plant(&site, DATABASE_AT, KIB(2) - DATABASE_AT, 1, 2);
	site.len = KIB(2);
	return &site.client;
}

static struct client *open_xplorer64(const struct sweep *sweep __always_unused, const char *keys)
{
	site_open(&site, "%s", keys);
	memset(site.old, 0, FLASH_HEADER_SIZE);
	memcpy(site.old, XPLORER64_SIGNATURE, sizeof(XPLORER64_SIGNATURE));
	memcpy(site.new, site.old, FLASH_HEADER_SIZE);
	sim_write_flash(site.rig.sim, 0, site.old, site.size);
	site_plant(&site, DATABASE_AT, 2, 1, 2);
	site_plant(&site, KIB(128), 2, 3, 4);
	return &site.client;
}

static int write_new(struct rig *rig __always_unused)
{
	return site_write(&site, site.new);
}

/* The library compares after the firmware's burn, since its commands check little or nothing. */
static int write_and_compare(struct rig *rig)
{
	const int err = write_new(rig);

	if (!err && !site_holds(&site, site.new))
		return XPLORER_ERR_FLASH_FAILED;
	return err;
}

static enum sweep_state look(void)
{
	static uint8_t cells[FLASH_MAX_SIZE];

	sim_read_flash(site.rig.sim, 0, cells, site.size);
	if (site_holds(&site, site.old) && site_writes(&site))
		return SWEEP_PARTLY;
	return sweep_compare(cells, site.old, site.new, site.size, 0, site.len);
}

static enum sweep_state look_at_database(void)
{
	static uint8_t cells[FLASH_MAX_SIZE];

	sim_read_flash(site.rig.sim, 0, cells, site.size);
	return sweep_compare(cells, site.old, site.new, site.size, DATABASE_AT,
			     site.len - DATABASE_AT);
}

#define FLASHER(title, keys, opener, ...)                                              \
	{                                                                              \
		.name = (title), .spec = (keys), .open = (opener), .write = write_new, \
		.look = look, .is_rebooted = true, __VA_ARGS__                         \
	}

static const struct sweep sweeps[] = {
	FLASHER("an Xplorer's flash", "chip=SST29EE010", open_update, .noise = "noise_all=0.0001"),
	FLASHER("its flash under Caetla", "fw=caetla,chip=SST29EE010", open_update,
		.noise = "noise_all=0.0001"),
	FLASHER("its flash under n00bROM", "fw=n00brom,chip=SST29EE010", open_update,
		.noise = "noise_all=0.0001"),
	FLASHER("a Datel cart's flash", "cart=datel,chip=SST29EE020", open_update,
		.noise = "noise_all=0.0003"),
	FLASHER("its flash from a game", "cart=datel,chip=SST29EE020,state=game", open_update,
		.noise = "noise_all=0.0003"),
	FLASHER("a PAR3's flash", "cart=par3", open_both_halves, .noise = "noise_all=0.0001",
		.flags = XPLORER_FLASH_FORCE, .outlasts_noise = true),
	{ .name = "an Xplorer64's flash by the helper",
	  .spec = "cart=xplorer64,id_mode=strict",
	  .noise = "noise_all=0.0001",
	  .flags = XPLORER_FLASH_FORCE,
	  .may_end_partly = true,
	  .open = open_xplorer64,
	  .write = write_new,
	  .look = look },
	{ .name = "stock command 55h",
	  .spec = "fw=2.005,chip=SST29EE010",
	  .noise = "noise_all=0.0002",
	  .method = XPLORER_METHOD_STOCK,
	  .open = open_update,
	  .write = write_and_compare,
	  .look = look },
	{ .name = "stock command C7h",
	  .spec = "fw=4.52,chip=SST29EE010",
	  .noise = "noise_all=0.0002",
	  .method = XPLORER_METHOD_STOCK,
	  .flags = XPLORER_FLASH_BY_C7,
	  .may_end_partly = true,
	  .open = open_database,
	  .write = write_and_compare,
	  .look = look_at_database },
};

int main(void)
{
	return sweep_all(sweeps, ARRAY_SIZE(sweeps), NULL, 0);
}
