/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The overlay's entry point. */
#include "console/monitor/protocol.h"

	.set	noreorder
	.section .entry, "ax"
	.org	MONITOR_DETACH - MONITOR_OVERLAY_BASE
	j	monitor_detach
	 nop
