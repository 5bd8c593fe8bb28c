// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints the table of keys. */
#include <inttypes.h>
#include <string.h>

#include "sim/machine.h"
#include "sim/spec/keys.h"

static uint64_t default_number(const struct sim_key *key)
{
	struct sim_spec spec;
	uint64_t number;

	sim_spec_set_defaults(&spec);
	memcpy(&number, (const char *)&spec + key->offset, sizeof(number));
	return number;
}

static void print_values(FILE *out, const struct sim_key *key)
{
	switch (key->kind) {
	case CHOICE:
		fputs(key->choices, out);
		break;
	case NUMBER:
		fputs("NUMBER", out);
		if (default_number(key))
			fprintf(out, ", by default %" PRIu64, default_number(key));
		break;
	case OPTIONAL:
		fputs("none|NUMBER", out);
		break;
	case CHANCE:
		fputs("0 to 1", out);
		break;
	case PATH:
		fputs("FILE", out);
		break;
	case CHIPS:
		fputs("NAME[+NAME]", out);
		break;
	}
}

void sim_spec_print_keys(FILE *out)
{
	for (const struct sim_key *key = sim_keys; key < sim_keys + sim_key_count; key++) {
		fprintf(out, "%s=", key->name);
		print_values(out, key);
		fprintf(out, "\n    %s\n", key->help);
	}
}
