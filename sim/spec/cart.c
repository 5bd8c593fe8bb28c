// SPDX-License-Identifier: GPL-2.0-or-later
/* Which of the SPEC's keys go with which cart, and the defaults that depend on the cart. */
#include "sim/spec/spec.h"

#include <stdio.h>

#include "sim/machine.h"

static const struct model {
	const char *name;
	const char *versions; /* for messages */
	uint8_t first_version, last_version;
	uint8_t start;
	bool needs_adapter;
	const char *chip;
	uint32_t largest_chip, paired_chip;
	bool chips_side_by_side;
} models[] = {
	[SIM_CART_XPLORER] = { "xplorer", SIM_XPLORER_VERSIONS, SIM_FW_4_52, SIM_FW_XFLASH,
			       SIM_START_MENU, false, "AT29C040A", .largest_chip = 512 * SIM_KB,
			       .paired_chip = 256 * SIM_KB },
	[SIM_CART_DATEL] = { "datel", SIM_DATEL_VERSIONS, SIM_FW_DATEL_2_0, SIM_FW_DATEL_1_99,
			     SIM_START_BOOT, true, "SST29EE020", .largest_chip = 256 * SIM_KB,
			     .paired_chip = 128 * SIM_KB },
	[SIM_CART_PAR3] = { "par3", SIM_DATEL_VERSIONS, SIM_FW_DATEL_2_0, SIM_FW_DATEL_1_99,
			    SIM_START_BOOT, true, "SST28SF040", .largest_chip = 512 * SIM_KB,
			    .paired_chip = 256 * SIM_KB },
	[SIM_CART_SATURN] = { "saturn", SIM_SATURN_VERSIONS, SIM_FW_SATURN, SIM_FW_IAPETUS,
			      SIM_START_MENU, true, "AT29C010A", .largest_chip = 256 * SIM_KB,
			      .chips_side_by_side = true },
	[SIM_CART_CD64] = { "cd64", NULL, SIM_FW_CD64, .needs_adapter = true },
	[SIM_CART_XPLORER64] = { "xplorer64", NULL, SIM_FW_XPLORER64, .chip = "SST29LE010",
				 .largest_chip = 128 * SIM_KB, .chips_side_by_side = true },
};

#define refuse(...) (snprintf(why, why_size, __VA_ARGS__), -1)

/* One name stands for both chips. */
static int complete_pair(struct sim_spec *spec, char *why, size_t why_size)
{
	uint8_t *const chips = spec->chips;

	if (chips[1] == SIM_NO_SOCKET)
		chips[1] = chips[0];
	if (chips[1] == SIM_EMPTY_SOCKET ||
	    sim_chip_models[chips[1]].size != sim_chip_models[chips[0]].size)
		return refuse("cart=%s takes two chips of one size", models[spec->cart].name);

	spec->chips_side_by_side = true;
	return 0;
}

static int complete_chips(struct sim_spec *spec, char *why, size_t why_size)
{
	const struct model *const model = &models[spec->cart];
	const uint8_t *const chips = spec->chips;

	if (!model->chip && (chips[0] != SIM_NO_SOCKET || *spec->flash))
		return refuse("the flash of cart=%s is not simulated", model->name);
	if (!model->chip)
		return sim_chip_models_parse(models[SIM_CART_XPLORER].chip, spec->chips, why,
					     why_size);
	if (chips[0] == SIM_NO_SOCKET &&
	    sim_chip_models_parse(model->chip, spec->chips, why, why_size))
		return -1;
	if (sim_chip_models[chips[0]].size > model->largest_chip)
		return refuse("cart=%s takes a chip of up to %u KB", model->name,
			      model->largest_chip / SIM_KB);
	if (model->chips_side_by_side)
		return complete_pair(spec, why, why_size);
	for (unsigned int i = 0; i < SIM_SOCKETS && chips[1] != SIM_NO_SOCKET; i++) {
		if (chips[i] != SIM_EMPTY_SOCKET &&
		    sim_chip_models[chips[i]].size != model->paired_chip)
			return refuse("a board with two sockets takes chips of %u KB, not %s",
				      model->paired_chip / SIM_KB, sim_chip_models[chips[i]].name);
	}
	return 0;
}

static int complete_adapter(struct sim_spec *spec, char *why, size_t why_size)
{
	const struct model *const model = &models[spec->cart];

	if (spec->adapter == SIM_WITH_FIVEWIRE && !sim_spec_is_playstation(spec))
		return refuse("adapter=fivewire is for a PlayStation, not for cart=%s",
			      model->name);
	if ((spec->adapter == SIM_WITH_PPA || spec->adapter == SIM_WITH_COMMS_LINK) &&
	    !model->needs_adapter)
		return refuse("cart=%s is cabled straight to the port, without that adapter",
			      model->name);
	if (spec->adapter == SIM_UNCHANGED && model->needs_adapter)
		spec->adapter = SIM_WITH_PPA;
	return 0;
}

int sim_spec_complete(struct sim_spec *spec, char *why, size_t why_size)
{
	const struct model *const model = &models[spec->cart];

	if (spec->version == SIM_UNCHANGED)
		spec->version = model->first_version;
	else if (!model->versions)
		return refuse("cart=%s has one firmware; leave fw out", model->name);
	else if (spec->version < model->first_version || spec->version > model->last_version)
		return refuse("with cart=%s, fw takes %s", model->name, model->versions);
	if (spec->start == SIM_UNCHANGED)
		spec->start = model->start;
	if (complete_adapter(spec, why, why_size))
		return -1;
	return complete_chips(spec, why, why_size);
}

bool sim_spec_meets(const struct sim_spec *spec, enum sim_need need)
{
	switch (need) {
	case SIM_NEEDS_PLAYSTATION:
		return sim_spec_is_playstation(spec);
	case SIM_NEEDS_XPLORER:
		return spec->cart == SIM_CART_XPLORER;
	case SIM_NEEDS_DATEL:
		return spec->cart == SIM_CART_DATEL || spec->cart == SIM_CART_PAR3;
	case SIM_NEEDS_SATURN:
		return spec->cart == SIM_CART_SATURN;
	case SIM_NEEDS_N64:
		return spec->cart == SIM_CART_CD64 || spec->cart == SIM_CART_XPLORER64;
	case SIM_NEEDS_XPLORER64:
		return spec->cart == SIM_CART_XPLORER64;
	case SIM_NEEDS_CD64:
		return spec->cart == SIM_CART_CD64;
	case SIM_NEEDS_FLASH:
		return models[spec->cart].chip;
	case SIM_NEEDS_PPA:
		return spec->adapter == SIM_WITH_PPA;
	case SIM_NEEDS_COMMS_LINK:
		return spec->adapter == SIM_WITH_COMMS_LINK;
	case SIM_NEEDS_QTEST:
		return *spec->qtest;
	default:
		return true;
	}
}

const char *sim_spec_remedy(enum sim_need need)
{
	static const char *const remedies[] = {
		[SIM_NEEDS_PLAYSTATION] = "choose a PlayStation's cart",
		[SIM_NEEDS_XPLORER] = "choose cart=xplorer",
		[SIM_NEEDS_DATEL] = "add cart=datel",
		[SIM_NEEDS_SATURN] = "add cart=saturn",
		[SIM_NEEDS_N64] = "add cart=cd64 or cart=xplorer64",
		[SIM_NEEDS_CD64] = "add cart=cd64",
		[SIM_NEEDS_XPLORER64] = "add cart=xplorer64",
		[SIM_NEEDS_FLASH] = "choose a cart whose flash is simulated",
		[SIM_NEEDS_PPA] = "choose a cart with adapter=ppa",
		[SIM_NEEDS_COMMS_LINK] = "add adapter=commslink",
		[SIM_NEEDS_QTEST] = "add qtest=SOCKET",
	};

	return remedies[need];
}
