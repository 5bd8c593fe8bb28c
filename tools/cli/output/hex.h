/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Addresses and bytes as results, in forms that the commands take again. */
#ifndef TOOLS_CLI_OUTPUT_HEX_H
#define TOOLS_CLI_OUTPUT_HEX_H

#include <jansson.h>
#include <stdint.h>

/* @text gets 2 * @len digits and a NUL. */
void hex_format(char *text, const void *bytes, size_t len);

/* Each returns a new value, or NULL when memory runs out. */
json_t *hex_json_address(uint32_t address);
json_t *hex_json_bytes(const uint8_t *bytes, size_t len);
/* An object with "address" and "length", and with "data" unless @bytes is NULL. */
json_t *hex_json_range(uint32_t address, const uint8_t *bytes, size_t len);

/* Prints one line of bytes. */
void hex_print_line(const uint8_t *bytes, size_t len);

/* Prints rows of address, bytes and ASCII. */
void hex_print_rows(uint32_t address, const uint8_t *bytes, size_t len);

#endif
