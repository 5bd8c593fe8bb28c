/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The entry point of the setup. */
#include "console/monitor/protocol.h"

	.set	noreorder
	.section .entry, "ax"
	.org	MONITOR_ATTACH - MONITOR_SETUP_BASE
	j	monitor_attach
	 nop
