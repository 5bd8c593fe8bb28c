/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The whole simulator as one block of memory. It holds no pointer, so that several processes can
 * map it, each at an address of its own.
 */
#ifndef SIM_MACHINE_H
#define SIM_MACHINE_H

#include "sim/base/clock.h"
#include "sim/bios/bios.h"
#include "sim/cable/adapter.h"
#include "sim/cable/cable.h"
#include "sim/cable/noise.h"
#include "sim/cable/port.h"
#include "sim/cart/board/saturn-n64.h"
#include "sim/cart/board/xplorer.h"
#include "sim/cart/firmware.h"
#include "sim/cart/link.h"
#include "sim/cart/stock/vram.h"
#include "sim/chip/contents.h"
#include "sim/chip/flash.h"
#include "sim/console/console.h"
#include "sim/cpu/cpu.h"
#include "sim/cpu/icache.h"
#include "sim/cpu/idle.h"
#include "sim/cpu/undo-log.h"
#include "sim/device/bus.h"
#include "sim/device/card/card.h"
#include "sim/device/card/protocol.h"
#include "sim/device/gpu/gpu.h"
#include "sim/device/io.h"
#include "sim/device/sio.h"
#include "sim/device/timers.h"
#include "sim/inspect.h"
#include "sim/n64/n64.h"
#include "sim/saturn/saturn.h"
#include "sim/spec/spec.h"

#define SIM_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define SIM_KSEG0 0x80000000u

/* The large arrays. Pages that are never touched cost nothing. */
struct sim_storage {
	struct sim_spec spec;
	struct sim_icache icache;
	struct sim_n64_caches n64_caches;
	uint32_t io[SIM_IO_SIZE / 4];
	uint8_t scratchpad[SIM_SCRATCHPAD_SIZE];
	struct sim_log_entry log[SIM_LOG_SIZE];
	struct sim_sector_write sector_log[SIM_LOG_SIZE];
	char write_failure[320];       /* the first, of a file behind cards or flash */
	uint8_t buffer[SIM_TILE_SIZE]; /* the firmware's, for sectors and tiles */
	uint8_t card_buffer[SIM_SECTOR_SIZE];
	uint8_t cards[SIM_SLOTS][SIM_CARD_SIZE];
	struct sim_flash_write flash_log[SIM_LOG_SIZE];
	struct sim_cheat cheats[SIM_CHEAT_SLOTS];
	uint8_t flash[SIM_FLASH_MAX];
	uint8_t sram[SIM_SRAM_MAX];
	uint8_t backup_ram[SIM_BACKUP_RAM_SIZE];
	struct sim_queued_write write_queue[SIM_BLOCK_SECTORS];
	struct sim_undo_log undo_log;
	uint8_t ram[SIM_RAM_WINDOW];
	uint16_t vram[SIM_VRAM_HEIGHT][SIM_VRAM_WIDTH];
	uint8_t saturn_n64_ram[SIM_SATURN_N64_RAM_SIZE];
	uint8_t n64_save[SIM_N64_SAVE_MAX];
	uint8_t n64_pak[SIM_N64_PAK_SIZE];
	uint8_t cartridge[SIM_CARTRIDGE_MAX];
};

struct sim {
	uint64_t now_ns;
	bool has_undo_log;
	struct sim_faults faults;
	struct sim_counters count;
	struct sim_port port;
	struct sim_cable cable;
	struct sim_adapter adapter;
	struct sim_saturn_n64 saturn_n64;
	struct sim_noise noise;
	struct sim_cart cart;
	struct sim_console console;
	struct sim_firmware firmware;
	struct sim_link link;
	struct sim_bios bios;
	struct sim_cpu cpu;
	struct sim_n64 n64;
	bool n64_pak_is_pulled;
	struct sim_saturn saturn;
	struct sim_idle_watch idle;
	struct sim_bus bus;
	struct sim_gpu gpu;
	struct sim_sio sio;
	struct sim_timers timers;
	struct sim_serial serial;
	struct sim_cards cards;
	struct sim_contents contents;
	struct sim_flash flash;
	struct sim_storage store; /* last: what comes before it is small enough to copy */
};

static inline const struct sim_readings *sim_readings(const struct sim *sim)
{
	return &sim->store.spec.readings;
}

static inline uint32_t sim_ram_size(const struct sim *sim)
{
	if (sim->store.spec.has_8_mb)
		return SIM_RAM_WINDOW;
	return SIM_RAM_SIZE;
}

/* A retail console's 2 MB repeat through the window. */
static inline uint32_t sim_ram_offset(const struct sim *sim, uint32_t addr)
{
	return addr & (sim_ram_size(sim) - 1);
}

/* Whether a log that has taken @count entries still holds entry @index. */
static inline bool sim_log_has(uint64_t index, uint64_t count)
{
	return index < count && count - index <= SIM_LOG_SIZE;
}

/* Counts an event against a fault key. Returns true for the last, which turns the key off. */
static inline bool sim_count_down(uint64_t *left)
{
	if (*left == SIM_NEVER)
		return false;

	--*left;
	if (*left)
		return false;
	*left = SIM_NEVER;
	return true;
}

/* Sets up zeroed memory. Returns 0, or -1 with the reason in @why. */
int sim_init(struct sim *sim, const char *spec, char *why, size_t why_size);

#endif
