/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The syntax of numbers. Each parser returns 0, -EINVAL for bad syntax, or -ERANGE for too large a
 * number. A number may have _ between its digits, and be written in full-width characters.
 */
#ifndef TOOLS_CLI_NUMBER_H
#define TOOLS_CLI_NUMBER_H

#include <stddef.h>
#include <stdint.h>

/* A number whose text does not fit into this many bytes is bad syntax. */
#define NUMBER_TEXT_SIZE 128

/* Hex, bare or marked by one of 0x, $ and h. */
int number_parse_address(const char *text, uint32_t *value);

/* Decimal, or hex after 0x or $. */
int number_parse_count(const char *text, uint32_t *value);

/* Decimal, or hex with a mark. It may end in K, KB, KiB, M, MB or MiB. */
int number_parse_length(const char *text, uint32_t *value);

/* Decimal, or hex with a mark, that fits @size bytes. A negative one becomes two's complement. */
int number_parse_value(const char *text, size_t size, uint32_t *value);

/* For a number with a mark of hex, the 1, 2 or 4 bytes that its digits fill. Otherwise 0. */
size_t number_hex_size(const char *text);

/* Pairs of hex digits, with spaces, colons or commas between or not. @bytes needs strlen / 2. */
int number_parse_bytes(const char *text, uint8_t *bytes, size_t *len);

#endif
