/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The PC and the firmware count nanoseconds, the CPU cycles of 33.8688 MHz. */
#ifndef SIM_BASE_CLOCK_H
#define SIM_BASE_CLOCK_H

#include <stdint.h>

#define SIM_NEVER UINT64_MAX
#define SIM_US	  UINT64_C(1000)
#define SIM_MS	  (1000 * SIM_US)
#define SIM_S	  (1000 * SIM_MS)

/* The shortest time that is whole in both units. */
#define SIM_SPAN_NS	78125
#define SIM_SPAN_CYCLES 2646

static inline uint64_t sim_ns_to_cycles(uint64_t ns)
{
	return ns / SIM_SPAN_NS * SIM_SPAN_CYCLES +
	       ns % SIM_SPAN_NS * SIM_SPAN_CYCLES / SIM_SPAN_NS;
}

/* Rounds up, so that converting back gives the same cycle. */
static inline uint64_t sim_cycles_to_ns(uint64_t cycles)
{
	return cycles / SIM_SPAN_CYCLES * SIM_SPAN_NS +
	       (cycles % SIM_SPAN_CYCLES * SIM_SPAN_NS + SIM_SPAN_CYCLES - 1) / SIM_SPAN_CYCLES;
}

static inline uint64_t sim_min(uint64_t a, uint64_t b)
{
	if (a < b)
		return a;
	return b;
}

static inline uint64_t sim_max(uint64_t a, uint64_t b)
{
	if (a > b)
		return a;
	return b;
}

#endif
