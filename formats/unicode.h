/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Texts in any encoding, as UTF-8. The caller frees each string that it gets. */
#ifndef FORMATS_UNICODE_H
#define FORMATS_UNICODE_H

#include <stddef.h>
#include <stdint.h>

/* Detects the encoding, and makes the text plain. Returns 0, -ENOMEM, or -EINVAL for no text. */
int unicode_from_file(const uint8_t *file, size_t len, char **text);

/* Returns NULL, with errno EILSEQ if the bytes are not in @charset. */
char *unicode_from(const char *charset, const void *bytes, size_t len, size_t *text_len);

/* The same for Windows' western code page, which accepts any bytes. */
char *unicode_from_western(const void *bytes, size_t len);

/* Gives UTF-8 plain spaces, line feeds and ASCII in place of their typographic forms. */
void unicode_make_plain(char *text);

#endif
