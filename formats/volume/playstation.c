// SPDX-License-Identifier: LGPL-2.1-or-later
/* The PlayStation's card and its files as a kind of volume. formats/card/ does the work. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/volume/file.h"

/* What formats/card/ works on. It is too large for the stack. */
struct scratch {
	struct card_file file;
	struct card other;
	struct card_listing listing;
	struct save save;
};

static void to_card(const struct volume *volume, struct card *card)
{
	memcpy(card->sectors, volume->bytes, CARD_SIZE);
	card->missing = volume->missing / CARD_BLOCK_SIZE;
}

static void from_card(struct volume *volume, const struct card *card)
{
	memcpy(volume->bytes, card->sectors, CARD_SIZE);
	volume->missing = (size_t)card->missing * CARD_BLOCK_SIZE;
}

/* Returns the card and its listing, which the caller frees, or NULL. */
static struct scratch *load(const struct volume *volume)
{
	struct scratch *scratch = calloc(1, sizeof(*scratch));

	if (!scratch)
		return NULL;

	to_card(volume, &scratch->file.card);
	card_list(&scratch->file.card, &scratch->listing);

	return scratch;
}

static void store_and_free(struct volume *volume, struct scratch *scratch)
{
	from_card(volume, &scratch->file.card);
	free(scratch);
}

/* The entry comes from a listing of this card, so the search ends. */
static const struct card_entry *entry_of(const struct scratch *scratch,
					 const struct volume_entry *entry)
{
	const struct card_entry *found = scratch->listing.entries;

	while (found->chain[0] != entry->first_block)
		found++;

	return found;
}

static void add_entry(struct volume_listing *listing, const struct card_entry *from)
{
	struct volume_entry entry = {
		.region = save_region(from->name),
		.first_block = from->chain[0],
		.blocks = from->blocks,
		.len = (size_t)from->blocks * CARD_BLOCK_SIZE,
		.is_deleted = from->is_deleted,
		.health = from->health,
	};

	memcpy(entry.name, from->name, sizeof(from->name));
	if (from->fault)
		snprintf(entry.fault, sizeof(entry.fault), "%s", from->fault);
	volume_add_entry(listing, &entry);
}

static void list(const struct volume *volume, struct volume_listing *listing)
{
	struct scratch *scratch = load(volume);
	const struct card_listing *from;

	if (!scratch) {
		listing->lacks_memory = true;
		return;
	}

	from = &scratch->listing;
	for (unsigned int i = 0; i < from->count; i++)
		add_entry(listing, &from->entries[i]);
	for (unsigned int i = 0; i < from->fault_count; i++)
		volume_add_fault(listing, from->faults[i].block, from->faults[i].is_harmless, "%s",
				 from->faults[i].text);
	listing->free_blocks = from->free_blocks;
	listing->total_blocks = SAVE_BLOCKS_MAX;
	listing->is_formatted = card_is_formatted(&scratch->file.card);
	listing->lacks_data = from->lacks_data;
	free(scratch);
}

static void get_title(const struct volume *volume, const struct volume_entry *entry,
		      char title[VOLUME_TITLE_SIZE])
{
	struct scratch *scratch = load(volume);
	const struct card *card;

	*title = '\0';
	if (!scratch)
		return;

	card = &scratch->file.card;
	save_title(card->sectors[card_locate_in(card, entry_of(scratch, entry), 0)], title);
	free(scratch);
}

static int get(const struct volume *volume, const struct volume_entry *entry,
	       struct volume_save *save)
{
	struct scratch *scratch = load(volume);

	if (!scratch)
		return -ENOMEM;

	card_get(&scratch->file.card, entry_of(scratch, entry), &scratch->save);
	memcpy(save->details, scratch->save.extra, SAVE_EXTRA_SIZE);
	memcpy(save->data, scratch->save.data, save->len);
	free(scratch);

	return 0;
}

static void to_save(const struct volume_save *from, struct save *save)
{
	memcpy(save->name, from->name, SAVE_NAME_MAX);
	save->name[SAVE_NAME_MAX] = '\0';
	memcpy(save->extra, from->details, SAVE_EXTRA_SIZE);
	memcpy(save->data, from->data, from->len);
	save->blocks = from->len / CARD_BLOCK_SIZE;
}

static bool get_icon(const struct volume_save *from,
		     uint16_t pixels[SAVE_ICON_SIDE * SAVE_ICON_SIDE])
{
	struct save *save = malloc(sizeof(*save));
	bool has_icon;

	if (!save)
		return false;

	to_save(from, save);
	has_icon = save_icon(save, pixels);
	free(save);

	return has_icon;
}

static unsigned int count_blocks(const struct volume *volume, const struct volume_save *save)
{
	(void)volume;

	return save->len / CARD_BLOCK_SIZE;
}

static int put(struct volume *volume, const struct volume_save *save, const struct volume *before)
{
	struct scratch *scratch = load(volume);
	int err;

	if (!scratch)
		return -ENOMEM;

	to_card(before, &scratch->other);
	card_list(&scratch->other, &scratch->listing);
	to_save(save, &scratch->save);
	err = card_put(&scratch->file.card, &scratch->save, scratch->listing.used);
	store_and_free(volume, scratch);

	return err;
}

static int remove_save(struct volume *volume, const struct volume_entry *entry)
{
	struct scratch *scratch = load(volume);

	if (!scratch)
		return -ENOMEM;

	card_delete(&scratch->file.card, entry_of(scratch, entry));
	store_and_free(volume, scratch);

	return 0;
}

static int format(struct volume *volume)
{
	struct scratch *scratch = load(volume);

	if (!scratch)
		return -ENOMEM;

	card_format(&scratch->file.card);
	store_and_free(volume, scratch);

	return 0;
}

static int restore(struct volume *volume, const struct volume *from)
{
	struct scratch *scratch = load(volume);

	if (!scratch)
		return -ENOMEM;

	to_card(from, &scratch->other);
	card_restore(&scratch->file.card, &scratch->other);
	store_and_free(volume, scratch);

	return 0;
}

const struct volume_kind volume_playstation = {
	.name = "playstation",
	.title = "a PlayStation's memory card",
	.name_max = SAVE_NAME_MAX,
	.max_saves = SAVE_BLOCKS_MAX,
	.list = list,
	.get_title = get_title,
	.get = get,
	.get_icon = get_icon,
	.count_blocks = count_blocks,
	.put = put,
	.remove = remove_save,
	.format = format,
	.restore = restore,
};

static int parse_file(const struct volume_source *source, struct card_file *file,
		      enum save_name_trust *trust, struct format_error *error)
{
	char name[SAVE_NAME_MAX + 1];
	struct save_naming naming = { .name = source->save_name, .is_given = true };

	*trust = SAVE_NAME_SURE;
	if (!source->save_name) {
		*trust = save_name_from_file(source->name, name);
		naming = (struct save_naming){ .name = name };
	}

	return card_file_parse(source->bytes, source->len, naming, file, error);
}

/*
 * Some headers are as short as a word, and the DexDrive's is the N64's too.
 * So a card must follow.
 */
static bool has_mark(const struct volume_source *source)
{
	enum save_name_trust trust;
	struct format_error error;
	struct card_file *file;
	bool is_card;

	if (!card_file_has_header(source->bytes, source->len))
		return false;

	file = malloc(sizeof(*file));
	if (!file)
		return true;

	is_card = !parse_file(source, file, &trust, &error) && card_is_formatted(&file->card);
	free(file);

	return is_card;
}

/* The first row stands for all while a file is told, and this finds the right one. */
static int parse(const struct volume_source *source, struct volume_file *file,
		 struct format_error *error)
{
	struct card_file *parsed = malloc(sizeof(*parsed));
	enum save_name_trust trust;
	int err;

	if (!parsed || volume_init(&file->volume, &volume_playstation, CARD_SIZE, 0)) {
		free(parsed);
		return format_no_memory(error);
	}

	err = parse_file(source, parsed, &trust, error);
	if (!err) {
		from_card(&file->volume, &parsed->card);
		file->format = &playstation_formats[parsed->format];
		if (parsed->format == CARD_FORMAT_RAW)
			file->name_trust = trust;
	}
	free(parsed);

	return err;
}

/* A .gme's comment describes the old save, so it goes when the directory entry changes. */
static void keep_comments(const struct volume_file *file, struct scratch *scratch)
{
	struct card_file *old = &scratch->file;
	struct format_error error;

	to_card(&file->volume, &scratch->other);
	if (card_file_parse(file->content.data, file->content.len, (struct save_naming){ 0 }, old,
			    &error))
		memset(old->comments, 0, sizeof(old->comments));

	for (int block = 1; block < CARD_BLOCKS; block++)
		if (memcmp(old->card.sectors[block], scratch->other.sectors[block],
			   CARD_SECTOR_SIZE) != 0)
			memset(old->comments[block - 1], 0, CARD_COMMENT_SIZE);
	old->card = scratch->other;
}

static int build(const struct volume_file *file, struct volume_bytes *out,
		 struct format_error *error)
{
	struct scratch *scratch = load(&file->volume);

	out->data = malloc(CARD_FILE_MAX);
	if (scratch && out->data) {
		if (file->content.len)
			keep_comments(file, scratch);
		out->len = card_file_build(&scratch->file, file->format - playstation_formats,
					   out->data);
	}
	free(scratch);
	if (!out->len)
		return format_no_memory(error);

	return 0;
}

static int build_save(const struct volume_format *row, const struct volume_save *from,
		      struct volume_bytes *out)
{
	struct save *save = malloc(sizeof(*save));

	*out = (struct volume_bytes){ .data = malloc(CARD_FILE_MAX) };
	if (save && out->data) {
		to_save(from, save);
		out->len = save_file_build(save, row - playstation_formats, out->data);
	}
	free(save);
	if (!out->len)
		return -ENOMEM;

	return 0;
}

static const struct volume_part whole_card[] = {
	{ &volume_playstation, .size = CARD_SIZE },
	{ .kind = NULL },
};

#define ROW(id, ...)                                                                        \
	[id] = { &card_formats[id], whole_card, .parse = parse, .parse_tells_format = true, \
		 __VA_ARGS__ }

const struct volume_format playstation_formats[CARD_FORMAT_COUNT + 1] = {
	ROW(CARD_FORMAT_MCR, .build = build, .has_mark = has_mark),
	ROW(CARD_FORMAT_GME, .build = build),
	ROW(CARD_FORMAT_VGS, .build = build),
	ROW(CARD_FORMAT_RZIP, .build = build),
	ROW(CARD_FORMAT_VMP, .build = build),
	ROW(CARD_FORMAT_MAGAZINE, .build = build),
	ROW(CARD_FORMAT_MCS, .build_save = build_save),
	ROW(CARD_FORMAT_PSX, .build_save = build_save),
	ROW(CARD_FORMAT_PSV, .build_save = build_save),
	ROW(CARD_FORMAT_RAW, .build_save = build_save),
};
