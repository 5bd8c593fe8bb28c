// SPDX-License-Identifier: GPL-2.0-or-later
/* One access for each port, of the width that was asked for. */
#include "console/routine/ports.h"
#include "console/routine/routine.h"

void routine_main(void *buffer)
{
	struct ports_call *call = buffer;
	volatile uint16_t *const halfwords = (volatile uint16_t *)call->address;
	volatile uint32_t *const words = (volatile uint32_t *)call->address;

	for (uint32_t i = 0; i * call->width < call->len; i++) {
		if (call->writes && call->width == sizeof(*words))
			words[i] = call->words[i];
		else if (call->writes)
			halfwords[i] = call->halfwords[i];
		else if (call->width == sizeof(*words))
			call->words[i] = words[i];
		else
			call->halfwords[i] = halfwords[i];
	}
}
