// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/spec/spec.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/machine.h"

enum kind {
	CHOICE,
	NUMBER,
	OPTIONAL, /* a number, or "none" */
	CHANCE,
	PATH,
	CHIPS,
};

struct key {
	const char *name;
	enum kind kind;
	size_t offset;
	const char *choices; /* separated by '|' */
	uint64_t min, max;
	enum sim_need need;
};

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

static const struct key keys[] = {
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

struct parser {
	struct sim_spec *spec;
	bool faults_only;
	char *why;
	size_t why_size;
	bool given[SIM_COUNT(keys)];
};

#define refuse(parser, ...) (snprintf((parser)->why, (parser)->why_size, __VA_ARGS__), -1)

static int index_among(const char *choices, const char *value)
{
	for (int index = 0; choices && *choices; index++) {
		const size_t length = strcspn(choices, "|");

		if (length == strlen(value) && !memcmp(choices, value, length))
			return index;
		choices += length + (choices[length] == '|');
	}
	return -1;
}

static int parse_choice(const struct parser *p, const struct key *key, const char *value,
			uint8_t *choice)
{
	const int index = index_among(key->choices, value);

	if (index < 0)
		return refuse(p, "%s takes %s, not '%s'", key->name, key->choices, value);
	*choice = index;
	return 0;
}

static int parse_number(const struct parser *p, const struct key *key, const char *value,
			uint64_t *number)
{
	char *end;

	*number = SIM_NEVER;
	if (key->kind == OPTIONAL && !strcmp(value, "none"))
		return 0;
	errno = 0;
	*number = strtoull(value, &end, strncmp(value, "0x", 2) ? 10 : 16);
	if (!isdigit((unsigned char)*value) || *end || errno || *number < key->min ||
	    *number > key->max)
		return refuse(p, "%s takes a number from %" PRIu64 " to %" PRIu64 "%s, not '%s'",
			      key->name, key->min, key->max,
			      key->kind == OPTIONAL ? " or none" : "", value);
	return 0;
}

static int parse_chance(const struct parser *p, const struct key *key, const char *value,
			double *chance)
{
	char *end;

	*chance = strtod(value, &end);
	if (*end || !(*chance >= 0 && *chance <= 1))
		return refuse(p, "%s takes a chance from 0 to 1, not '%s'", key->name, value);
	return 0;
}

static int parse_value(const struct parser *p, const struct key *key, const char *value)
{
	void *const field = (char *)p->spec + key->offset;

	switch (key->kind) {
	case CHOICE:
		return parse_choice(p, key, value, field);
	case NUMBER:
	case OPTIONAL:
		return parse_number(p, key, value, field);
	case CHANCE:
		return parse_chance(p, key, value, field);
	case PATH:
		if (!strcmp(value, "-"))
			return refuse(p, "%s takes the name of a file, not '-'", key->name);
		if (snprintf(field, PATH_MAX, "%s", value) >= PATH_MAX)
			return refuse(p, "the path for %s is too long", key->name);
		return 0;
	default:
		return sim_chip_models_parse(value, field, p->why, p->why_size);
	}
}

static bool is_fault(const struct key *key)
{
	return key->offset >= AT(faults) && key->offset < AT(faults) + sizeof(struct sim_faults);
}

static int refuse_key(const struct parser *p, const char *name)
{
	size_t length =
		snprintf(p->why, p->why_size, "the simulator has no key '%s'; it has", name);

	for (size_t i = 0; i < SIM_COUNT(keys) && length < p->why_size; i++) {
		if (!p->faults_only || is_fault(&keys[i]))
			length += snprintf(p->why + length, p->why_size - length, " %s",
					   keys[i].name);
	}
	return -1;
}

static int parse_item(struct parser *p, char *item)
{
	const char *const name = strsep(&item, "=");

	for (const struct key *key = keys; key < keys + SIM_COUNT(keys); key++) {
		if (strcmp(key->name, name) != 0)
			continue;
		if (!item || !*item)
			return refuse(p, "%s needs a value, as in key=value", name);
		if (p->faults_only && !is_fault(key))
			return refuse(p, "%s cannot change while the simulator runs", name);
		p->given[key - keys] = true;
		return parse_value(p, key, item);
	}
	return refuse_key(p, name);
}

static int parse(struct parser *p, const char *text)
{
	char *const copy = strdup(text ? text : "");
	char *rest = copy;
	int err = 0;

	if (!copy)
		return refuse(p, "out of memory");
	p->spec->faults.reset_us = SIM_NEVER;
	p->spec->faults.reset_access = SIM_NEVER;
	p->spec->faults.unplug_access = SIM_NEVER;
	memset(p->spec->faults.slots, SIM_UNCHANGED, sizeof(p->spec->faults.slots));
	while (rest && !err) {
		char *const item = strsep(&rest, ",");

		if (*item)
			err = parse_item(p, item);
	}
	free(copy);
	return err;
}

/* A key that would have no effect is a mistake. */
static int check_needs(const struct parser *p)
{
	for (size_t i = 0; i < SIM_COUNT(keys); i++) {
		const char *const remedy =
			p->given[i] ? sim_spec_lacks(p->spec, keys[i].need) : NULL;

		if (remedy)
			return refuse(p, "%s has no effect here; leave it out, or %s", keys[i].name,
				      remedy);
	}
	return 0;
}

int sim_spec_parse(struct sim_spec *spec, const char *text, char *why, size_t why_size)
{
	struct parser parser = { .spec = spec, .why = why, .why_size = why_size };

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
	for (const struct key *key = keys; key < keys + SIM_COUNT(keys); key++) {
		if (key->kind == OPTIONAL)
			memset((char *)spec + key->offset, 0xff, sizeof(uint64_t));
	}
	return parse(&parser, text) ?: sim_spec_complete(spec, why, why_size) ?: check_needs(&parser);
}

int sim_spec_parse_faults(struct sim_faults *faults, const char *text, char *why, size_t why_size)
{
	struct sim_spec spec = { .faults = *faults };
	struct parser parser = {
		.spec = &spec, .faults_only = true, .why = why, .why_size = why_size
	};

	if (parse(&parser, text))
		return -1;
	*faults = spec.faults;
	return 0;
}
