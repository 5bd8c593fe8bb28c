/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The syntax of numbers. Each returns 0, -EINVAL for bad syntax, or -ERANGE past 32 bits. */
#ifndef TOOLS_CLI_NUMBER_H
#define TOOLS_CLI_NUMBER_H

#include <stddef.h>
#include <stdint.h>

/* Hex, bare or marked by one of 0x, $ and h. */
int number_parse_address(const char *text, uint32_t *value);

/* Decimal, or hex after 0x. */
int number_parse_count(const char *text, uint32_t *value);

/* A count, which may end in K or M. */
int number_parse_length(const char *text, uint32_t *value);

/* Pairs of hex digits, with spaces, colons or commas between or not. @bytes needs strlen / 2. */
int number_parse_bytes(const char *text, uint8_t *bytes, size_t *len);

#endif
