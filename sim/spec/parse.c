// SPDX-License-Identifier: GPL-2.0-or-later
/* Parses "key=value,..." by the table of keys. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/machine.h"
#include "sim/spec/keys.h"

struct parser {
	struct sim_spec *spec;
	bool faults_only;
	char *why;
	size_t why_size;
	bool given[SIM_KEYS_MAX];
};

#define refuse(parser, ...) (snprintf((parser)->why, (parser)->why_size, __VA_ARGS__), -1)

static int parse_choice(const struct parser *p, const struct sim_key *key, const char *value,
			uint8_t *choice)
{
	const char *name = key->choices;

	for (uint8_t index = 0; *name; index++) {
		const size_t length = strcspn(name, "|");

		if (length == strlen(value) && !memcmp(name, value, length)) {
			*choice = index;
			return 0;
		}
		name += length;
		name += strspn(name, "|");
	}
	return refuse(p, "%s takes %s, not '%s'", key->name, key->choices, value);
}

static int parse_number(const struct parser *p, const struct sim_key *key, const char *value,
			uint64_t *number)
{
	char *end;
	int base = 10;
	const char *or_none = "";

	*number = SIM_NEVER;
	if (key->kind == OPTIONAL && !strcmp(value, "none"))
		return 0;
	errno = 0;
	if (!strncmp(value, "0x", 2))
		base = 16;
	*number = strtoull(value, &end, base);
	if (key->kind == OPTIONAL)
		or_none = " or none";
	if (!isdigit((unsigned char)*value) || *end || errno || *number < key->min ||
	    *number > key->max)
		return refuse(p, "%s takes a number from %" PRIu64 " to %" PRIu64 "%s, not '%s'",
			      key->name, key->min, key->max, or_none, value);
	return 0;
}

static int parse_chance(const struct parser *p, const struct sim_key *key, const char *value,
			double *chance)
{
	char *end;

	*chance = strtod(value, &end);
	if (*end || !(*chance >= 0 && *chance <= 1))
		return refuse(p, "%s takes a chance from 0 to 1, not '%s'", key->name, value);
	return 0;
}

static int parse_value(const struct parser *p, const struct sim_key *key, const char *value)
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

static bool is_fault(const struct sim_key *key)
{
	return key->offset >= offsetof(struct sim_spec, faults) &&
	       key->offset < offsetof(struct sim_spec, faults) + sizeof(struct sim_faults);
}

static int parse_item(struct parser *p, char *item)
{
	const char *const name = strsep(&item, "=");

	for (const struct sim_key *key = sim_keys; key < sim_keys + sim_key_count; key++) {
		if (strcmp(key->name, name) != 0)
			continue;
		if (!item || !*item)
			return refuse(p, "%s needs a value, as in key=value", name);
		if (p->faults_only && !is_fault(key))
			return refuse(p, "%s cannot change while the simulator runs", name);
		p->given[key - sim_keys] = true;
		return parse_value(p, key, item);
	}
	return refuse(p, "a SPEC has no key '%s'", name);
}

static int parse(struct parser *p, const char *text)
{
	char *copy, *rest;
	int err = 0;

	if (!text)
		text = "";
	copy = strdup(text);
	rest = copy;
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
	for (size_t i = 0; i < sim_key_count; i++) {
		const struct sim_key *const key = &sim_keys[i];

		if (p->given[i] && !sim_spec_meets(p->spec, key->need))
			return refuse(p, "%s has no effect here; leave it out, or %s", key->name,
				      sim_spec_remedy(key->need));
	}
	return 0;
}

int sim_spec_parse(struct sim_spec *spec, const char *text, char *why, size_t why_size)
{
	struct parser parser = { .spec = spec, .why = why, .why_size = why_size };

	sim_spec_set_defaults(spec);
	if (parse(&parser, text))
		return -1;
	if (sim_spec_complete(spec, why, why_size))
		return -1;
	return check_needs(&parser);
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
