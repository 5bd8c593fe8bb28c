/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where an instruction of the R3000A leads. */
#ifndef DAEMON_DEBUG_BRANCH_H
#define DAEMON_DEBUG_BRANCH_H

#include <stdint.h>

/* The pc after @opcode at @pc, and after its delay slot if it has one. @r is r0 to r31. */
uint32_t branch_follow(uint32_t pc, uint32_t opcode, const uint32_t *r);

#endif
