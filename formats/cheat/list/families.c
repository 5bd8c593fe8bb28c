// SPDX-License-Identifier: LGPL-2.1-or-later
/* What the cheats of one list tell about each other's family. */
#include "formats/cheat/list/reader.h"
#include "formats/cheat/types.h"

/* On a PlayStation such a row would reach a mirror of RAM at best, which no list does. */
bool cheat_is_saturn_row(const struct row *row)
{
	return !row->wide && code_type_of_row(FAMILY_SATURN, row) &&
	       cheat_is_saturn_memory(row->word & SATURN_ADDRESS_BITS, 1);
}

static bool is_saturn_list(const struct cheat_list *list)
{
	size_t rows = 0, saturn_rows = 0;

	for (const struct cheat *cheat = list->at; cheat < list->at + list->count; cheat++) {
		for (uint32_t i = 0; cheat->family == FAMILY_ANY && i < cheat->rows.count; i++) {
			rows++;
			if (cheat_is_saturn_row(&cheat->rows.at[i]))
				saturn_rows++;
		}
	}

	return 2 * saturn_rows > rows;
}

static void give_family(struct cheat_list *list, enum family family)
{
	for (size_t i = 0; i < list->count; i++)
		if (list->at[i].family == FAMILY_ANY)
			list->at[i].family = family;
}

/* Only types 0 and 5 make a cheat fit two families whatever stands around them. */
static bool may_be_ambiguous(const struct cheat *cheat)
{
	for (uint32_t i = 0; cheat->family == FAMILY_ANY && i < cheat->rows.count; i++)
		if (row_type(&cheat->rows.at[i]) == 0 || row_type(&cheat->rows.at[i]) == 5)
			return true;

	return false;
}

/* Returns as codes_decode() does. */
static int detect(const struct cheat *cheat, enum family *family)
{
	struct format_error ignored;
	struct codes codes;
	const int err = cheat_decode(cheat, &codes, &ignored);

	if (err)
		return err;

	*family = codes.family;
	codes_free(&codes);

	return 0;
}

/* *@family becomes Xplorer or GameShark if cheats are for that one, and none is for the other. */
static int find_only_maker(const struct cheat_list *list, enum family *family)
{
	bool xplorer = false, datel = false;

	for (size_t i = 0; i < list->count; i++) {
		enum family detected = FAMILY_ANY;

		if (detect(&list->at[i], &detected) == -ENOMEM)
			return -ENOMEM;
		xplorer |= detected == FAMILY_XPLORER;
		datel |= detected == FAMILY_GAMESHARK || detected == FAMILY_CAETLA ||
			 detected == FAMILY_DUCKSTATION;
	}

	*family = FAMILY_ANY;
	if (xplorer && !datel)
		*family = FAMILY_XPLORER;
	if (datel && !xplorer)
		*family = FAMILY_GAMESHARK;

	return 0;
}

static int settle_ambiguous(struct cheat_list *list)
{
	enum family maker = FAMILY_ANY, ignored;
	bool is_known = false;

	for (struct cheat *cheat = list->at; cheat < list->at + list->count; cheat++) {
		if (!may_be_ambiguous(cheat) || detect(cheat, &ignored) != -ENOTUNIQ)
			continue;
		if (!is_known && find_only_maker(list, &maker))
			return -ENOMEM;

		is_known = true;
		cheat->family = maker;
	}

	return 0;
}

int cheat_list_settle_families(struct cheat_list *list)
{
	if (!list->count)
		return 0;

	if (list->family == FAMILY_ANY && is_saturn_list(list))
		list->family = FAMILY_SATURN;
	give_family(list, list->family);

	return settle_ambiguous(list);
}
