/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The firmware's file commands. Each is a list of steps that ends in NULL. */
#ifndef SIM_CART_STOCK_FILES_H
#define SIM_CART_STOCK_FILES_H

#include "sim/bios/filesystem.h"
#include "sim/cart/transfer.h"

struct sim_file_job {
	struct sim_file file, copy;
	uint8_t fragments, fragments_done;
	uint16_t position; /* in sectors */
};

extern sim_step *const sim_read_file_steps[], *const sim_delete_file_steps[];
extern sim_step *const sim_write_file_steps[], *const sim_file_header_steps[];
extern sim_step *const sim_copy_file_steps[], *const sim_format_steps[];
extern sim_step *const sim_directory_steps[], *const sim_unknown_fragments_steps[];

#endif
