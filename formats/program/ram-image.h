/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the program parsers share: a model of the console's RAM that they load the file into. */
#ifndef FORMATS_PROGRAM_RAM_IMAGE_H
#define FORMATS_PROGRAM_RAM_IMAGE_H

#include <stdbool.h>

#include "formats/program/program.h"

#define CPE_MAGIC	"CPE\1"
#define EXE_MAGIC	"PS-X EXE"
#define SCE_MAGIC	"SCE EXE"
#define EXE_HEADER_SIZE 0x800u

#define HINT_COPY_AGAIN "Copy or build it again."

/* The machine's regions of RAM lie one behind the other here. */
struct ram_image {
	const struct machine *machine;
	struct program *program;
	struct format_error *error;
	uint8_t *use;	    /* what each byte of RAM is used for */
	uint32_t low, high; /* the offsets between which any is used */
	uint64_t placed;    /* bytes so far, counted again where they overlap */
};

/* Returns 0 or -ENOMEM. ram_image_release() follows in both cases. */
int ram_image_init(struct ram_image *image, const struct machine *machine,
		   struct format_error *error);
void ram_image_release(struct ram_image *image);

/* Later data replaces earlier data. The bss is cleared last, so it wins over all data. */
int ram_image_add_data(struct ram_image *image, uint32_t address, const uint8_t *data,
		       uint32_t size);
int ram_image_add_bss(struct ram_image *image, uint32_t address, uint32_t size);

/* Refuses a file of @len bytes that should have @needed. */
int ram_image_refuse_cut_off(struct ram_image *image, size_t len, uint64_t needed);

/* Checks that the program can start, and hands it to the caller. */
int ram_image_finish(struct ram_image *image, struct program **out);

/* Refuses a file as @what it is instead, such as "a relocatable ELF object". */
int ram_image_refuse_foreign(struct ram_image *image, const char *next, const char *what);

/* A parser is given a file that starts with its magic. */
typedef int program_load_fn(struct ram_image *image, const uint8_t *file, size_t len);

program_load_fn program_load_exe, program_load_unsigned_exe, program_load_elf, program_load_cpe,
	program_load_ecoff, program_load_sh_coff;

struct program_parser {
	enum machine_id machine;
	const char *format;
	const char *magic;
	size_t magic_size;
	program_load_fn *load;
};

/* The parser of @machine whose magic @file has, or NULL. */
const struct program_parser *program_find_parser(const struct machine *machine, const uint8_t *file,
						 size_t len);

/* As program_parse(). */
int program_parse_with(const struct program_parser *parser, const uint8_t *file, size_t len,
		       struct program **out, struct format_error *error);

/* Whether @file has a PS-X EXE's header, apart from the signature. */
bool program_is_unsigned_exe(const uint8_t *file, size_t len);

/*
 * Linker scripts that are made for `objcopy -O binary` put such a header below the code. If the
 * @len bytes at @address start with the header of what follows them, each takes the stack from it
 * and returns its size. Otherwise it returns 0.
 */
size_t program_take_exe_header(struct ram_image *image, uint32_t address, const uint8_t *bytes,
			       size_t len);
size_t program_take_cpe_header(struct ram_image *image, uint32_t address, const uint8_t *bytes,
			       size_t len);

#endif
