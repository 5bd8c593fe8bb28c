// SPDX-License-Identifier: LGPL-2.1-or-later
/* However a text was saved, the readers get UTF-8 with plain spaces and line feeds. */
#include "formats/unicode.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "formats/bytes.h"

/* What web pages and word processors put for a space or a line's end, or where nothing shows. */
static const struct {
	const char *start;
	uint8_t low, high; /* of the byte that follows */
	char plain;
} replacements[] = {
	{ "", '\t', '\t', ' ' },
	{ "", '\v', '\r', '\n' },
	{ "", 0x1a, 0x1a, 0 }, /* DOS's end of file */
	{ "\xc2", 0x85, 0x85, '\n' },
	{ "\xc2", 0xa0, 0xa0, ' ' },
	{ "\xc2", 0xad, 0xad, 0 },
	{ "\xe2\x80", 0x80, 0x8a, ' ' },
	{ "\xe2\x80", 0x8b, 0x8f, 0 },
	{ "\xe2\x80", 0xa8, 0xa9, '\n' },
	{ "\xe2\x80", 0xaf, 0xaf, ' ' },
	{ "\xe2\x81", 0xa0, 0xa0, 0 },
	{ "\xe3\x80", 0x80, 0x80, ' ' },
	{ "\xef\xbb", 0xbf, 0xbf, 0 }, /* a byte-order mark, also where files were joined */
};

char *unicode_from(const char *charset, const void *bytes, size_t len, size_t *text_len)
{
	iconv_t converter = iconv_open("UTF-8", charset);
	size_t room = 3 * len;
	char *text, *in = (char *)bytes, *out;
	int why;

	if ((intptr_t)converter == -1)
		return NULL;

	out = text = malloc(room + 1);
	if (text && len && iconv(converter, &in, &len, &out, &room) == (size_t)-1) {
		free(text);
		text = NULL;
	}
	if (errno == ENOMEM)
		why = ENOMEM;
	else
		why = EILSEQ;
	iconv_close(converter);
	errno = why;

	if (text) {
		*out = 0;
		*text_len = out - text;
	}

	return text;
}

char *unicode_from_western(const void *bytes, size_t len)
{
	size_t text_len;
	char *text = unicode_from("CP1252", bytes, len, &text_len);

	if (text)
		return text;

	/* CP1252 leaves five bytes undefined. */
	return unicode_from("ISO-8859-1", bytes, len, &text_len);
}

/*
 * Most western texts are valid Shift JIS too. But there a byte that would begin a Japanese letter
 * is a quote or a dash, which stands alone, and Japanese letters come in runs.
 */
static bool is_shift_jis(const uint8_t *file, size_t len)
{
	size_t alone = 0, in_runs = 0, run = 0;

	for (size_t at = 0; at <= len; at++) {
		if (at + 1 < len && file[at] > 0x80 && file[at] < 0xa0) {
			run++;
			at++;
			continue;
		}

		if (run > 1)
			in_runs += run;
		else if (run || (at < len && file[at] >= 0xe0))
			alone++;
		run = 0;
	}

	return in_runs > alone;
}

/* Line by line, since a list that was pasted together may have several encodings. */
static char *from_bytes(const char *file, size_t len)
{
	size_t text_len, line_len;
	char *text = unicode_from("UTF-8", file, len, &text_len), *end;
	bool japanese;

	if (text)
		return text;

	japanese = is_shift_jis((const uint8_t *)file, len);
	end = text = calloc(3 * len + 1, 1);
	for (size_t at = 0; text && at < len; at += line_len) {
		const char *feed = memchr(file + at, '\n', len - at);
		char *line;

		if (feed)
			line_len = (size_t)(feed + 1 - file) - at;
		else
			line_len = len - at;
		line = unicode_from("UTF-8", file + at, line_len, &text_len);
		if (!line && japanese)
			line = unicode_from("CP932", file + at, line_len, &text_len);
		if (!line)
			line = unicode_from_western(file + at, line_len);
		if (line) {
			end = stpcpy(end, line);
		} else {
			free(text);
			text = NULL;
		}
		free(line);
	}

	return text;
}

/* By its byte-order mark, or else by the zeros that digits and Latin letters have. */
static const char *wide_charset(const uint8_t *file, size_t len)
{
	size_t zeros[2] = { 0 };

	if (len >= 4 && bytes_le32(file) == 0x0000feff)
		return "UTF-32LE";
	if (len >= 4 && bytes_le32(file) == 0xfffe0000)
		return "UTF-32BE";

	for (size_t i = 0; i < len; i++)
		if (!file[i])
			zeros[i % 2]++;
	if (bytes_match(file, len, 0, "\xff\xfe") || (zeros[1] > len / 4 && zeros[0] < len / 8))
		return "UTF-16LE";
	if (bytes_match(file, len, 0, "\xfe\xff") || (zeros[0] > len / 4 && zeros[1] < len / 8))
		return "UTF-16BE";

	return NULL;
}

/* Japanese pages have full-width ASCII, at U+FF01 to U+FF5E. Returns 0 for anything else. */
static char from_full_width(const char *at)
{
	const uint8_t *bytes = (const uint8_t *)at;
	int code;

	if (bytes[0] != 0xef || (bytes[1] & 0xfe) != 0xbc)
		return 0;

	code = ' ' + ((bytes[1] & 1) << 6 | (bytes[2] & 0x3f));

	if (code > ' ' && code <= '~')
		return code;
	return 0;
}

/* Returns how many bytes it took. *@plain gets their replacement, or 0 to drop them. */
static size_t read_plain(const char *at, char *plain)
{
	*plain = *at;
	if (*at >= ' ' && *at <= '~')
		return 1;
	if (from_full_width(at)) {
		*plain = from_full_width(at);
		return 3;
	}

	for (size_t i = 0; i < sizeof(replacements) / sizeof(*replacements); i++) {
		const size_t len = strlen(replacements[i].start);

		if (!strncmp(at, replacements[i].start, len) &&
		    (uint8_t)at[len] >= replacements[i].low &&
		    (uint8_t)at[len] <= replacements[i].high) {
			*plain = replacements[i].plain;
			return len + 1;
		}
	}

	return 1;
}

void unicode_make_plain(char *text)
{
	char *out = text;

	while (*text) {
		char plain = *text;

		/* A file that was converted twice has CR CR LF. */
		if (plain == '\r' && (text[1] == '\n' || !strncmp(text + 1, "\r\n", 2))) {
			text++;
			continue;
		}
		text += read_plain(text, &plain);
		if (plain)
			*out++ = plain;
	}
	*out = 0;
}

int unicode_from_file(const uint8_t *file, size_t len, char **text)
{
	const char *charset = wide_charset(file, len);
	size_t text_len = 0;

	*text = NULL;
	errno = EILSEQ;
	while (!charset && len && !file[len - 1])
		len--;

	if (charset)
		*text = unicode_from(charset, file, len, &text_len);
	else if (!len || !memchr(file, 0, len))
		*text = from_bytes((const char *)file, len);
	if (!*text && errno == ENOMEM)
		return -ENOMEM;

	while (*text && text_len && !(*text)[text_len - 1])
		text_len--;
	if (*text && strlen(*text) >= text_len) {
		unicode_make_plain(*text);
		return 0;
	}
	free(*text);

	return -EINVAL;
}
