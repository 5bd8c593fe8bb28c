// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/slots.h"

#include <string.h>
#include <sys/stat.h>

#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

#define PLAYSTATION XPLORER_CONSOLE_PLAYSTATION
#define SATURN	    XPLORER_CONSOLE_SATURN
#define N64	    XPLORER_CONSOLE_N64

static const struct slot slots[] = {
	{ PLAYSTATION, 1, "slot1", "the card in slot 1", &volume_playstation },
	{ PLAYSTATION, 2, "slot2", "the card in slot 2", &volume_playstation },
	{ SATURN, XPLORER_SLOT_SATURN_INTERNAL, "internal", "the console's backup RAM",
	  &volume_saturn },
	{ SATURN, XPLORER_SLOT_SATURN_CART, "cart", "the cart's save memory", &volume_saturn },
	{ N64, XPLORER_SLOT_N64_PAK_1, "pak1", "the pak in controller 1", &volume_n64_pak },
	{ N64, XPLORER_SLOT_N64_PAK_2, "pak2", "the pak in controller 2", &volume_n64_pak },
	{ N64, XPLORER_SLOT_N64_PAK_3, "pak3", "the pak in controller 3", &volume_n64_pak },
	{ N64, XPLORER_SLOT_N64_PAK_4, "pak4", "the pak in controller 4", &volume_n64_pak },
	{ N64, XPLORER_SLOT_N64_SRAM, "sram", "the cartridge's SRAM", &volume_n64_sram },
	{ N64, XPLORER_SLOT_N64_EEPROM, "eeprom", "the cartridge's EEPROM", &volume_n64_eeprom },
	{ N64, XPLORER_SLOT_N64_FLASHRAM, "flashram", "the cartridge's FlashRAM",
	  &volume_n64_flashram },
};

/* Returns 1, 2 or 0. */
static unsigned int number_of(const char *word)
{
	if (!strcmp(word, "1"))
		return 1;
	if (!strcmp(word, "2"))
		return 2;

	return 0;
}

const struct slot *slot_by_name(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(slots); i++)
		if (!strcmp(slots[i].name, name))
			return &slots[i];

	return NULL;
}

/* A folder of that name, such as one that `get --all` has made, is no card. */
bool slot_is_meant(const char *word)
{
	const struct slot *named = slot_by_name(word);
	struct stat status;

	if (number_of(word))
		return true;
	if (!named || named->console == PLAYSTATION)
		return false;

	return stat(word, &status) || S_ISDIR(status.st_mode);
}

bool slot_is_number(const char *word)
{
	return number_of(word);
}

bool slot_is_target(struct cli *cli, const char *word)
{
	if (slot_is_number(word))
		return true;
	if (!slot_is_meant(word))
		return false;

	if (session_open(cli)) {
		report_forget_failure(cli);
		return false;
	}
	return slot_by_name(word)->console == xplorer_get_console(cli->xp);
}

int slot_find(struct cli *cli, const char *word, const struct slot **found)
{
	char hint[200] = "Its slots are 1, 2";
	const int err = session_open(cli);

	if (err)
		return err;

	for (const struct slot *slot = slots; slot < slots + ARRAY_SIZE(slots); slot++) {
		const size_t len = strlen(hint);

		if (slot->console != xplorer_get_console(cli->xp))
			continue;
		if (slot->number == number_of(word) || !strcmp(slot->name, word)) {
			*found = slot;
			return 0;
		}
		if (slot->console != PLAYSTATION)
			snprintf(hint + len, sizeof(hint) - len, ", %s", slot->name);
	}
	strncat(hint, ". Put ./ before a file of that name.", sizeof(hint) - strlen(hint) - 1);

	return fail_usage(cli, hint, "this cart's console has no slot '%s'", word);
}
