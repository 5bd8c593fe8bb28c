/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Program files, built byte by byte, and checks of what the parser makes of them. */
#ifndef TESTS_FORMATS_SAMPLES_H
#define TESTS_FORMATS_SAMPLES_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "formats/program/program.h"

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/* Where programs usually are. */
#define TEXT 0x80010000u

struct sample {
	size_t len;
	uint8_t bytes[0x20000];
};

/* Each call that starts a file returns the same sample, emptied. */
struct sample *sample_start(const char *magic);

/* These grow the file as needed. The pattern has no zero byte. */
void sample_put(struct sample *sample, size_t offset, uint32_t value, size_t size);
void sample_put_pattern(struct sample *sample, size_t offset, size_t size);

struct exe_fields {
	uint32_t entry, gp, address, size, data_address, data_size;
	uint32_t bss_address, bss_size, stack_base, stack_offset;
};

void sample_put_exe_header(struct sample *sample, size_t offset, struct exe_fields fields);
struct sample *sample_exe(struct exe_fields fields);

/* The CPE has its entry point, and takes chunks until it is ended. A load returns its bytes. */
struct sample *sample_cpe(uint32_t entry);
const uint8_t *sample_cpe_load(struct sample *sample, uint32_t address, uint32_t size);
void sample_cpe_set(struct sample *sample, uint32_t number, uint32_t value);
struct sample *sample_cpe_end(struct sample *sample);

/* An ELF's headers end before this offset. Sections are added last. */
#define ELF_BODY 0x400

struct sample *sample_elf(uint32_t entry);
/* Returns the offset of the new program header. */
size_t sample_elf_segment(struct sample *sample, uint32_t type, uint32_t offset, uint32_t address,
			  uint32_t file_size, uint32_t memory_size);
/* Returns the offset of the new section header. */
size_t sample_elf_section(struct sample *sample, uint32_t type, uint32_t flags, uint32_t offset,
			  uint32_t size);

/* Parses from a copy of the exact size, so that a sanitizer sees any read past the end. */
int sample_parse(const struct sample *sample, struct program **program, struct format_error *error);

struct expected {
	uint32_t address, size;
	const uint8_t *data;
};

/* Asserts that the file loads just these segments. The program lives until the next call. */
const struct program *assert_loads(const struct sample *sample, const struct expected *segments,
				   size_t count);
#define assert_segments(sample, ...)                             \
	assert_loads(sample, (struct expected[]){ __VA_ARGS__ }, \
		     sizeof((struct expected[]){ __VA_ARGS__ }) / sizeof(struct expected))

/* Asserts a refusal whose cause has the words @cause, and that has a next step. */
void assert_refused(const struct sample *sample, const char *cause);

/* Asserts that the file is refused wherever it is cut. */
void assert_every_cut_refused(struct sample *sample);

#endif
