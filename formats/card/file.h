/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The files that hold a memory card or one save. Either is read as a card. */
#ifndef FORMATS_CARD_FILE_H
#define FORMATS_CARD_FILE_H

#include "formats/card/card.h"

/* The largest file that is written: a .gme. */
#define CARD_FILE_MAX (0xf40 + CARD_SIZE)

#define CARD_COMMENT_SIZE 256

enum card_format_id {
	CARD_FORMAT_MCR, /* a raw card */
	CARD_FORMAT_GME,
	CARD_FORMAT_VGS,
	CARD_FORMAT_RZIP, /* a raw card that RetroArch has compressed */
	CARD_FORMAT_VMP,
	CARD_FORMAT_MAGAZINE,
	CARD_FORMAT_MCS,
	CARD_FORMAT_PSX,
	CARD_FORMAT_PSV,
	CARD_FORMAT_RAW, /* a save's blocks alone */
	CARD_FORMAT_COUNT,
};

struct card_format {
	const char *name;
	const char *suffixes; /* each with its dot; NULL if it cannot be asked for */
	size_t header_size;
	bool is_single; /* it holds one save, and no card */
	/* Why it is not written, and what to do instead. NULL if it is written. */
	const char *read_only, *route;
};

extern const struct card_format card_formats[CARD_FORMAT_COUNT];

struct card_file {
	enum card_format_id format;
	struct card card;
	/* What a .gme says about the blocks 1 to 15. */
	uint8_t comments[SAVE_BLOCKS_MAX][CARD_COMMENT_SIZE];
};

/* A raw save does not hold its name. */
struct save_naming {
	const char *name; /* or NULL */
	/* The user gave it. Blocks without a title are then accepted as a save too. */
	bool is_given;
};

/* Whether the suffix of @path is one of @suffixes, each of which has its dot. They may be NULL. */
bool card_path_has_suffix(const char *path, const char *suffixes);

/* Whether the file begins like a card or a save. */
bool card_file_has_header(const uint8_t *bytes, size_t len);

/* Finds the format by the suffix of @path. If it is not known, *@format stays as it is. */
bool card_format_of_path(const char *path, enum card_format_id *format);

/* Detects the format by the content. Returns 0, or -EINVAL or -ENOMEM with the reason in @error. */
int card_file_parse(const void *bytes, size_t len, struct save_naming naming,
		    struct card_file *file, struct format_error *error);

/* Returns 0, or -EINVAL with the reason in @error for a format that is only read. */
int card_format_check_writable(const struct card_format *row, struct format_error *error);

/*
 * Each fills up to CARD_FILE_MAX bytes in a writable @format of its kind, and returns how many.
 * That is 0 only for a lack of memory.
 */
size_t card_file_build(const struct card_file *file, enum card_format_id format, uint8_t *bytes);
size_t save_file_build(const struct save *save, enum card_format_id format, uint8_t *bytes);

/* The rest is for card_file_parse(). */

/* Such a file begins with the save's name, which may look like any format's mark. */
bool save_file_is_psx(const uint8_t *bytes, size_t len);

/* Whether the file holds one save, and in which format. */
bool save_file_detect(const uint8_t *bytes, size_t len, bool is_named, enum card_format_id *format);

/* Returns 0, or -EINVAL with @error. */
int save_file_parse(const uint8_t *bytes, size_t len, enum card_format_id format,
		    struct save_naming naming, struct save *save, struct format_error *error);

#endif
