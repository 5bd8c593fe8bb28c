/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Interrupts stay masked, so that none can stretch a timed run of accesses. They are taken only in
 * events_take(), which a batch calls between two bytes.
 */
#ifndef BRIDGE_FIRMWARE_EVENTS_H
#define BRIDGE_FIRMWARE_EVENTS_H

#include <hardware/irq.h>
#include <hardware/structs/nvic.h>

void events_init(void);

static inline bool events_usb_pending(void)
{
	return nvic_hw->ispr & 1U << USBCTRL_IRQ;
}

/* Takes the pending interrupts, and lets TinyUSB do the work that they bring. */
void events_take(void);

/* Sleeps until an interrupt is pending, or for @us at most. */
void events_await(uint32_t us);

#endif
