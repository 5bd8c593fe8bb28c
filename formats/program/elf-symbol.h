/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Names for addresses, from an ELF file's symbol table. */
#ifndef FORMATS_PROGRAM_ELF_SYMBOL_H
#define FORMATS_PROGRAM_ELF_SYMBOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Writes "name" or "name+0x1c" to @text. Returns false if @file is no ELF, or has no such name. */
bool symbol_describe(const void *file, size_t len, uint32_t address, char *text, size_t size);

#endif
