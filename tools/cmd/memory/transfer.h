/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What peek, poke, dump and load share: connect, and move one range as the options say. */
#ifndef TOOLS_CMD_MEMORY_TRANSFER_H
#define TOOLS_CMD_MEMORY_TRANSFER_H

#include "tools/cli/args.h"

/* @flags are those of arg_transfer_flags(). The caller frees *@data, also after a failure. */
int transfer_read(struct cli *cli, struct range range, unsigned int flags, uint8_t **data);

/* Also sets the command's result. */
int transfer_write(struct cli *cli, uint32_t address, struct bytes bytes);

#endif
