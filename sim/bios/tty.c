// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Descriptors 0 and 1 are open on a device tty that takes everything and gives nothing. As on a
 * console, 2 is closed. read and write call the device's in_out, with 1 or 2, or its own read and
 * write if its flags have bit 4.
 *
 * printf calls putchar through the B table. puts, putchar and getchar reach write and read past the
 * tables, a byte at a time. putchar turns LF into CR LF, and a tab into spaces. exit closes all
 * files, puts the first tty back, and calls A(3Ah) through the table, which stops the console.
 */
#include "sim/bios/tty.h"

#include "sim/bios/call.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define READ	SIM_B(0x34)
#define WRITE	SIM_B(0x35)
#define PUTCHAR SIM_B(0x3d)

#define STDIN	 0
#define STDOUT	 1
#define TAB_SIZE 8

enum local {
	LOCAL_BYTE, /* first, since read() and write() are given its address */
	LOCAL_REST, /* what is left to write of a line feed or a tab */
};

enum puts_local {
	LOCAL_TEXT,
	LOCAL_INDEX,
};

/* Reads or writes LOCAL_BYTE. */
static void move_byte(struct sim *sim, uint32_t function, uint32_t fd, enum sim_bios_label back,
		      struct sim_locals locals)
{
	uint32_t *const r = sim->cpu.r;

	r[MIPS_A0] = fd;
	r[MIPS_A1] = sim_bios_local_address(sim);
	r[MIPS_A2] = 1;
	sim_bios_call(sim, function, back, locals);
}

void sim_bios_getc(struct sim *sim)
{
	move_byte(sim, READ, sim->cpu.r[MIPS_A0], SIM_AFTER_GETC,
		  (struct sim_locals){ .word[LOCAL_BYTE] = SIM_BIOS_CLOBBERED });
}

void sim_bios_after_getc(struct sim *sim)
{
	const int8_t byte = sim_bios_pop_frame(sim).word[LOCAL_BYTE];

	if ((int32_t)sim->cpu.r[MIPS_V0] < 1)
		sim_bios_return(sim, -1);
	else
		sim_bios_return(sim, byte);
}

void sim_bios_getchar(struct sim *sim)
{
	move_byte(sim, READ, STDIN, SIM_AFTER_GETCHAR,
		  (struct sim_locals){ .word[LOCAL_BYTE] = SIM_BIOS_CLOBBERED });
}

void sim_bios_after_getchar(struct sim *sim)
{
	sim_bios_return(sim, sim_bios_pop_frame(sim).word[LOCAL_BYTE] & 0x7f);
}

/* Writes @byte, and then what is left of the character @rest, if any. */
static void put(struct sim *sim, uint32_t fd, uint8_t byte, uint8_t rest)
{
	move_byte(sim, WRITE, fd, SIM_AFTER_PUTCHAR,
		  (struct sim_locals){ .word[LOCAL_BYTE] = byte, .word[LOCAL_REST] = rest });
}

void sim_bios_putc(struct sim *sim)
{
	put(sim, sim->cpu.r[MIPS_A1], sim->cpu.r[MIPS_A0], 0);
}

static void put_character(struct sim *sim, uint8_t character)
{
	if (character == '\n')
		sim->bios.column = 0;
	else
		sim->bios.column++;

	if (character == '\n' && sim->store.spec.is_openbios)
		put(sim, STDOUT, '\r', 0);
	else if (character == '\n')
		put(sim, STDOUT, '\r', '\n');
	else if (character == '\t' && sim->bios.column % TAB_SIZE)
		put(sim, STDOUT, ' ', '\t');
	else if (character == '\t')
		put(sim, STDOUT, ' ', 0);
	else
		put(sim, STDOUT, character, 0);
}

void sim_bios_putchar(struct sim *sim)
{
	put_character(sim, sim->cpu.r[MIPS_A0]);
}

void sim_bios_after_putchar(struct sim *sim)
{
	const uint8_t rest = sim_bios_pop_frame(sim).word[LOCAL_REST];

	if (rest == '\n')
		put(sim, STDOUT, '\n', 0);
	else if (rest)
		put_character(sim, rest);
	else
		sim_bios_return(sim, sim->cpu.r[MIPS_V0]);
}

static void puts_from(struct sim *sim, uint32_t text, uint32_t index)
{
	static const char null[] = "<NULL>";

	if (text)
		sim->cpu.r[MIPS_A0] = sim_bios_load(sim, text + index, 1);
	else
		sim->cpu.r[MIPS_A0] = (uint8_t)null[index % sizeof(null)];

	if (sim->cpu.r[MIPS_A0])
		sim_bios_call(sim, PUTCHAR, SIM_AFTER_PUTS_CHAR,
			      (struct sim_locals){ .word[LOCAL_TEXT] = text,
						   .word[LOCAL_INDEX] = index + 1 });
	else
		sim_bios_return(sim, 0);
}

void sim_bios_puts(struct sim *sim)
{
	puts_from(sim, sim->cpu.r[MIPS_A0], 0);
}

void sim_bios_after_puts_char(struct sim *sim)
{
	const struct sim_locals locals = sim_bios_pop_frame(sim);

	puts_from(sim, locals.word[LOCAL_TEXT], locals.word[LOCAL_INDEX]);
}
