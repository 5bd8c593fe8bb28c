// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Assumed, where the sources are silent:
 * - These commands are in every firmware, but 4Dh is in 1.091 only. They need no 07h.
 * - 4Dh has 15 of the BIOS's direntry structures for each card: the files, and then zeros. So no
 *   card, an unformatted one and an empty one look alike.
 * - A name or a fragment counts as it came, and the command goes on after "CF". A ? in a name
 *   matches any character.
 * - For a missing file 03h gives the end code alone, and 06h what its buffer held. 05h replaces no
 *   file: if it cannot create one, it takes the fragments and ends in FFh instead of 02h. It writes
 *   the directory first, and does not tell of a later failure. 04h, 09h and 0Ah tell nothing.
 * - A wrong checksum in the directory hides all files. A chain is followed as far as the size says,
 *   loop or not. Sectors that are listed as broken go to their spares. 0Ah writes sectors 0 to 35.
 * - The first command on a card that was put in takes the time of 36 sectors more. 50h gives one
 *   fragment of 80h bytes.
 */
#include "sim/cart/stock/files.h"

#include "sim/cart/handler.h"
#include "sim/cart/stock/sectors.h"
#include "sim/machine.h"

/* The buffers lie below the menu's stack. */
#define NAME_BUFFER_SIZE 0x40
#define NAME_ECHO_SIZE	 0x26

#define MORE_DATA    UINT64_C(0xffee57) /* and a length */
#define NO_MORE_DATA 0xffee4341
#define HANDLE	     0x02
#define NO_HANDLE    0xff

static struct sim_file_job *job_of(struct sim *sim)
{
	return &sim->firmware.file_job;
}

static uint32_t data_address(const struct sim *sim)
{
	return sim_firmware_stack(sim).start - SIM_BLOCK_SIZE;
}

static uint32_t name_address(const struct sim *sim)
{
	return data_address(sim) - NAME_BUFFER_SIZE;
}

static uint8_t *data_buffer(struct sim *sim)
{
	return &sim->store.ram[sim_ram_offset(sim, data_address(sim))];
}

static uint8_t *name_buffer(struct sim *sim)
{
	return &sim->store.ram[sim_ram_offset(sim, name_address(sim))];
}

static enum sim_progress send_name_address(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, name_address(sim), 4);
}

static enum sim_progress send_data_address(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, data_address(sim), 4);
}

static enum sim_progress begin_block(struct sim *sim, uint64_t n)
{
	(void)n;
	sim->firmware.arg_count = 0;
	sim->firmware.sum = 0;
	return SIM_STEP_DONE;
}

/* The BIOS reads a new card's directory and its broken sectors, and later only sector 0. */
static enum sim_progress await_directory(struct sim *sim, unsigned int slot)
{
	if (slot >= SIM_SLOTS || sim->cards.slots[slot].known_to_bios)
		return sim_step_await_card(sim, slot, 1);

	sim->cards.slots[slot].known_to_bios = true;
	return sim_step_await_card(sim, slot, SIM_FIRST_SPARE);
}

/* The firmware uses the name even if its checksum was wrong. */
static enum sim_progress open_file(struct sim *sim, uint64_t n)
{
	struct sim_file_job *const job = job_of(sim);
	char path[NAME_BUFFER_SIZE + 1] = "";

	if (n) {
		sim_fs_open(sim, &job->file);
		return SIM_STEP_DONE;
	}
	memcpy(path, name_buffer(sim), NAME_BUFFER_SIZE);
	*job = (struct sim_file_job){ 0 };
	sim_fs_parse(&job->file, path);
	return await_directory(sim, job->file.slot);
}

static enum sim_progress flush(struct sim *sim, uint64_t n)
{
	const struct sim_queued_write *const queue = sim->store.write_queue;
	struct sim_firmware *const firmware = &sim->firmware;

	if (n && firmware->writes_done < firmware->writes_queued) {
		const struct sim_queued_write *const write = &queue[firmware->writes_done++];

		/* The BIOS gives up when the card has gone, or is another. */
		if (sim_card_answers(sim, write->slot) &&
		    sim->cards.slots[write->slot].known_to_bios)
			sim_card_write(sim, write->slot, write->sector, write->bytes,
				       sim->console.ns);
		else
			firmware->writes_done = firmware->writes_queued;
	}
	if (firmware->writes_done < firmware->writes_queued)
		return sim_step_await_card(sim, queue[firmware->writes_done].slot, 1);
	firmware->writes_queued = 0;
	firmware->writes_done = 0;
	return SIM_STEP_DONE;
}

/* What cannot be read leaves the buffer as it was. */
static enum sim_progress load(struct sim *sim, uint64_t n, unsigned int sectors)
{
	const struct sim_file_job *const job = job_of(sim);

	if (!n && job->file.block_count)
		return sim_step_await_card(sim, job->file.slot, sectors);
	for (size_t i = 0; i < sectors; i++)
		sim_fs_read(sim, &job->file, job->fragments_done * SIM_BLOCK_SECTORS + i,
			    data_buffer(sim) + i * SIM_SECTOR_SIZE);
	return SIM_STEP_DONE;
}

static enum sim_progress load_block(struct sim *sim, uint64_t n)
{
	return load(sim, n, SIM_BLOCK_SECTORS);
}

static enum sim_progress load_header(struct sim *sim, uint64_t n)
{
	return load(sim, n, 1);
}

static void queue_buffer(struct sim *sim, const struct sim_file *file, unsigned int sectors)
{
	for (size_t i = 0; i < sectors; i++)
		sim_fs_write(sim, file, job_of(sim)->position++,
			     data_buffer(sim) + i * SIM_SECTOR_SIZE);
}

/* The BIOS refuses a length that is not whole sectors. */
static enum sim_progress queue_fragment(struct sim *sim, uint64_t n)
{
	const uint32_t size = sim_min(sim->firmware.args[SIM_ARG_LENGTH], SIM_BLOCK_SIZE);

	(void)n;
	if (!(size % SIM_SECTOR_SIZE))
		queue_buffer(sim, &job_of(sim)->file, size / SIM_SECTOR_SIZE);
	return SIM_STEP_DONE;
}

static enum sim_progress queue_copy(struct sim *sim, uint64_t n)
{
	(void)n;
	queue_buffer(sim, &job_of(sim)->copy, SIM_BLOCK_SECTORS);
	return SIM_STEP_DONE;
}

static enum sim_progress send_fragment(struct sim *sim, uint64_t n, uint32_t size)
{
	const unsigned int head = 7;

	if (n < head)
		return sim_step_reply(sim, n, MORE_DATA << 32 | size, head);
	return sim_step_send_bytes(sim, n - head, data_buffer(sim), size);
}

static enum sim_progress send_block(struct sim *sim, uint64_t n)
{
	return send_fragment(sim, n, SIM_BLOCK_SIZE);
}

static enum sim_progress send_unknown_fragment(struct sim *sim, uint64_t n)
{
	return send_fragment(sim, n, SIM_SECTOR_SIZE);
}

static enum sim_progress send_end(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, NO_MORE_DATA, 4);
}

static enum sim_progress send_zeros(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, 0, 2);
}

static enum sim_progress send_two(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, HANDLE, 1);
}

static enum sim_progress send_handle(struct sim *sim, uint64_t n)
{
	if (job_of(sim)->file.block_count)
		return sim_step_reply(sim, n, HANDLE, 1);
	return sim_step_reply(sim, n, NO_HANDLE, 1);
}

static enum sim_progress echo_name(struct sim *sim, uint64_t n)
{
	return sim_step_send_bytes(sim, n, name_buffer(sim), NAME_ECHO_SIZE);
}

static enum sim_progress count_blocks(struct sim *sim, uint64_t n)
{
	(void)n;
	job_of(sim)->fragments = job_of(sim)->file.block_count;
	return SIM_STEP_DONE;
}

static enum sim_progress create_file(struct sim *sim, uint64_t n)
{
	struct sim_file_job *const job = job_of(sim);

	if (!n)
		return sim_step_receive(sim);
	job->fragments = sim_step_received(sim, SIM_FRAMING);
	sim_fs_create(sim, &job->file, job->fragments);
	return SIM_STEP_DONE;
}

static enum sim_progress create_copy(struct sim *sim, uint64_t n)
{
	struct sim_file_job *const job = job_of(sim);

	job->copy = job->file;
	job->copy.slot ^= 1;
	if (!n)
		return await_directory(sim, job->copy.slot);
	sim_fs_create(sim, &job->copy, job->file.block_count);
	job->fragments = job->copy.block_count;
	return SIM_STEP_DONE;
}

static enum sim_progress delete_file(struct sim *sim, uint64_t n)
{
	(void)n;
	sim_fs_delete(sim, &job_of(sim)->file);
	return SIM_STEP_DONE;
}

enum format_arg {
	FORMAT_SLOT,
};

static enum sim_progress format(struct sim *sim, uint64_t n)
{
	if (!n)
		return await_directory(sim, sim->firmware.args[FORMAT_SLOT]);
	sim_fs_format(sim, sim->firmware.args[FORMAT_SLOT]);
	return SIM_STEP_DONE;
}

static enum sim_progress list_files(struct sim *sim, uint64_t n)
{
	if (n < SIM_SLOTS)
		return await_directory(sim, n);
	for (size_t slot = 0; slot < SIM_SLOTS; slot++)
		sim_fs_list(sim, slot, data_buffer(sim) + slot * SIM_BLOCKS * SIM_DIRENTRY_SIZE);
	return SIM_STEP_DONE;
}

/* The steps between these two are run once for each fragment. */
static sim_step each_fragment, next_fragment;

static enum sim_progress each_fragment(struct sim *sim, uint64_t n)
{
	(void)n;
	if (!job_of(sim)->fragments)
		sim_handler_continue_after(sim, next_fragment);
	return SIM_STEP_DONE;
}

static enum sim_progress next_fragment(struct sim *sim, uint64_t n)
{
	(void)n;
	if (++job_of(sim)->fragments_done < job_of(sim)->fragments)
		sim_handler_continue_after(sim, each_fragment);
	return SIM_STEP_DONE;
}

#define BLOCK(steps)   begin_block, sim_step_arg32, sim_step_arg32, steps, sim_step_exchange_sums
#define SET_MEM	       BLOCK(sim_step_write), sim_step_write_verdict
#define FILENAME       send_name_address, SET_MEM
#define TURBO	       send_data_address, BLOCK(sim_step_read_fast), sim_step_read_verdict
#define FRAGMENTS(...) each_fragment, __VA_ARGS__, next_fragment

sim_step *const sim_read_file_steps[] = {
	FILENAME, open_file, count_blocks, FRAGMENTS(load_block, send_block), send_end, NULL,
};
sim_step *const sim_write_file_steps[] = {
	FILENAME,
	open_file,
	echo_name,
	send_data_address,
	create_file,
	flush,
	FRAGMENTS(SET_MEM, queue_fragment, flush),
	send_handle,
	NULL,
};
sim_step *const sim_file_header_steps[] = {
	FILENAME, open_file, load_header, send_zeros, TURBO, send_two, NULL,
};
sim_step *const sim_copy_file_steps[] = {
	FILENAME, open_file, create_copy, flush, FRAGMENTS(load_block, queue_copy, flush), NULL,
};
sim_step *const sim_delete_file_steps[] = { FILENAME, open_file, delete_file, flush, NULL };
sim_step *const sim_format_steps[] = { sim_step_arg8, format, flush, NULL };
sim_step *const sim_directory_steps[] = { list_files, TURBO, NULL };
sim_step *const sim_unknown_fragments_steps[] = { send_unknown_fragment, send_end, NULL };
