/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whether an ELF file is whole, and a program for this console. */
#ifndef FORMATS_PROGRAM_ELF_HEADER_H
#define FORMATS_PROGRAM_ELF_HEADER_H

#include "formats/program/ram-image.h"

/* Refuses a file as @what it is instead: one that needs an operating system. */
int elf_refuse_hosted(struct ram_image *image, const char *what);

/* Returns 0 if libelf may be given @file, or refuses it. */
int elf_header_check(struct ram_image *image, const uint8_t *file, size_t len);

#endif
