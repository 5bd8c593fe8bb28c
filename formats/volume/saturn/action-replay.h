/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The saves in an Action Replay's flash. These are operations of struct volume_format. */
#ifndef FORMATS_VOLUME_SATURN_ACTION_REPLAY_H
#define FORMATS_VOLUME_SATURN_ACTION_REPLAY_H

#include "formats/volume/file.h"

/* Where the saves begin in the flash, and how much room a cart of 256 KB has for them. */
#define ACTION_REPLAY_OFFSET 0x20000
#define ACTION_REPLAY_ROOM   0x20000

#define ACTION_REPLAY_UNPACKED_SIZE 0x80000

/* Whether packed saves begin at @offset. */
bool action_replay_is_at(const struct volume_source *source, size_t offset);

int action_replay_parse(const struct volume_source *source, struct volume_file *file,
			struct format_error *error);
int action_replay_build(const struct volume_file *file, struct volume_bytes *out,
			struct format_error *error);

#endif
