/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the Saturn's rig asks of yabause.c. Each access comes back as the answer. */
#ifndef TESTS_REAL_SATURN_YABAUSE_H
#define TESTS_REAL_SATURN_YABAUSE_H

#include <stdint.h>

/* In the rig's file of memory. */
#define RIG_FLASH_OFFSET      0x300000
#define RIG_FLASH_SIZE	      0x40000
#define RIG_BACKUP_RAM_OFFSET 0x380000
#define RIG_BACKUP_RAM_SIZE   0x10000

enum yabause_action {
	YABAUSE_READ,
	YABAUSE_WRITE,
	YABAUSE_COPY_FLASH, /* into the rig's file */
};

struct yabause_access {
	uint32_t action, address, size, value;
};

#endif
