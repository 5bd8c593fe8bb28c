// SPDX-License-Identifier: GPL-2.0-or-later
/* `xplorer flash chips`: the table of chips, and how far each row can be trusted. */
#include "formats/flash/chip.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/flash/common.h"

#define TRIED_AGAINST "simulator"

static const char *const methods[] = {
	[FLASH_FAMILY_PAGE] = "page",	 [FLASH_FAMILY_SECTOR] = "sector",
	[FLASH_FAMILY_SST39] = "sector", [FLASH_FAMILY_SST29SF] = "sector",
	[FLASH_FAMILY_SST28] = "sector", [FLASH_FAMILY_12V] = "never",
};

static json_t *describe(const struct flash_chip *chip)
{
	return json_pack("{s:s, s:o, s:I, s:I, s:b, s:s, s:s}", "name", chip->name, "jedec_id",
			 json_sprintf("%04x", chip->id), "size", (json_int_t)chip->size,
			 "page_size", (json_int_t)chip->page, "writable",
			 chip->family != FLASH_FAMILY_12V, "tried_against", TRIED_AGAINST,
			 "sources", chip->sources);
}

static void print_table(void)
{
	puts("chip         ID      KB    page  written  tried against  facts from");
	for (size_t i = 0; i < flash_chip_count; i++) {
		const struct flash_chip *chip = &flash_chips[i];

		printf("%-11s  %02x %02x  %3u  %6u  %-7s  %-13s  %s\n", chip->name, chip->id >> 8,
		       chip->id & 0xff, chip->size >> 10, chip->page, methods[chip->family],
		       TRIED_AGAINST, chip->sources);
	}
	puts("No physical chip has been written.");
}

static int list_chips(struct cli *cli)
{
	int err;

	if (!cli->json) {
		print_table();
		return 0;
	}

	err = report_result(cli, json_pack("{s:[]}", "known_chips"));
	for (size_t i = 0; !err && i < flash_chip_count; i++)
		err = report_member(cli, "known_chips", describe(&flash_chips[i]));

	return err;
}

const struct command command_flash_chips = {
	.name = "flash chips",
	.args = "",
	.summary = "list the chips that are known",
	.details = "Each has what it was tried against, and the sources of its facts. It needs no\n"
		   "cart.\n",
	.run = list_chips,
};
