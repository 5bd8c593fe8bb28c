/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The packer compresses memory for a read. It codes each word against a dictionary of 256 recent
 * words, which the PC keeps too. Real programs shrink to two thirds. LZ77 would pack tighter, but
 * its search would take the console longer than that saves on the cable.
 *
 * A word's slot in the dictionary depends on its upper three bytes alone, so instructions that
 * differ in a small offset meet there. Each word replaces the one in its slot. Each slot also
 * remembers which slot came after it last time. Before a call's first word, the last slot is 0.
 *
 * The helper calls it uncached, with the addresses at which a range of whole groups begins and
 * ends. It packs groups until its output is full. A group is a word of tags, the first one highest,
 * and then the bytes that each tag needs. Words are little-endian, and need no alignment.
 */
#ifndef CONSOLE_PACKER_PROTOCOL_H
#define CONSOLE_PACKER_PROTOCOL_H

#define PACKER_SLOTS	   256
#define PACKER_GROUP_WORDS 16
#define PACKER_GROUP_SIZE  (4 * PACKER_GROUP_WORDS)
#define PACKER_TAG_BITS	   2

/* The slot is the low byte of the sum of the word, shifted right by each of these. */
#define PACKER_SHIFT_1 8
#define PACKER_SHIFT_2 16
#define PACKER_SHIFT_3 23

#define PACKER_EXPECTED 0 /* the word in the slot that came next last time */
#define PACKER_KNOWN	1 /* a slot follows, which has the word */
#define PACKER_NEAR	2 /* a slot follows, and a low byte in place of its word's */
#define PACKER_NEW	3 /* the word follows */

/* The dictionary, at PACKER_DICTIONARY: the words, and then a byte for each slot's successor. */
#define PACKER_SUCCESSORS (4 * PACKER_SLOTS)

/* The reply: where it stopped, where its output ends, and the sum of the words that it packed. */
#define PACKER_REPLY_STOP 0
#define PACKER_REPLY_END  4
#define PACKER_REPLY_SUM  8
#define PACKER_REPLY_SIZE 12

#endif
