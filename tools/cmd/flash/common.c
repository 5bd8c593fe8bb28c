// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/flash/common.h"

#include "formats/flash/image.h"
#include "formats/wording.h"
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
		const size_t size = xplorer_flash_info_get_chip_size(info, i);
		const size_t page = xplorer_flash_info_get_chip_page_size(info, i);

		printf("chip %u:    ", i + 1);
		text_print(stdout, text_or(name, "unknown"));
		if (id)
			printf(", ID %02x %02x", id >> 8, id & 0xff);
		if (name && page < 1024)
			printf(", %zu KB in pages of %zu bytes", size >> 10, page);
		else if (name)
			printf(", %zu KB in pages of %zu KB", size >> 10, page >> 10);
		putchar('\n');
	}
}

static json_t *json_chip(const struct xplorer_flash_info *info, unsigned int index)
{
	const char *name = xplorer_flash_info_get_chip_name(info, index);
	const unsigned int id = xplorer_flash_info_get_chip_id(info, index);
	const json_int_t size = xplorer_flash_info_get_chip_size(info, index);
	const json_int_t page = xplorer_flash_info_get_chip_page_size(info, index);
	json_t *id_text = NULL;
	json_t *page_size = NULL;

	if (id)
		id_text = json_sprintf("%04x", id);
	if (page)
		page_size = json_integer(page);
	return json_pack("{s:o?, s:o?, s:I, s:o?}", "name", text_json_or_null(name), "jedec_id",
			 id_text, "size", size, "page_size", page_size);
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
	if (firmware->is_known)
		return json_string(firmware->name);
	return json_null();
}
