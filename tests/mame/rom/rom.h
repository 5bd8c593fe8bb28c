/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Words of RAM in which the test's BIOS and firmware tell what they have seen. */
#ifndef TESTS_MAME_ROM_ROM_H
#define TESTS_MAME_ROM_ROM_H

#define BOOT_COUNT 0x80001000
#define SWITCH	   0x80001004

#endif
