/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the flash commands share. */
#ifndef TOOLS_CMD_FLASH_COMMON_H
#define TOOLS_CMD_FLASH_COMMON_H

#include "formats/flash/firmware.h"
#include "tools/cli/args.h"
#include "tools/cli/command.h"

extern const struct command command_flash_chips, command_flash_write;

/*
 * Reads the image that the first argument names, in the form that it has. With @firmware it must
 * have the boot signature. The caller frees @file in any case.
 */
int flash_input(struct cli *cli, bool firmware, struct bytes *file);

/* As check_call(), but names that file if it is at fault. */
int flash_check_call(struct cli *cli, int returned);

/* The line of each chip. */
void flash_print_chips(const struct xplorer_flash_info *info);
json_t *flash_json_chips(const struct xplorer_flash_info *info);

/* Its name, or null if it is not known. */
json_t *flash_json_firmware(const struct flash_firmware *firmware);

#endif
