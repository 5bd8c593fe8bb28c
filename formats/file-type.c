// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/file-type.h"

#include "formats/array.h"
#include "formats/bytes.h"

#define HINT_GIVE   "Give a PS-X EXE, ELF, CPE or ECOFF file."
#define HINT_UNPACK "Unpack it, and give the program inside."
#define HINT_DISC   "Copy out the program that SYSTEM.CNF names. Its other files need a real disc."
#define HINT_N64    "It runs on a CD64: a port with cart=cd64."
#define HINT_LINK   "Link it into a program first."

/* How much of a file decides whether it is text. */
#define TEXT_SAMPLE 512

struct lookalike {
	size_t offset;
	const char *magic;
	const char *name;
	const char *next;
};

static const struct lookalike lookalikes[] = {
	{ 0, "MZ", "a Windows or DOS program", "Give the .exe that starts with \"PS-X EXE\"." },
	{ 0, "PK\3\4", "a zip archive", HINT_UNPACK },
	{ 0, "7z\xbc\xaf", "a 7-Zip archive", HINT_UNPACK },
	{ 0, "Rar!", "a RAR archive", HINT_UNPACK },
	{ 0, "\x1f\x8b", "a gzip file", HINT_UNPACK },
	{ 0, "\3757zXZ", "an xz file", HINT_UNPACK },
	{ 257, "ustar", "a tar archive", HINT_UNPACK },
	{ 16 * 2048, "\1CD001", "a disc image", HINT_DISC },
	{ 16 * 2352 + 24, "\1CD001", "a disc image", HINT_DISC },
	{ 16 * 2352 + 16, "\1CD001", "a disc image", HINT_DISC },
	{ 0, "MComprHD", "a CHD disc image", HINT_DISC },
	{ 0, "FILE \"", "the cue sheet of a disc image", HINT_DISC },
	{ 0, "!<arch>", "a static library", HINT_LINK },
	{ 0, "LNK\2", "a PsyQ object file", HINT_LINK },
	{ 0, "LIB\1", "a PsyQ library", HINT_LINK },
	{ 0, "MND\1", "a PsyQ symbol file", "Give the .cpe file that was built with it." },
	{ 0, "PS-X EXR", "a game's relocatable module", HINT_GIVE },
	{ 0, "\x80\x37\x12\x40", "an N64 ROM", HINT_N64 },
	{ 0, "\x37\x80\x40\x12", "an N64 ROM", HINT_N64 },
	{ 0, "\x40\x12\x37\x80", "an N64 ROM", HINT_N64 },
	{ 0, "PSF\1", "a PSF music file", "Convert it to a PS-X EXE." },
	{ 4, "Licensed by Sony", "a cart's firmware image", HINT_GIVE },
	{ 0x84, "Licensed by Sony", "a cart's firmware image", HINT_GIVE },
	{ 0, "version https://git-lfs", "a Git LFS pointer",
	  "Fetch the file with `git lfs pull`." },
	{ 0, "<!DOCTYPE", "a web page", "Download the file itself, not the page about it." },
};

/* COFF's magic is as short as an instruction, so the size of its second header has to fit too. */
#define COFF_AT_OPTIONAL_SIZE 16

static const struct {
	uint8_t magic[2], optional_size[2];
	struct lookalike like;
} coffs[] = {
	{ { 0x62, 0x01 },
	  { 56, 0 },
	  { .name = "a MIPS ECOFF program (Net Yaroze)", .next = HINT_GIVE } },
	{ { 0x05, 0x00 },
	  { 0, 28 },
	  { .name = "a Saturn's COFF program", .next = "It runs on a port with cart=saturn." } },
};

static bool is_text(const uint8_t *file, size_t len)
{
	for (size_t i = 0; i < len && i < TEXT_SAMPLE; i++)
		if (file[i] < '\t' || (file[i] > '\r' && file[i] < ' ') || file[i] == 0xff)
			return false;

	return true;
}

static const struct lookalike *find_lookalike(const uint8_t *file, size_t len)
{
	static const struct lookalike text = { .name = "text", .next = HINT_GIVE };

	for (size_t i = 0; i < ARRAY_SIZE(lookalikes); i++)
		if (bytes_match(file, len, lookalikes[i].offset, lookalikes[i].magic))
			return &lookalikes[i];

	for (size_t i = 0; len >= COFF_AT_OPTIONAL_SIZE + 2 && i < ARRAY_SIZE(coffs); i++)
		if (!memcmp(file, coffs[i].magic, 2) &&
		    !memcmp(file + COFF_AT_OPTIONAL_SIZE, coffs[i].optional_size, 2))
			return &coffs[i].like;

	if (is_text(file, len))
		return &text;
	return NULL;
}

const char *file_type_name(const uint8_t *file, size_t len)
{
	const struct lookalike *like = find_lookalike(file, len);

	if (like)
		return like->name;
	return NULL;
}

int file_type_refuse_as_program(const uint8_t *file, size_t len, struct format_error *error)
{
	const struct lookalike *like = find_lookalike(file, len);

	if (like)
		return format_refuse(error, like->next,
				     "not a PlayStation program: it looks like %s", like->name);

	return format_refuse(error, HINT_GIVE " Bare code goes in with `xplorer load` and `call`.",
			     "not a PlayStation program: it has no header that is known");
}
