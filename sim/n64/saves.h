/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An N64's save memories: the chip in the cartridge, and the pak in one controller. */
#ifndef SIM_N64_SAVES_H
#define SIM_N64_SAVES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct sim;

#define SIM_N64_SAVE_CHIP  0x08000000u
#define SIM_N64_SAVE_MAX   0x20000u
#define SIM_N64_PAK_SIZE   0x8000u
#define SIM_N64_PIF_SIZE   64
#define SIM_N64_FLASH_PAGE 128

/* In the order of the key's choices. */
enum sim_n64_save_chip {
	SIM_N64_SRAM,
	SIM_N64_EEPROM_4K,
	SIM_N64_EEPROM_16K,
	SIM_N64_MX29L1100,
	SIM_N64_MX29L1101,
	SIM_N64_UNKNOWN_FLASH,
	SIM_N64_NO_CHIP,
};

/* What a reset clears. */
struct sim_n64_saves {
	uint8_t pif[SIM_N64_PIF_SIZE];
	uint32_t si_ram_address;
	uint64_t si_ends_ns, eeprom_ends_ns;

	uint8_t flash_mode, flash_status, flash_busy;
	uint8_t flash_page[SIM_N64_FLASH_PAGE];
	uint32_t flash_sector;
	uint64_t flash_ends_ns;
};

/* Loads the spec's files. Returns 0, or -1 with the reason in @why. */
int sim_n64_saves_init(struct sim *sim, char *why, size_t why_size);

/* Lets code that may write their files come to its end, as a console does that stays on. */
void sim_n64_saves_finish(struct sim *sim);

uint32_t sim_n64_save_size(const struct sim *sim);
bool sim_n64_has_flashram(const struct sim *sim);

/* These change the memory, and its file. The chip's byte that "stuck" names keeps its value. */
void sim_n64_save_store(struct sim *sim, uint32_t offset, const uint8_t *bytes, uint32_t size);
void sim_n64_pak_store(struct sim *sim, uint32_t offset, const uint8_t *bytes, uint32_t size);

/* The save chip's @word at @offset, with a wrong bit if the key "misread" names it. */
uint32_t sim_n64_misread(struct sim *sim, uint32_t offset, uint32_t word);

/* The cartridge bus at SIM_N64_SAVE_CHIP, by bytes. The read is false where nothing answers. */
bool sim_n64_sram_read(const struct sim *sim, uint32_t offset, uint8_t *byte);
void sim_n64_sram_write(struct sim *sim, uint32_t offset, uint8_t byte);

#endif
