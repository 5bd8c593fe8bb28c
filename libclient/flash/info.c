// SPDX-License-Identifier: LGPL-2.1-or-later
/* The cart's flash chips, as the daemon found them. */
#include "libclient/flash/flash.h"

#include <stdlib.h>

#define MAX_CHIPS 2

struct chip {
	uint32_t id, size, page;
	const char *name;
};

struct xplorer_flash_info {
	unsigned int count;
	struct chip chips[MAX_CHIPS + 1]; /* the last stands for any that is not there */
	uint32_t sram_size;
	bool mirrored, unfinished;
	const char *board, *refusal, *advice, *doubt;
	char texts[];
};

static bool is_possible(const struct chip *chip)
{
	if (!chip->size || chip->size > FLASH_MAX_SIZE || chip->size % FLASH_BANK_SIZE)
		return false;
	return !chip->page || (chip->page >= FLASH_MIN_PAGE && FLASH_BANK_SIZE % chip->page == 0);
}

static bool parse(struct xplorer_flash_info *info, struct message *m)
{
	struct chip *chip;

	m->bytes = memcpy(info->texts, m->bytes, m->len);
	info->count = m->word[FLASH_INFO_REPLY_CHIP_COUNT];
	info->sram_size = m->word[FLASH_INFO_REPLY_SRAM_SIZE];
	info->mirrored = m->word[FLASH_INFO_REPLY_MIRRORED];
	info->unfinished = m->word[FLASH_INFO_REPLY_UNFINISHED];
	info->board = message_take_text(m);
	info->refusal = message_take_text(m);
	info->advice = message_take_text(m);
	if (!info->count || info->count > MAX_CHIPS)
		return false;

	for (unsigned int i = 0; i < info->count; i++) {
		chip = &info->chips[i];
		chip->id = m->word[FLASH_INFO_REPLY_CHIP(i, CHIP_ID)];
		chip->size = m->word[FLASH_INFO_REPLY_CHIP(i, CHIP_SIZE)];
		chip->page = m->word[FLASH_INFO_REPLY_CHIP(i, CHIP_PAGE_SIZE)];
		chip->name = message_take_text(m);
		if (!is_possible(chip))
			return false;
		/* A plan divides by the page size, so a chip without one must be refused. */
		if (!chip->page && !*info->refusal)
			return false;
	}
	for (unsigned int i = info->count; i < MAX_CHIPS; i++)
		message_take_text(m);
	info->doubt = message_take_text(m);
	return xplorer_flash_info_get_size(info) <= FLASH_MAX_SIZE;
}

int xp_flash_get_info(struct xplorer *xp, struct xplorer_flash_info **info)
{
	struct message m = { .type = MESSAGE_FLASH_INFO };
	struct xplorer_flash_info *made;
	const int err = xp_ask(xp, &m);

	if (err)
		return err;

	made = calloc(1, sizeof(*made) + m.len);
	if (!made)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	if (!parse(made, &m)) {
		free(made);
		return xp_fail_plainly(xp, XPLORER_ERR_PROTOCOL);
	}
	*info = made;
	return 0;
}

int xplorer_flash_get_info(struct xplorer *xp, struct xplorer_flash_info **info)
{
	int err = xplorer_lock(xp);

	if (err)
		return err;

	err = xp_flash_get_info(xp, info);
	xp_unlock_quietly(xp);
	return err;
}

void xplorer_flash_info_free(struct xplorer_flash_info *info)
{
	free(info);
}

int xp_flash_check_writable(struct xplorer *xp, const struct xplorer_flash_info *info)
{
	if (*info->refusal)
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, info->advice, "%s", info->refusal);
	return 0;
}

struct flash_target xp_flash_get_target(const struct xplorer_flash_info *info)
{
	struct flash_target target = { .board = info->board };

	for (unsigned int i = 0; i < info->count; i++)
		flash_target_add_chip(&target, info->chips[i].size, info->chips[i].page);
	return target;
}

const char *xplorer_flash_info_get_board(const struct xplorer_flash_info *info)
{
	return info->board;
}

size_t xplorer_flash_info_get_size(const struct xplorer_flash_info *info)
{
	return info->chips[0].size + info->chips[1].size;
}

size_t xplorer_flash_info_get_sram_size(const struct xplorer_flash_info *info)
{
	return info->sram_size;
}

bool xplorer_flash_info_is_mirrored(const struct xplorer_flash_info *info)
{
	return info->mirrored;
}

bool xplorer_flash_info_is_unfinished(const struct xplorer_flash_info *info)
{
	return info->unfinished;
}

const char *xplorer_flash_info_get_refusal(const struct xplorer_flash_info *info)
{
	if (*info->refusal)
		return info->refusal;
	return NULL;
}

const char *xplorer_flash_info_get_doubt(const struct xplorer_flash_info *info)
{
	if (!*info->doubt)
		return NULL;
	return info->doubt;
}

unsigned int xplorer_flash_info_get_chip_count(const struct xplorer_flash_info *info)
{
	return info->count;
}

static const struct chip *chip_at(const struct xplorer_flash_info *info, unsigned int index)
{
	if (index < info->count)
		return &info->chips[index];
	return &info->chips[MAX_CHIPS];
}

unsigned int xplorer_flash_info_get_chip_id(const struct xplorer_flash_info *info,
					    unsigned int index)
{
	return chip_at(info, index)->id;
}

const char *xplorer_flash_info_get_chip_name(const struct xplorer_flash_info *info,
					     unsigned int index)
{
	const char *name = chip_at(info, index)->name;

	if (name && *name)
		return name;
	return NULL;
}

size_t xplorer_flash_info_get_chip_size(const struct xplorer_flash_info *info, unsigned int index)
{
	return chip_at(info, index)->size;
}

size_t xplorer_flash_info_get_chip_page_size(const struct xplorer_flash_info *info,
					     unsigned int index)
{
	return chip_at(info, index)->page;
}
