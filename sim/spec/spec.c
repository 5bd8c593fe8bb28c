// SPDX-License-Identifier: GPL-2.0-or-later
/* The keys of a SPEC, and their defaults. */
#include "sim/spec/keys.h"

#include <string.h>

#include "sim/machine.h"

#define CARD_KINDS "sony|clone|ps2|empty"

#define AT(member)  offsetof(struct sim_spec, member)
#define NEEDS(what) .need = SIM_NEEDS_##what
#define LINE(name, member)                                                    \
	{                                                                     \
		name, CHOICE, AT(faults.member), .choices = "ok|high|low|cut" \
	}

#define READING(name, member, values)                                                  \
	{                                                                              \
		name, CHOICE, AT(readings.member), .choices = (values), NEEDS(XPLORER) \
	}

const struct sim_key sim_keys[] = {
	{ "cart", CHOICE, AT(cart), .choices = "xplorer|datel|par3|saturn|cd64|xplorer64" },
	{ "fw", CHOICE, AT(version),
	  .choices = SIM_XPLORER_VERSIONS "|" SIM_DATEL_VERSIONS "|" SIM_SATURN_VERSIONS },
	{ "version_bit", CHOICE, AT(version_bit_stays), .choices = "drops|stays", NEEDS(XPLORER) },
	{ "adapter", CHOICE, AT(adapter), .choices = "ppa|commslink|fivewire" },
	{ "base", CHOICE, AT(base), .choices = "0x320|0x300|0x310|0x330", NEEDS(COMMS_LINK) },
	{ "tristate", CHOICE, AT(lacks_tristate), .choices = "on|off" },
	{ "id", CHOICE, AT(has_small_id), .choices = "5c|5a", NEEDS(SATURN) },
	{ "strobe", CHOICE, AT(latches_early), .choices = "end|start", NEEDS(PPA) },
	{ "on_reset", CHOICE, AT(reset_drops_byte), .choices = "keep|drop", NEEDS(PPA) },
	{ "greeting", CHOICE, AT(pairs_greeting), .choices = "loose|paired", NEEDS(DATEL) },
	{ "look", CHOICE, AT(looks_at_data), .choices = "strobe|data", NEEDS(DATEL) },
	{ "echo", CHOICE, AT(cd64_echoes), .choices = "off|on", NEEDS(CD64) },
	{ "extra_byte", CHOICE, AT(cd64_takes_extra_byte), .choices = "off|on", NEEDS(CD64) },
	{ "on_drop", CHOICE, AT(cd64_stays_after_drop), .choices = "leave|stay", NEEDS(CD64) },
	{ "rom", PATH, .offset = AT(rom), NEEDS(CD64) },
	{ "ram", CHOICE, AT(has_8_mb), .choices = "2|8", NEEDS(PLAYSTATION) },
	{ "memory", PATH, .offset = AT(memory) },
	{ "state", CHOICE, AT(start), .choices = "menu|game|boot|off" },
	{ "seed", NUMBER, AT(seed), .max = UINT64_MAX },
	{ "access_ns", NUMBER, AT(access_ns), .min = 1, .max = SIM_MS },
	{ "screen", PATH, .offset = AT(screen), NEEDS(PLAYSTATION) },
	{ "stats", PATH, .offset = AT(stats) },
	{ "qtest", PATH, .offset = AT(qtest) },
	{ "irq_drop", CHANCE, .offset = AT(irq_drop), NEEDS(QTEST) },
	{ "chip", CHIPS, .offset = AT(chips) },
	{ "flash", PATH, .offset = AT(flash) },
	{ "protect", CHOICE, AT(unprotected), .choices = "on|off", NEEDS(PLAYSTATION) },
	{ "sram", CHOICE, AT(sram), .choices = "none|128K|512K", NEEDS(XPLORER) },
	{ "bios", CHOICE, AT(is_openbios), .choices = "sony|openbios", NEEDS(PLAYSTATION) },
	{ "lives", NUMBER, AT(lives), .max = UINT16_MAX, NEEDS(PLAYSTATION) },
	{ "card1", PATH, .offset = AT(cards[0]), NEEDS(PLAYSTATION) },
	{ "card2", PATH, .offset = AT(cards[1]), NEEDS(PLAYSTATION) },
	{ "display", CHOICE, AT(display), .choices = SIM_DISPLAYS, NEEDS(PLAYSTATION) },
	{ "depth", CHOICE, AT(is_24_bit), .choices = "15|24", NEEDS(PLAYSTATION) },
	{ "noise", CHANCE, .offset = AT(faults.noise) },
	{ "noise_all", CHANCE, .offset = AT(faults.noise_all) },
	{ "cable", CHOICE, AT(faults.unplugged), .choices = "on|off" },
	{ "switch", CHOICE, AT(faults.switch_off), .choices = "on|off", NEEDS(PLAYSTATION) },
	{ "hook", CHOICE, AT(faults.hook_off), .choices = "on|off", NEEDS(PLAYSTATION) },
	{ "stall", CHANCE, .offset = AT(faults.stall) },
	{ "stall_ns", NUMBER, AT(faults.stall_ns), .max = 60 * SIM_S },
	{ "skew_ns", NUMBER, AT(faults.skew_ns), .max = SIM_MS },
	{ "latency_ns", NUMBER, AT(faults.latency_ns), .min = SIM_NOTICE_NS, .max = 60 * SIM_S },
	{ "reset_us", OPTIONAL, AT(faults.reset_us), .max = UINT64_C(1) << 48 },
	{ "reset_access", OPTIONAL, AT(faults.reset_access), .max = UINT64_C(1) << 48 },
	{ "unplug_access", OPTIONAL, AT(faults.unplug_access), .max = UINT64_C(1) << 48 },
	{ "slot1", CHOICE, AT(faults.slots[0]), .choices = CARD_KINDS, NEEDS(PLAYSTATION) },
	{ "slot2", CHOICE, AT(faults.slots[1]), .choices = CARD_KINDS, NEEDS(PLAYSTATION) },
	{ "pull_after", OPTIONAL, AT(faults.pull_after), .min = 1, .max = UINT32_MAX,
	  NEEDS(PLAYSTATION) },
	{ "swap_after", OPTIONAL, AT(faults.swap_after), .min = 1, .max = UINT32_MAX,
	  NEEDS(PLAYSTATION) },
	{ "bad_sector", OPTIONAL, AT(faults.bad_sector), .max = SIM_SECTORS - 1,
	  NEEDS(PLAYSTATION) },
	{ "flaky_sector", OPTIONAL, AT(faults.flaky_sector), .max = SIM_SECTORS - 1,
	  NEEDS(PLAYSTATION) },
	{ "worn", OPTIONAL, AT(faults.worn), .max = SIM_FLASH_MAX - 1, NEEDS(PLAYSTATION) },
	{ "worn_tries", OPTIONAL, AT(faults.worn_tries), .min = 1, .max = UINT32_MAX,
	  NEEDS(PLAYSTATION) },
	{ "drop", CHANCE, .offset = AT(faults.drop), NEEDS(CD64) },
	{ "drop_after", OPTIONAL, AT(faults.drop_after), .min = 1, .max = UINT32_MAX, NEEDS(CD64) },
	{ "drop_ns", NUMBER, AT(faults.drop_ns), .max = 60 * SIM_S, NEEDS(CD64) },
	LINE("d0", to_cart[0]),
	LINE("d1", to_cart[1]),
	LINE("d2", to_cart[2]),
	LINE("d3", to_cart[3]),
	LINE("d4", to_cart[4]),
	LINE("d5", to_cart[5]),
	LINE("d6", to_cart[6]),
	LINE("d7", to_cart[7]),
	LINE("sel", to_cart[8]),
	LINE("slct", to_pc[0]),
	LINE("pe", to_pc[1]),
	LINE("busy", to_pc[2]),
	LINE("ack", to_pc[3]),
	READING("cheat_delete", delete_leaves_hole, "shift|hole"),
	READING("cheat_reply", cheat_reply, "index|count|zero"),
	{ "cheat_rows", NUMBER, AT(readings.cheat_rows), .min = 1, .max = SIM_CHEAT_SLOTS,
	  NEEDS(XPLORER) },
	READING("sector_port", sector_port, "high|low"),
	READING("events_reply", old_events_reply, "new|all"),
	{ "events_ms", NUMBER, AT(readings.events_ms), .max = 60000, NEEDS(XPLORER) },
	{ "menu_at", NUMBER, AT(readings.menu_at), .min = 0x80010000, .max = 0x801a0000,
	  NEEDS(XPLORER) },
	READING("banner", lacks_banner, "on|off"),
	READING("pro", is_pro, "off|on"),
	READING("fill", fill_takes_pixel, "colour|pixel"),
	READING("burn_answer", answers_before_burn, "after|before"),
};

const size_t sim_key_count = SIM_COUNT(sim_keys);

_Static_assert(SIM_COUNT(sim_keys) <= SIM_KEYS_MAX, "raise SIM_KEYS_MAX");

void sim_spec_set_defaults(struct sim_spec *spec)
{
	const uint64_t none = SIM_NEVER;

	*spec = (struct sim_spec){
		.adapter = SIM_UNCHANGED,
		.version = SIM_UNCHANGED,
		.start = SIM_UNCHANGED,
		.chips = { SIM_NO_SOCKET, SIM_NO_SOCKET },
		.seed = 1,
		.access_ns = SIM_US,
		.readings = { .cheat_rows = 16 },
		.faults = { .drop_ns = 500 * SIM_MS,
			    .stall_ns = 2 * SIM_MS,
			    .latency_ns = SIM_LATENCY_NS },
	};
	for (size_t i = 0; i < SIM_COUNT(sim_keys); i++) {
		if (sim_keys[i].kind == OPTIONAL)
			memcpy((char *)spec + sim_keys[i].offset, &none, sizeof(none));
	}
}
