// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/formats/samples.h"

#include <elf.h>
#include <stdlib.h>
#include <string.h>

#include "formats/bytes.h"

#define EHDR(field) offsetof(Elf32_Ehdr, field)

struct sample *sample_start(const char *magic)
{
	static struct sample sample;

	memset(&sample, 0, sizeof(sample));
	sample.len = strlen(magic);
	memcpy(sample.bytes, magic, sample.len);

	return &sample;
}

void sample_put(struct sample *sample, size_t offset, uint32_t value, size_t size)
{
	assert_true(offset + size <= sizeof(sample->bytes));
	for (size_t i = 0; i < size; i++, value >>= 8)
		sample->bytes[offset + i] = value;
	if (offset + size > sample->len)
		sample->len = offset + size;
}

void sample_put_pattern(struct sample *sample, size_t offset, size_t size)
{
	for (size_t i = offset; i < offset + size; i++)
		sample_put(sample, i, 1 + i % 251, 1);
}

static void put_words(struct sample *sample, size_t offset, const uint32_t *words, size_t count)
{
	for (size_t i = 0; i < count; i++)
		sample_put(sample, offset + 4 * i, words[i], 4);
}

static void append(struct sample *sample, uint32_t value, size_t size)
{
	sample_put(sample, sample->len, value, size);
}

void sample_put_exe_header(struct sample *sample, size_t offset, struct exe_fields fields)
{
	uint32_t words[sizeof(fields) / 4];

	memcpy(words, &fields, sizeof(words));
	sample_put(sample, offset, 0, 0x800);
	memcpy(sample->bytes + offset, "PS-X EXE", sizeof("PS-X EXE"));
	put_words(sample, offset + 0x10, words, ARRAY_SIZE(words));
}

struct sample *sample_exe(struct exe_fields fields)
{
	struct sample *sample = sample_start("");

	sample_put_exe_header(sample, 0, fields);
	sample_put_pattern(sample, 0x800, fields.size);

	return sample;
}

struct sample *sample_cpe(uint32_t entry)
{
	struct sample *sample = sample_start("CPE\1");

	append(sample, 0x08, 2);
	sample_cpe_set(sample, 0x90, entry);

	return sample;
}

const uint8_t *sample_cpe_load(struct sample *sample, uint32_t address, uint32_t size)
{
	append(sample, 0x01, 1);
	append(sample, address, 4);
	append(sample, size, 4);
	sample_put_pattern(sample, sample->len, size);

	return sample->bytes + sample->len - size;
}

void sample_cpe_set(struct sample *sample, uint32_t number, uint32_t value)
{
	append(sample, 0x03, 1);
	append(sample, number, 2);
	append(sample, value, 4);
}

struct sample *sample_cpe_end(struct sample *sample)
{
	append(sample, 0x00, 1);

	return sample;
}

struct sample *sample_elf(uint32_t entry)
{
	struct sample *sample = sample_start(ELFMAG "\1\1\1");

	sample_put(sample, EHDR(e_type), ET_EXEC, 2);
	sample_put(sample, EHDR(e_machine), EM_MIPS, 2);
	sample_put(sample, EHDR(e_version), EV_CURRENT, 4);
	sample_put(sample, EHDR(e_entry), entry, 4);
	sample_put(sample, EHDR(e_phoff), sizeof(Elf32_Ehdr), 4);
	sample_put(sample, EHDR(e_ehsize), sizeof(Elf32_Ehdr), 2);
	sample_put(sample, EHDR(e_phentsize), sizeof(Elf32_Phdr), 2);
	sample_put(sample, EHDR(e_shentsize), sizeof(Elf32_Shdr), 2);
	sample_put(sample, EHDR(e_shstrndx), 0, 2);

	return sample;
}

size_t sample_elf_segment(struct sample *sample, uint32_t type, uint32_t offset, uint32_t address,
			  uint32_t file_size, uint32_t memory_size)
{
	uint32_t words[] = { type, offset, address, address, file_size, memory_size, PF_R, 4 };
	uint32_t count = bytes_le(sample->bytes + EHDR(e_phnum), 2);
	size_t at = sizeof(Elf32_Ehdr) + count * sizeof(Elf32_Phdr);

	put_words(sample, at, words, ARRAY_SIZE(words));
	sample_put(sample, EHDR(e_phnum), count + 1, 2);

	return at;
}

size_t sample_elf_section(struct sample *sample, uint32_t type, uint32_t flags, uint32_t offset,
			  uint32_t size)
{
	uint32_t words[] = { 0, type, flags, 0, offset, size, 0, 0, 1, 0 };
	uint32_t count = bytes_le(sample->bytes + EHDR(e_shnum), 2);

	if (!count) {
		count = 1;
		sample_put(sample, EHDR(e_shoff), sample->len, 4);
		append(sample, 0, sizeof(Elf32_Shdr));
	}
	put_words(sample, sample->len, words, ARRAY_SIZE(words));
	sample_put(sample, EHDR(e_shnum), count + 1, 2);

	return sample->len - sizeof(Elf32_Shdr);
}

int sample_parse(const struct sample *sample, struct program **program, struct format_error *error)
{
	uint8_t *copy = malloc(sample->len ? sample->len : 1);
	int err;

	assert_non_null(copy);
	memcpy(copy, sample->bytes, sample->len);
	err = program_parse(copy, sample->len, program, error);
	free(copy);

	return err;
}

const struct program *assert_loads(const struct sample *sample, const struct expected *segments,
				   size_t count)
{
	static struct program *program;
	struct format_error error;

	program_free(program);
	if (sample_parse(sample, &program, &error))
		fail_msg("refused: %s", error.what);

	assert_int_equal(program->count, count);
	for (size_t i = 0; i < count; i++) {
		const struct program_segment *segment = &program->segments[i];

		assert_int_equal(segment->address, segments[i].address);
		assert_int_equal(segment->size, segments[i].size);
		assert_int_equal(!segment->data, !segments[i].data);
		if (segment->data)
			assert_memory_equal(segment->data, segments[i].data, segment->size);
	}

	return program;
}

void assert_refused(const struct sample *sample, const char *cause)
{
	struct format_error error = { 0 };
	struct program *program;

	assert_int_equal(sample_parse(sample, &program, &error), -EINVAL);
	assert_null(program);
	if (!strstr(error.what, cause))
		fail_msg("'%s' does not say '%s'", error.what, cause);
	assert_true(strlen(error.next) > 0);
}

void assert_every_cut_refused(struct sample *sample)
{
	while (--sample->len)
		assert_refused(sample, "cut off");
	assert_refused(sample, "empty");
}
