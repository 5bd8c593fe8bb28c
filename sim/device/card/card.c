// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/device/card/card.h"

#include "sim/base/backing.h"
#include "sim/base/random.h"
#include "sim/machine.h"

/* After a write. The BIOS leaves a card alone for 27 ms, so none can need longer. */
#define SONY_BUSY_NS  (10 * SIM_MS)
#define CLONE_BUSY_NS (20 * SIM_MS)

uint8_t sim_sector_xor(const uint8_t *bytes, size_t size)
{
	uint8_t sum = 0;

	while (size--)
		sum ^= *bytes++;
	return sum;
}

void sim_sector_seal(uint8_t *bytes)
{
	bytes[SIM_SECTOR_SIZE - 1] = sim_sector_xor(bytes, SIM_SECTOR_SIZE - 1);
}

void sim_sector_format(unsigned int sector, uint8_t *bytes)
{
	if (sector >= SIM_FIRST_SPARE && sector != SIM_TEST_SECTOR) {
		memset(bytes, 0xff, SIM_SECTOR_SIZE);
		return;
	}
	memset(bytes, 0, SIM_SECTOR_SIZE);
	if (!sector || sector == SIM_TEST_SECTOR) {
		sim_bytes_put(bytes, 2, 'C' << 8 | 'M');
	} else {
		if (sector < SIM_FIRST_BROKEN)
			sim_bytes_put(bytes, 4, SIM_BLOCK_FREE);
		else
			sim_bytes_put(bytes, 4, UINT32_MAX);
		sim_bytes_put(bytes + SIM_FRAME_NEXT_AT, 2, UINT16_MAX);
	}
	sim_sector_seal(bytes);
}

/* A save of one block, with a title and a blank icon. Blocks and saves count from 1. */
static void make_up_save(uint8_t *image, unsigned int block)
{
	uint8_t *const entry = image + (size_t)block * SIM_SECTOR_SIZE;
	uint8_t *const data = image + (size_t)block * SIM_BLOCK_SIZE;

	sim_bytes_put(entry, 4, SIM_BLOCK_FIRST);
	sim_bytes_put(entry + SIM_FRAME_SIZE_AT, 4, SIM_BLOCK_SIZE);
	sprintf((char *)entry + SIM_FRAME_NAME_AT, "BASLUS-00000DEMO%u", block);
	sim_sector_seal(entry);

	memset(data, 0, SIM_BLOCK_SIZE);
	sprintf((char *)data, "SC\x11\x01Made-up save %u", block);
}

static void format(struct sim *sim, struct sim_slot *slot)
{
	uint8_t *const image = sim->store.cards[slot->card];

	for (size_t sector = 0; sector < SIM_SECTORS; sector++)
		sim_sector_format(sector, image + sector * SIM_SECTOR_SIZE);
	for (unsigned int block = 1; !slot->card && block <= sim->store.spec.saves; block++)
		make_up_save(image, block);
	sim_backing_store(sim, sim->store.spec.cards[slot->card], image, 0, SIM_CARD_SIZE);
	slot->has_image = true;
}

static void power_up(struct sim_slot *slot)
{
	slot->flag = SIM_FLAG_NEW;
	slot->busy_until_ns = 0;
	slot->known_to_bios = false;
}

static void set_inserted(struct sim *sim, unsigned int index, bool inserted)
{
	sim->cards.slots[index].inserted = inserted;
	power_up(&sim->cards.slots[index]);
	sim_serial_abort(sim, index);
}

void sim_insert_card(struct sim *sim, unsigned int slot, enum sim_card_kind kind,
		     const uint8_t *image)
{
	const unsigned int index = (slot - 1) % SIM_SLOTS;
	struct sim_slot *const place = &sim->cards.slots[index];

	set_inserted(sim, index, kind != SIM_CARD_NONE);
	if (kind == SIM_CARD_NONE)
		return;
	place->kind = kind;
	if (image) {
		memmove(sim->store.cards[place->card], image, SIM_CARD_SIZE);
		sim->store.spec.cards[place->card][0] = '\0';
		place->has_image = true;
	} else if (!place->has_image) {
		format(sim, place);
	}
}

void sim_pull_card(struct sim *sim, unsigned int slot)
{
	sim_insert_card(sim, slot, SIM_CARD_NONE, NULL);
}

void sim_swap_cards(struct sim *sim)
{
	struct sim_slot *const slots = sim->cards.slots;
	const struct sim_slot first = slots[0];

	slots[0] = slots[1];
	slots[1] = first;
	for (unsigned int i = 0; i < SIM_SLOTS; i++)
		set_inserted(sim, i, slots[i].has_image);
}

const uint8_t *sim_card(const struct sim *sim, unsigned int slot)
{
	return sim->store.cards[sim->cards.slots[(slot - 1) % SIM_SLOTS].card];
}

const struct sim_sector_write *sim_get_sector_write(const struct sim *sim, uint64_t index)
{
	if (!sim_log_has(index, sim->count.sector_writes))
		return NULL;
	return &sim->store.sector_log[index % SIM_LOG_SIZE];
}

int sim_cards_init(struct sim *sim, char *why, size_t why_size)
{
	static const char *const keys[SIM_SLOTS] = { "card1", "card2" };
	struct sim_spec *const spec = &sim->store.spec;

	for (unsigned int i = 0; i < SIM_SLOTS; i++) {
		const struct sim_backing backing = { keys[i], spec->cards[i], sim->store.cards[i],
						     SIM_CARD_SIZE };
		bool is_empty;

		sim->cards.slots[i].card = i;
		if (!*backing.path)
			continue;
		if (sim_backing_load(&backing, &is_empty, why, why_size))
			return -1;
		sim->cards.slots[i].has_image = !is_empty;
		sim_insert_card(sim, i + 1, SIM_CARD_SONY, NULL);
	}
	return 0;
}

void sim_cards_apply_faults(struct sim *sim)
{
	for (unsigned int i = 0; i < SIM_SLOTS; i++) {
		if (sim->faults.slots[i] != SIM_UNCHANGED)
			sim_insert_card(sim, i + 1, sim->faults.slots[i], NULL);
	}
}

void sim_cards_power_off(struct sim *sim)
{
	for (unsigned int i = 0; i < SIM_SLOTS; i++)
		power_up(&sim->cards.slots[i]);
}

bool sim_card_answers(const struct sim *sim, unsigned int slot)
{
	return slot < SIM_SLOTS && sim->cards.slots[slot].inserted &&
	       sim->cards.slots[slot].kind != SIM_CARD_PS2;
}

bool sim_card_read(struct sim *sim, unsigned int slot, unsigned int sector, uint8_t *bytes)
{
	uint64_t bit;

	sim->count.sector_reads++;
	memcpy(bytes, sim_card(sim, slot + 1) + (size_t)sector * SIM_SECTOR_SIZE, SIM_SECTOR_SIZE);
	if (sector != sim->faults.flaky_sector)
		return true;
	bit = sim_random(&sim->cards.random);
	bytes[bit / 8 % SIM_SECTOR_SIZE] ^= 1u << bit % 8;
	return false;
}

bool sim_card_write(struct sim *sim, unsigned int slot, unsigned int sector, const uint8_t *bytes,
		    uint64_t at_ns)
{
	struct sim_slot *const place = &sim->cards.slots[slot];
	uint8_t *const image = sim->store.cards[place->card];
	const size_t offset = (size_t)sector * SIM_SECTOR_SIZE;
	const bool good = sector != sim->faults.bad_sector;

	if (good) {
		memcpy(image + offset, bytes, SIM_SECTOR_SIZE);
		sim_backing_store(sim, sim->store.spec.cards[place->card], image, offset,
				  SIM_SECTOR_SIZE);
	}
	if (good)
		place->flag = 0;
	else
		place->flag = SIM_FLAG_ERROR;
	if (place->kind == SIM_CARD_SONY)
		place->busy_until_ns = at_ns + SONY_BUSY_NS;
	else
		place->busy_until_ns = at_ns + CLONE_BUSY_NS;
	sim->store.sector_log[sim->count.sector_writes++ % SIM_LOG_SIZE] =
		(struct sim_sector_write){ at_ns, slot + 1, sector };

	if (sim_count_down(&sim->faults.pull_after))
		sim_pull_card(sim, slot + 1);
	if (sim_count_down(&sim->faults.swap_after))
		sim_swap_cards(sim);
	return good;
}
