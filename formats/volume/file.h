/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The files that hold volumes or single saves, of every console. Either is read as a volume. A
 * format is a row in its console's table, and file.c lists those tables.
 *
 * Functions that return int give 0, or -EINVAL or -ENOMEM with the reason in @error.
 */
#ifndef FORMATS_VOLUME_FILE_H
#define FORMATS_VOLUME_FILE_H

#include "formats/card/file.h"
#include "formats/card/save-name.h"
#include "formats/volume/volume.h"

/* No file is larger, packed or not. */
#define VOLUME_FILE_MAX (16u << 20)

struct volume_bytes {
	uint8_t *data; /* its owner frees it */
	size_t len;
};

/* How a volume's bytes lie in a file. */
enum volume_layout {
	VOLUME_PLAIN,
	VOLUME_SWAPPED,	 /* each 32-bit word is reversed */
	VOLUME_EXPANDED, /* each byte follows an unused one */
};

/* One volume in a file. A list of them ends with a NULL @kind. */
struct volume_part {
	const struct volume_kind *kind;
	const char *name; /* of its slot; NULL if it is the only part */
	size_t offset;
	size_t size; /* of the volume; 0 for the rest of the file */
	unsigned int block_size;
	enum volume_layout layout;
};

/* A file, and what is known about it apart from its content. */
struct volume_source {
	const uint8_t *bytes;
	size_t len;
	const char *name;      /* without its folder; "" if it has none */
	const char *save_name; /* the user's name for a single save, or NULL */
	const char *part;      /* the part that the user has named, or NULL */
	/* Where its saves are going, or have come from. Both may be NULL. */
	const struct volume_kind *other_kind;
	const char *other_slot;
};

struct volume_file {
	const struct volume_format *format;
	const struct volume_part *part;
	const struct volume_packing *packing; /* or NULL */
	/* All of the file, unpacked. A build keeps what is not the volume. A new file has none. */
	struct volume_bytes content;
	struct volume volume;

	enum save_name_trust name_trust; /* SAVE_NAME_SURE, but for a raw save */
	struct format_error doubt;	 /* what had to be assumed, or an empty @what */
	char other_parts[80];		 /* the names of those that have saves too */
};

struct volume_format {
	const struct card_format *label; /* its name and suffixes, and whether it is written */
	const struct volume_part *parts;

	/* Whether the content proves this format. NULL if it never does. */
	bool (*has_mark)(const struct volume_source *source);
	/* It may lack a mark, and is then known by its length and its name. */
	bool may_be_bare;
	/* Fills file->volume from file->content. NULL stands for volume_parse_part(). */
	int (*parse)(const struct volume_source *source, struct volume_file *file,
		     struct format_error *error);
	bool parse_tells_format; /* @parse finds the row by itself, and so is only for files */
	/* A format has one of these. NULL for a volume's format stands for volume_build_part(). */
	int (*build)(const struct volume_file *file, struct volume_bytes *out,
		     struct format_error *error);
	int (*build_save)(const struct volume_format *format, const struct volume_save *save,
			  struct volume_bytes *out);
};

#define VOLUME_LABEL(...) (&(const struct card_format){ __VA_ARGS__ })
#define VOLUME_PARTS(...) ((const struct volume_part[]){ __VA_ARGS__, { .kind = NULL } })

/* Each ends with a row that has no label. A kind's first format of a size is its default. */
extern const struct volume_format playstation_formats[], saturn_formats[], n64_formats[];

/* The format after @format, or the first for NULL. NULL follows the last. */
const struct volume_format *volume_format_next(const struct volume_format *format);

/*
 * Finds the format for a file that is to hold @volume, by its name, or else by the suffix of
 * @path. Both may be NULL. Returns NULL if the volume's kind has no such format.
 */
const struct volume_format *volume_format_find(const struct volume *volume, const char *name,
					       const char *path);

/* The format that holds @volume as it is. Every volume that was parsed has one; else it is NULL. */
const struct volume_format *volume_format_exact(const struct volume *volume);

/* The formats for a new volume of a kind, and for a single save of a volume. */
const struct volume_format *volume_format_usual(const struct volume_kind *kind);
const struct volume_format *volume_format_single(const struct volume *volume);

/* The first format that the suffix of @path names, or NULL. .bin and .sav name none. */
const struct volume_format *volume_format_of_path(const char *path);

/* volume_file_free() follows each of the next three in any case. */

/* Tells the format by the content. Only a file without any mark is told by its name. */
int volume_file_parse(const struct volume_source *source, struct volume_file *file,
		      struct format_error *error);

/* The same for what a slot holds, whose @format is known. */
int volume_file_parse_image(const struct volume_format *format, const void *bytes, size_t len,
			    struct volume_file *file, struct format_error *error);

/*
 * Makes a new file with an empty volume. @like gives that its kind, and its size if the format has
 * none. @slot chooses among several parts of that kind. Both may be NULL.
 */
int volume_file_init(const struct volume_format *format, const struct volume *like,
		     const char *slot, struct volume_file *file, struct format_error *error);

void volume_file_free(struct volume_file *file);

/* The file's new content, with file->volume in it. The caller frees out->data in any case. */
int volume_file_build(const struct volume_file *file, struct volume_bytes *out,
		      struct format_error *error);

/*
 * The rest is for the formats.
 */

/* The length of a file that has all of @format's parts. */
size_t volume_format_length(const struct volume_format *format);

/*
 * Whether all behind the first @len bytes is padding. Any other surplus may have been put in
 * anywhere, as by a transfer in text mode.
 */
bool volume_is_padded(const struct volume_source *source, size_t len);

int volume_parse_part(const struct volume_source *source, struct volume_file *file,
		      struct format_error *error);
int volume_build_part(const struct volume_file *file, struct volume_bytes *out,
		      struct format_error *error);

/* Makes file->volume an empty one of the part's size, and puts @save on it. */
int volume_parse_save(struct volume_file *file, const struct volume_save *save,
		      struct format_error *error);

/* A single save's file: @header_size zeros, and then the data. Returns 0 or -ENOMEM. */
int volume_build_behind_header(const struct volume_save *save, size_t header_size,
			       struct volume_bytes *out);

#endif
