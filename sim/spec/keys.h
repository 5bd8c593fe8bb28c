/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table of keys, as the parser and the help read it. Only this folder includes it. */
#ifndef SIM_SPEC_KEYS_H
#define SIM_SPEC_KEYS_H

#include "sim/spec/spec.h"

#define SIM_KEYS_MAX 128

enum sim_key_kind {
	CHOICE,
	NUMBER,
	OPTIONAL, /* a number, or "none" */
	CHANCE,
	PATH,
	CHIPS,
};

struct sim_key {
	const char *name;
	enum sim_key_kind kind;
	size_t offset;
	const char *choices; /* separated by '|' */
	uint64_t min, max;
	enum sim_need need;
	const char *help; /* one line, for `xplorer-sim --keys` */
};

extern const struct sim_key sim_keys[];
extern const size_t sim_key_count;

void sim_spec_set_defaults(struct sim_spec *spec);

#endif
