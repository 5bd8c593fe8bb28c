// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * sh2-cases COUNT CASES RESULTS: makes random programs for sh2-judge.S, with the results that the
 * simulator's SH-2 gets. An instruction is drawn as the program reaches it, until one keeps its
 * accesses in the data and its jumps ahead. It prints every opcode that it has run.
 *
 * sh2-cases: prints every opcode that the core takes for an instruction.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/bytes.h"
#include "sim/base/random.h"
#include "sim/saturn/sh2.h"

#define CODE	   0x10000040u
#define CODE_SIZE  0x40
#define STATE	   0x10000100u
#define STATE_SIZE 0x200
/* The state begins with these words: mach, macl, pr, gbr, T, and r0 to r15. */
#define REGISTERS 21
#define DATA	  (STATE + 4 * REGISTERS)

/* ADD #1,R1, for the places that a jump must pass over. */
#define COUNT_IN_R1 0x7101

struct trial {
	struct sh2 cpu;
	uint8_t state[STATE_SIZE];
	bool has_strayed;
};

static uint64_t seed = 1;
static bool was_run[0x10000];

static uint32_t draw(void)
{
	return sim_random(&seed);
}

static uint8_t *locate(struct trial *trial, uint32_t addr, unsigned int size)
{
	if (addr < DATA || addr > STATE + STATE_SIZE - size || addr % size) {
		trial->has_strayed = true;
		addr = DATA;
	}
	return trial->state + (addr - STATE);
}

static uint32_t read_data(void *context, uint32_t addr, unsigned int size)
{
	return bytes_be(locate(context, addr, size), size);
}

static void write_data(void *context, uint32_t addr, unsigned int size, uint32_t value)
{
	bytes_put_be(locate(context, addr, size), size, value);
}

static bool execute(struct trial *trial, uint16_t opcode)
{
	const struct sh2_bus bus = { read_data, write_data, trial };
	unsigned int cycles;

	return sh2_execute(&trial->cpu, &bus, opcode, &cycles);
}

static uint32_t draw_value(void)
{
	static const uint32_t edges[] = { 0,	  1,	      0x7f,	  0x80,	      0x7fff,
					  0x8000, 0x7fffffff, 0x80000000, 0xfffffffe, 0xffffffff };

	switch (draw() % 5) {
	case 0:
		return edges[draw() % (sizeof(edges) / sizeof(edges[0]))];
	case 1:
		return DATA + 4 * (draw() % 64);
	case 2:
		return 4 * (draw() % 8);
	case 3:
		return CODE + 2 * (draw() % (CODE_SIZE / 2));
	default:
		return draw();
	}
}

/* Plain chance would seldom give a short jump, or an instruction without operands. */
static uint16_t draw_opcode(void)
{
	static const uint16_t masks[] = { 0xffff, 0xffff, 0xffff, 0x4f3f, 0x4f3f, 0xff07, 0xf03f };

	return draw() & masks[draw() % (sizeof(masks) / sizeof(masks[0]))];
}

struct pattern {
	uint16_t mask, bits;
};

static bool matches(uint16_t opcode, const struct pattern *patterns)
{
	for (; patterns->mask; patterns++)
		if ((opcode & patterns->mask) == patterns->bits)
			return true;
	return false;
}

static bool can_be_judged(uint16_t opcode, bool is_in_slot)
{
	static const struct pattern never[] = {
		/* SR and VBR, and RTE, are out of a Linux program's reach. */
		{ 0xf0df, 0x0002 },
		{ 0xf0db, 0x4003 },
		{ 0xf0df, 0x400e },
		{ 0xffff, 0x002b },
		/* QEMU 7.2 puts the results of ADDV and SUBV in the wrong register. */
		{ 0xf00b, 0x300b },
		/* Its MAC.W reads 32 bits. */
		{ 0xf00f, 0x400f },
		{ 0 },
	};
	/* An SH-4 allows nothing relative to the PC there. */
	static const struct pattern not_in_slot[] = { { 0xb000, 0x9000 },
						      { 0xff00, 0xc700 },
						      { 0 } };

	return !matches(opcode, never) && !(is_in_slot && matches(opcode, not_in_slot));
}

static bool stays_ahead(const struct sh2 *before, const struct sh2 *after)
{
	const uint32_t end = CODE + CODE_SIZE;

	if (after->in_slot)
		return after->target > after->pc && after->target <= end && !(after->target % 2);
	return after->pc > before->pc && after->pc <= end;
}

static bool is_delayed_condition(uint16_t opcode)
{
	return (opcode & 0xfd00) == 0x8d00;
}

/* Where QEMU 7.2 departs from the SH-2's rules for some operands only. */
static bool is_wrong_in_qemu(uint16_t opcode, const struct sh2 *before, const struct sh2 *after)
{
	const unsigned int n = opcode >> 8 & 0xf, m = opcode >> 4 & 0xf;

	/* ROTL and ROTR clear T, whatever bit they move. */
	if ((opcode & 0xf0fe) == 0x4004)
		return after->sr & SH2_SR_T;
	/* DIV1 borrows when it subtracts 0. One register for both operands can become that. */
	if ((opcode & 0xf00f) == 0x3004)
		return !before->r[m] || (n == m && !(before->r[m] << 1));
	/* MAC.L reads one word twice if it has one register for both. */
	return (opcode & 0xf00f) == 0x000f && n == m;
}

static uint16_t take_step(struct trial *trial)
{
	for (;;) {
		const uint16_t opcode = draw_opcode();
		struct trial next = *trial;

		if (!can_be_judged(opcode, trial->cpu.in_slot) || !execute(&next, opcode) ||
		    next.has_strayed || !stays_ahead(&trial->cpu, &next.cpu))
			continue;

		if (is_wrong_in_qemu(opcode, &trial->cpu, &next.cpu))
			continue;
		if (is_delayed_condition(opcode) && next.cpu.pc == CODE + CODE_SIZE)
			continue;

		*trial = next;
		was_run[opcode] = true;
		return opcode;
	}
}

static void put_registers(struct trial *trial, unsigned int count)
{
	const struct sh2 *cpu = &trial->cpu;
	uint32_t words[REGISTERS] = { cpu->mach, cpu->macl, cpu->pr, cpu->gbr, cpu->sr & SH2_SR_T };

	memcpy(words + 5, cpu->r, sizeof(cpu->r));
	for (size_t i = 0; i < count; i++)
		bytes_put_be(trial->state + 4 * i, 4, words[i]);
}

static void begin_trial(struct trial *trial)
{
	struct sh2 *cpu = &trial->cpu;

	*trial = (struct trial){ .cpu.pc = CODE };
	for (size_t i = 0; i < 16; i++)
		cpu->r[i] = draw_value();
	cpu->mach = draw_value();
	cpu->macl = draw_value();
	cpu->pr = draw_value();
	cpu->gbr = draw_value();
	cpu->sr = draw() & SH2_SR_T;
	for (size_t i = 0; i < STATE_SIZE; i += 4)
		bytes_put_be(trial->state + i, 4, draw_value());
	put_registers(trial, REGISTERS);
}

static void make_case(FILE *cases, FILE *results)
{
	uint8_t code[CODE_SIZE];
	struct trial first, trial;

	begin_trial(&first);
	trial = first;
	for (size_t i = 0; i < CODE_SIZE; i += 2)
		bytes_put_be(code + i, 2, COUNT_IN_R1);

	while (trial.cpu.pc < CODE + CODE_SIZE) {
		const uint32_t at = trial.cpu.pc - CODE;
		const uint16_t opcode = take_step(&trial);

		bytes_put_be(code + at, 2, opcode);

		/* To QEMU what follows a BT/S or BF/S is a slot even if it is not taken. */
		if (is_delayed_condition(opcode) && !trial.cpu.in_slot)
			execute(&trial, COUNT_IN_R1);
	}

	put_registers(&trial, REGISTERS - 1);
	fwrite(code, sizeof(code), 1, cases);
	fwrite(first.state, STATE_SIZE, 1, cases);
	fwrite(trial.state, STATE_SIZE, 1, results);
}

static int make_cases(long count, const char *cases_path, const char *results_path)
{
	FILE *cases = fopen(cases_path, "we"), *results = fopen(results_path, "we");
	int status = EXIT_SUCCESS;

	for (long i = 0; cases && results && i < count; i++)
		make_case(cases, results);
	if (!cases || fclose(cases))
		status = EXIT_FAILURE;
	if (!results || fclose(results))
		status = EXIT_FAILURE;
	return status;
}

int main(int argc, char **argv)
{
	int status = EXIT_SUCCESS;

	if (argc == 4)
		status = make_cases(strtol(argv[1], NULL, 10), argv[2], argv[3]);

	for (uint32_t opcode = 0; opcode <= UINT16_MAX; opcode++)
		if (was_run[opcode] || (argc == 1 && execute(&(struct trial){ 0 }, opcode)))
			printf("%04x\n", opcode);
	return status;
}
