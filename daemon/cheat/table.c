// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cheat/table.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int cheat_table_decode(const char *text, enum family family, struct codes *codes,
		       struct format_error *error)
{
	struct rows rows = { 0 };
	int err = rows_parse(&rows, text, 0, NULL, error);

	if (!err)
		err = codes_decode(&rows, family, codes, error);
	rows_free(&rows);
	return err;
}

int cheat_table_create(struct cheats *cheats)
{
	static const struct journal_format format = { CHEAT_TABLE_VERSION,
						      .size = sizeof(struct cheat_table) };

	if (cheats->table)
		return 0;

	if (!cheats->codes)
		cheats->codes = calloc(LIMIT_CHEATS, sizeof(*cheats->codes));
	if (!cheats->codes)
		return -ENOMEM;

	cheats->journal = journal_open(cheats->path, &format);
	if (!cheats->journal)
		return -ENOMEM;

	cheats->table = journal_data(cheats->journal);
	return 0;
}

static struct cheat_entry *find_free_slot(struct cheat_table *table)
{
	for (unsigned int i = 0; i < LIMIT_CHEATS; i++)
		if (!table->entries[i].id)
			return &table->entries[i];
	return NULL;
}

/* Neither 0 nor XPLORER_CHEAT_ALL is an id. */
static uint32_t next_id(struct cheat_table *table)
{
	if (table->last_id >= XPLORER_CHEAT_ALL - 1)
		table->last_id = 0;
	return ++table->last_id;
}

struct cheat_entry *cheat_table_add(struct cheats *cheats, const char *name, const char *text,
				    struct codes *codes, enum xplorer_cheat_engine engine)
{
	struct cheat_table *table = cheats->table;
	struct cheat_entry *entry = find_free_slot(table);

	if (!entry)
		return NULL;

	entry->family = codes->family;
	entry->engine = engine;
	entry->cost = 0;
	snprintf(entry->name, sizeof(entry->name), "%s", name);
	snprintf(entry->text, sizeof(entry->text), "%s", text);
	*codes_of(cheats, entry) = *codes;
	*codes = (struct codes){ 0 };
	*has_run(cheats, entry) = false;

	/* The id comes last, so a daemon that is killed here leaves no half-written entry. */
	journal_note(&table->needs_sync, true);
	journal_note(&entry->id, next_id(table));
	return entry;
}

void cheat_table_remove(struct cheats *cheats, struct cheat_entry *entry)
{
	journal_note(&cheats->table->needs_sync, true);
	journal_note(&entry->id, 0);
	codes_free(codes_of(cheats, entry));
}

void cheat_table_remove_all(struct cheats *cheats)
{
	struct cheat_entry *entry;

	for_each_entry(entry, cheats->table)
		cheat_table_remove(cheats, entry);
}

void cheat_table_reset(struct cheats *cheats)
{
	struct cheat_table *table = cheats->table;

	cheat_table_remove_all(cheats);
	table->cart_rows = (struct cart_rows){ 0 };
	journal_note(&table->needs_sync, false);
	journal_note(&table->mark, 0);
	cheats->at_breakpoint = false;
	memset(cheats->registers, 0, sizeof(cheats->registers));
}

struct cheat_entry *cheat_table_next(struct cheat_table *table, uint32_t id)
{
	struct cheat_entry *entry, *next = NULL;

	for_each_entry(entry, table)
		if (entry->id > id && (!next || entry->id < next->id))
			next = entry;
	return next;
}

int cheat_table_open(struct cheats *cheats, const char *journal)
{
	struct format_error error;
	struct cheat_entry *entry;
	bool is_set_aside = false;
	int err;

	if (!journal)
		return 0;
	if (asprintf(&cheats->path, "%s.cheats", journal) < 0) {
		cheats->path = NULL;
		return -ENOMEM;
	}
	if (access(cheats->path, F_OK))
		return 0;

	err = cheat_table_create(cheats);
	if (err)
		return err;

	for_each_entry(entry, cheats->table) {
		*has_run(cheats, entry) = true;
		if (entry->family < FAMILY_COUNT &&
		    !cheat_table_decode(entry->text, entry->family, codes_of(cheats, entry),
					&error))
			continue;
		if (!is_set_aside)
			journal_set_aside(cheats->journal, "has a cheat that is not understood");
		is_set_aside = true;
		cheat_table_remove(cheats, entry);
	}
	return 0;
}

void cheat_table_close(struct cheats *cheats)
{
	for (unsigned int i = 0; cheats->codes && i < LIMIT_CHEATS; i++)
		codes_free(&cheats->codes[i]);
	/* The file is kept while the console has anything of ours. */
	if (cheats->journal)
		journal_close(cheats->journal, cheats->table->mark != 0);
	free(cheats->codes);
	free(cheats->path);
	*cheats = (struct cheats){ 0 };
}
