/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The patcher rebuilds cells of a program from the words that the console still holds. The helper
 * calls it with the address of the first word to write, and with PATCH_CELLS(). It goes upwards or
 * downwards from there, a word at a time, by the script at PATCHER_SCRIPT:
 *
 *	PATCH_REGISTERS words	the first values of the addends and of the distance
 *	for each cell		operations that make exactly its words, then their struct hash
 *
 * An operation is a byte: its kind in the top three bits, and a number N in the others. The source
 * of a word lies the distance away from its place, in bytes. Words are little-endian, and need no
 * alignment in the script.
 *
 * The reply is a word with a bit for each cell, the last one lowest. It is set if the hash of the
 * words that were stored is the script's. So a wrong source can never go unseen.
 */
#ifndef CONSOLE_PATCHER_PROTOCOL_H
#define CONSOLE_PATCHER_PROTOCOL_H

#define PATCH_CELL_BITS	 9
#define PATCH_CELL_WORDS (1 << PATCH_CELL_BITS)
#define PATCH_MAX_CELLS	 32

/* The second argument. @step is 4 or -4. */
#define PATCH_CELLS(count, step) ((count) << 16 | (0xffff & (step)))

#define PATCH_KIND_SHIFT 5
#define PATCH_MAX_NUMBER 31

/*
 * A kind below this copies N words. It then copies one more, and adds the addend of its own number:
 * that word is a jump or an address that has moved.
 */
#define PATCH_ADDENDS 5
/* Copies (N + 1) * PATCH_LONG_WORDS words. */
#define PATCH_LONG_COPY	 5
#define PATCH_LONG_BITS	 4
#define PATCH_LONG_WORDS (1 << PATCH_LONG_BITS)
/* N + 1 words follow. */
#define PATCH_LITERALS 6
/* The new value of register N follows. */
#define PATCH_SET 7

#define PATCH_DISTANCE	PATCH_ADDENDS /* the register after the addends */
#define PATCH_REGISTERS (PATCH_DISTANCE + 1)

#endif
