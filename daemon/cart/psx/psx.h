/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What every PlayStation cart driver needs to know about the console. */
#ifndef DAEMON_CART_PSX_PSX_H
#define DAEMON_CART_PSX_PSX_H

#include "daemon/cart/cart.h"

/* The 2 MB show four times over; development consoles have all 8. */
#define PSX_RAM_SIZE 0x200000U
#define PSX_RAM_SPAN (4 * PSX_RAM_SIZE)

/* The bits of an address that are the same in every segment. */
#define PSX_PHYSICAL_MASK 0x1fffffffU

/* The instruction that jumps to @address, in the segment that it stands in. */
#define PSX_JUMP(address) (0x08000000 | (address) % 0x10000000 / 4)

static inline uint32_t psx_physical(uint32_t address)
{
	return address & PSX_PHYSICAL_MASK;
}

static inline bool psx_is_ram(uint32_t address)
{
	return psx_physical(address) < PSX_RAM_SPAN;
}

static inline uint32_t psx_ram_size(const struct cart *cart)
{
	if (cart->has_8_mb)
		return PSX_RAM_SPAN;
	return PSX_RAM_SIZE;
}

/* As on a retail console, where the segments and the mirrors of RAM are the same memory. */
static inline uint32_t psx_ram_offset(uint32_t address)
{
	return address % PSX_RAM_SIZE;
}

/* Whether the range touches the RAM from @start up to @end, in any segment or mirror. */
bool psx_ram_overlaps(const struct cart *cart, uint32_t address, uint64_t len, uint32_t start,
		      uint32_t end);

/* Refuses a range that would crash the console, disturb the cart or cover our own code. */
int psx_check(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len);

/* The measure_ram of struct cart_ops. It leaves RAM as it was. */
int psx_measure_ram(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len);

/* Whether a read at @address has no side effect, so that one byte too many does no harm. */
bool psx_is_memory(uint32_t address);

/* How many of @len bytes the access to the I/O port at @address takes at once. 1 for memory. */
uint32_t psx_port_width(uint32_t address, uint64_t len);

/* The four images of console/monitor/, as they are built for one kind of cable. */
struct psx_monitor {
	const uint8_t *core, *overlay, *extras, *setup;
	const uint32_t *core_size, *overlay_size, *extras_size, *setup_size;
};

extern const struct psx_monitor psx_xplorer_monitor, psx_datel_monitor;

/* The images of console/. */
extern const uint8_t psx_datel_guest_helper_image[], psx_datel_hook_image[];
extern const uint32_t psx_datel_guest_helper_size, psx_datel_hook_size;
extern const uint8_t psx_datel_takeover_image[], psx_datel_loader_image[];
extern const uint32_t psx_datel_takeover_size, psx_datel_loader_size;
extern const uint8_t psx_call_image[], psx_loader_image[], psx_helper_image[];
extern const uint32_t psx_call_size, psx_loader_size, psx_helper_size;
extern const uint8_t psx_interrupt_call_image[];
extern const uint32_t psx_interrupt_call_size;
extern const uint8_t psx_kernel_reset_image[], psx_run_helper_image[];
extern const uint32_t psx_kernel_reset_size, psx_run_helper_size;
extern const uint8_t psx_patcher_image[], psx_checker_image[], psx_packer_image[];
extern const uint32_t psx_patcher_size, psx_checker_size, psx_packer_size;
extern const uint8_t psx_receiver_image[];
extern const uint32_t psx_receiver_size;
extern const uint8_t psx_relocator_image[], psx_resident_stub_image[],
	psx_datel_resident_stub_image[];
extern const uint32_t psx_relocator_size, psx_resident_stub_size, psx_datel_resident_stub_size;
extern const uint8_t psx_datel_helper_image[], psx_datel_flasher_image[];
extern const uint32_t psx_datel_helper_size, psx_datel_flasher_size;
extern const uint8_t psx_card_image[], psx_vram_image[], psx_ports_image[];
extern const uint8_t psx_push_image[];
extern const uint32_t psx_push_size;
extern const uint32_t psx_card_size, psx_vram_size, psx_ports_size;
extern const uint8_t psx_flasher_image[], psx_flash_image[];
extern const uint32_t psx_flasher_size, psx_flash_size;
extern const uint8_t psx_park_image[];
extern const uint32_t psx_park_size;

#endif
