// SPDX-License-Identifier: LGPL-2.1-or-later
/* What is the same for every kind of volume. */
#include "formats/volume/volume.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "formats/array.h"

int volume_init(struct volume *volume, const struct volume_kind *kind, size_t size,
		unsigned int block_size)
{
	*volume = (struct volume){ .kind = kind, .size = size, .block_size = block_size };
	volume->bytes = calloc(1, size);
	if (!volume->bytes)
		return -ENOMEM;

	return kind->format(volume);
}

int volume_copy(struct volume *copy, const struct volume *volume)
{
	*copy = *volume;
	copy->bytes = malloc(volume->size);
	if (!copy->bytes)
		return -ENOMEM;

	memcpy(copy->bytes, volume->bytes, volume->size);

	return 0;
}

void volume_free(struct volume *volume)
{
	free(volume->bytes);
	volume->bytes = NULL;
}

bool volume_is_same(const struct volume *volume, const struct volume *other)
{
	return volume->size == other->size && volume->missing == other->missing &&
	       !memcmp(volume->bytes, other->bytes, volume->size);
}

bool volume_is_blank(const uint8_t *bytes, size_t len)
{
	return !len || !memcmp(bytes, bytes + 1, len - 1);
}

int volume_list(const struct volume *volume, struct volume_listing *listing)
{
	*listing = (struct volume_listing){ 0 };
	volume->kind->list(volume, listing);
	if (listing->lacks_memory)
		return -ENOMEM;

	return 0;
}

void volume_listing_free(struct volume_listing *listing)
{
	free(listing->entries);
	free(listing->faults);
	*listing = (struct volume_listing){ 0 };
}

const struct volume_fault *volume_damage(const struct volume_listing *listing)
{
	for (uint32_t i = 0; i < listing->fault_count; i++)
		if (!listing->faults[i].is_harmless)
			return &listing->faults[i];

	return NULL;
}

struct volume_entry *volume_find(const struct volume_listing *listing, const char *name)
{
	volume_for_each(entry, listing)
		if (!entry->is_deleted && !strcmp(entry->name, name))
			return entry;

	return NULL;
}

int volume_get(const struct volume *volume, const struct volume_entry *entry,
	       struct volume_save *save)
{
	*save = (struct volume_save){ .kind = volume->kind, .len = entry->len };
	memcpy(save->name, entry->name, sizeof(save->name));
	save->data = calloc(1, save->len + 1);
	if (!save->data)
		return -ENOMEM;

	return volume->kind->get(volume, entry, save);
}

int volume_put(struct volume *volume, const struct volume_save *save, const struct volume *before)
{
	struct volume_listing listing;
	int err = volume_list(volume, &listing);

	if (!err && volume_find(&listing, save->name))
		err = -EEXIST;
	volume_listing_free(&listing);
	if (err)
		return err;

	return volume->kind->put(volume, save, before);
}

int volume_restore(struct volume *volume, const struct volume *from)
{
	if (volume->kind->restore)
		return volume->kind->restore(volume, from);
	if (volume->size != from->size)
		return -ENOSPC;

	memcpy(volume->bytes, from->bytes, from->size);
	volume->missing = from->missing;

	return 0;
}

void volume_add_entry(struct volume_listing *listing, const struct volume_entry *entry)
{
	struct volume_entry *entries =
		array_make_room(listing->entries, sizeof(*entries), listing->count, &listing->room);

	if (!entries) {
		listing->lacks_memory = true;
		return;
	}
	listing->entries = entries;
	entries[listing->count++] = *entry;
}

void volume_add_fault(struct volume_listing *listing, unsigned int block, bool is_harmless,
		      const char *format, ...)
{
	struct volume_fault *faults = array_make_room(listing->faults, sizeof(*faults),
						      listing->fault_count, &listing->fault_room);
	struct volume_fault *fault;
	va_list args;

	if (!faults) {
		listing->lacks_memory = true;
		return;
	}
	listing->faults = faults;

	fault = &faults[listing->fault_count++];
	fault->block = block;
	fault->is_harmless = is_harmless;
	va_start(args, format);
	vsnprintf(fault->text, sizeof(fault->text), format, args);
	va_end(args);
}

void volume_mark_damaged(struct volume_listing *listing, struct volume_entry *entry,
			 enum card_health health, const char *format, ...)
{
	char why[100];
	va_list args;

	if (entry->health)
		return;

	va_start(args, format);
	vsnprintf(why, sizeof(why), format, args);
	va_end(args);
	entry->health = health;
	snprintf(entry->fault, sizeof(entry->fault), "the save '%s' %s", entry->name, why);
	volume_add_fault(listing, entry->first_block, false, "%s", entry->fault);
}

void volume_note_namesake(struct volume_listing *listing, const struct volume_entry *entry)
{
	if (!entry->health && volume_find(listing, entry->name) != entry)
		volume_add_fault(listing, entry->first_block, true, "two saves have the name '%s'",
				 entry->name);
}
