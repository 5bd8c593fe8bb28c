// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/flash/common.h"

#include "formats/flash/image.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"

/* Above any flash, so that a file which is a little too large gets the better message. */
#define FILE_MAX (1u << 20)

int flash_input(struct cli *cli, bool firmware, struct bytes *file)
{
	struct format_error why;
	int err = input_read(cli, cli->args[0], FILE_MAX,
			     "That is too large for an image: no cart has more than 512 KB.", file);

	if (err)
		return err;

	if (firmware)
		err = flash_image_check(file->data, file->len, &why);
	else
		err = flash_image_check_size(file->data, file->len, FLASH_MAX_SIZE, &why);
	if (err)
		return fail(cli, XPLORER_ERR_BAD_FILE, why.next, "%s: %s", input_name(cli->args[0]),
			    why.what);

	return 0;
}

int flash_check_call(struct cli *cli, int returned)
{
	if (returned != XPLORER_ERR_BAD_FILE)
		return check_call(cli, returned);

	return fail(cli, returned, xplorer_error_hint(cli->xp), "%s: %s", input_name(cli->args[0]),
		    xplorer_error_message(cli->xp));
}

void flash_print_chips(const struct xplorer_flash_info *info)
{
	for (unsigned int i = 0; i < xplorer_flash_info_get_chip_count(info); i++) {
		const char *name = xplorer_flash_info_get_chip_name(info, i);
		const unsigned int id = xplorer_flash_info_get_chip_id(info, i);
		const size_t page = xplorer_flash_info_get_chip_page_size(info, i);

		printf("chip %u:    ", i + 1);
		text_print(stdout, name ? name : "unknown");
		if (id)
			printf(", ID %02x %02x", id >> 8, id & 0xff);
		if (name)
			printf(", %zu KB in pages of %zu %s",
			       xplorer_flash_info_get_chip_size(info, i) >> 10,
			       page < 1024 ? page : page >> 10, page < 1024 ? "bytes" : "KB");
		putchar('\n');
	}
}

static json_t *json_chip(const struct xplorer_flash_info *info, unsigned int index)
{
	const char *name = xplorer_flash_info_get_chip_name(info, index);
	const unsigned int id = xplorer_flash_info_get_chip_id(info, index);
	const json_int_t size = xplorer_flash_info_get_chip_size(info, index);
	const json_int_t page = xplorer_flash_info_get_chip_page_size(info, index);

	return json_pack("{s:o?, s:o?, s:I, s:o?}", "name", name ? text_json(name) : NULL,
			 "jedec_id", id ? json_sprintf("%04x", id) : NULL, "size", size,
			 "page_size", page ? json_integer(page) : NULL);
}

json_t *flash_json_chips(const struct xplorer_flash_info *info)
{
	json_t *chips = json_array();

	for (unsigned int i = 0; i < xplorer_flash_info_get_chip_count(info); i++)
		json_array_append_new(chips, json_chip(info, i));

	return chips;
}

json_t *flash_json_firmware(const struct flash_firmware *firmware)
{
	return firmware->is_known ? json_string(firmware->name) : json_null();
}
