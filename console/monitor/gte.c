// SPDX-License-Identifier: GPL-2.0-or-later
/* The GTE's registers. They are no part of the frame, since the monitor leaves them alone. */
#include "console/monitor/inside.h"

/* Between a1 and data register 0. */
#define MOVE_FROM_GTE 0x48050000
#define MOVE_TO_GTE   0x48850000
#define MOVE_CONTROL  0x00400000

static uint32_t move(uint32_t opcode, uint32_t number, uint32_t value)
{
	if (number >= MONITOR_GTE_REGISTERS / 2)
		opcode |= MOVE_CONTROL;
	return monitor_execute(0, value, opcode | number % 32 << 11);
}

void monitor_copy_gte(void)
{
	const uint32_t status = read_cop0(COP0_STATUS);

	write_cop0(COP0_STATUS, status | STATUS_GTE);
	if (box.gte.sets)
		move(MOVE_TO_GTE, box.gte.number, box.gte.value);
	for (uint32_t i = 0; i < MONITOR_GTE_REGISTERS; i++)
		word_at(MONITOR_GTE + 4 * i) = move(MOVE_FROM_GTE, i, 0);
	write_cop0(COP0_STATUS, status);
}
