// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cheat/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int book_decode(const char *text, enum family family, struct codes *codes,
		struct format_error *error)
{
	struct rows rows = { 0 };
	int err = rows_parse(&rows, text, 0, NULL, error);

	if (!err)
		err = codes_decode(&rows, family, codes, error);
	rows_free(&rows);
	return err;
}

int book_make(struct cheats *cheats)
{
	if (!cheats->codes)
		cheats->codes = calloc(LIMIT_CHEATS, sizeof(*cheats->codes));
	if (cheats->codes && !cheats->journal)
		cheats->journal = journal_open(cheats->path, BOOK_VERSION, sizeof(struct book));
	if (!cheats->journal)
		return -ENOMEM;

	cheats->book = journal_data(cheats->journal);
	return 0;
}

struct entry *book_enter(struct cheats *cheats, const char *name, const char *text,
			 struct codes *codes, enum xplorer_cheat_engine engine)
{
	struct book *book = cheats->book;
	struct entry *entry = book->entries;

	while (entry->id)
		if (++entry == book->entries + LIMIT_CHEATS)
			return NULL;

	entry->family = codes->family;
	entry->engine = engine;
	entry->cost = 0;
	snprintf(entry->name, sizeof(entry->name), "%s", name);
	snprintf(entry->text, sizeof(entry->text), "%s", text);
	*codes_of(cheats, entry) = *codes;
	*codes = (struct codes){ 0 };

	book->last_id = book->last_id % (XPLORER_CHEAT_ALL - 1) + 1;
	journal_note(&book->unsettled, true);
	journal_note(&entry->id, book->last_id);
	return entry;
}

void book_strike(struct cheats *cheats, struct entry *entry)
{
	journal_note(&cheats->book->unsettled, true);
	journal_note(&entry->id, 0);
	codes_free(codes_of(cheats, entry));
}

/* After a reset, when the indices may be those of other codes. */
void book_forget(struct cheats *cheats)
{
	struct book *book = cheats->book;
	struct entry *entry;

	for_each_entry(entry, book)
		book_strike(cheats, entry);
	book->stack = (struct stack){ 0 };
	journal_note(&book->unsettled, false);
	journal_note(&book->mark, 0);
	cheats->halted = false;
}

struct entry *book_next(struct book *book, uint32_t id)
{
	struct entry *entry, *next = NULL;

	for_each_entry(entry, book)
		if (entry->id > id && (!next || entry->id < next->id))
			next = entry;
	return next;
}

int cheats_open(struct cheats *cheats, const char *journal)
{
	struct format_error error;
	struct entry *entry;

	if (!journal)
		return 0;
	if (asprintf(&cheats->path, "%s.cheats", journal) < 0) {
		cheats->path = NULL;
		return -ENOMEM;
	}
	if (access(cheats->path, F_OK))
		return 0;
	if (book_make(cheats))
		return -ENOMEM;

	for_each_entry(entry, cheats->book) {
		struct codes *codes = codes_of(cheats, entry);

		if (entry->family >= FAMILY_COUNT ||
		    book_decode(entry->text, entry->family, codes, &error))
			book_strike(cheats, entry);
		/* Release 0.1.0 gave the cart rows that end its walk. Settling takes them back. */
		else if (entry->engine == XPLORER_ENGINE_CART && !cheats_fit_cart(codes))
			journal_note(&cheats->book->unsettled, true);
	}
	return 0;
}

void cheats_close(struct cheats *cheats)
{
	unsigned int i;

	for (i = 0; cheats->codes && i < LIMIT_CHEATS; i++)
		codes_free(&cheats->codes[i]);
	if (cheats->journal)
		journal_close(cheats->journal, cheats->book->mark);
	free(cheats->codes);
	free(cheats->path);
	*cheats = (struct cheats){ 0 };
}
