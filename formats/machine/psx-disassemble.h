/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The PlayStation's instructions as text. */
#ifndef FORMATS_MACHINE_PSX_DISASSEMBLE_H
#define FORMATS_MACHINE_PSX_DISASSEMBLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PSX_GTE_REGISTERS 64

/* 32 of data, then 32 of control. */
extern const char *const psx_gte_register_names[PSX_GTE_REGISTERS];

/* What the R3000A does not have comes out as ".word". Returns 0 or -ENOMEM. */
int psx_disassemble(uint32_t opcode, uint32_t address, char *text, size_t size);

/* Whether @opcode, at @address, jumps or branches to a fixed place. */
bool psx_branch_target(uint32_t opcode, uint32_t address, uint32_t *target);

bool psx_is_store(uint32_t opcode);

#endif
