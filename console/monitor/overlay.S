/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The overlay's entry points. */
#include "console/monitor/protocol.h"

	.set	noreorder
	.section .entry, "ax"
	.org	MONITOR_ATTACH - MONITOR_OVERLAY_BASE
	j	monitor_attach
	 nop
	.org	MONITOR_DETACH - MONITOR_OVERLAY_BASE
	j	monitor_detach
	 nop
