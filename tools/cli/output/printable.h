/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Strings from outside, such as file names, made harmless for a terminal and valid for JSON. */
#ifndef TOOLS_CLI_OUTPUT_PRINTABLE_H
#define TOOLS_CLI_OUTPUT_PRINTABLE_H

#include <jansson.h>
#include <stdio.h>

/* Control characters, and bytes that are not UTF-8, come out as \xNN. */
void text_print(FILE *out, const char *text);

/* Prints @prefix as it is, then @text as above, then a newline. */
void text_print_line(FILE *out, const char *prefix, const char *text);

/* The same text as a string that the caller frees, or NULL when memory runs out. */
char *text_printable(const char *text);

/* Bytes that are not UTF-8 become \xNN. Returns a new string, or NULL when memory runs out. */
json_t *text_json(const char *text);

/* The same, but a NULL @text gives JSON's null. */
json_t *text_json_or_null(const char *text);

#endif
