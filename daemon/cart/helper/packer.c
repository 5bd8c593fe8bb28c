// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Compressed reads: the PC's half of console/packer/protocol.h, and when they are used.
 *
 * The PC works out what packing would have saved on the bytes that it has just read, so bytes that
 * do not pack cost the console nothing. Packing begins when those savings have paid for its start,
 * and ends when it has lost as much again.
 */
#include "console/hardware.h"
#include "daemon/base/log.h"
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/psx/psx.h"
#include "formats/bytes.h"

#include <string.h>

/* The console's time for a byte: on average, and at least. */
#define PACK_NS	    360
#define MIN_PACK_NS 240

/* A call and its second request take as long as so many bytes of a read. */
#define CALL_BYTES 190

/* Savings count up to the time of so many bytes. The RAM of the routines is mostly clear. */
#define START_BYTES 1500

/* Shorter reads do not pay for borrowing that RAM if it is in use, nor shorter parts for a call. */
#define MIN_READ KIB(32)
#define MIN_PART KIB(1)

/* A call stays short even if all of its words are expected. */
#define MAX_PART KIB(16)

_Static_assert(sizeof(struct dictionary) == PACKER_OUTPUT - PACKER_DICTIONARY, "its room");

void packer_reset(struct helper *helper)
{
	helper->packing = (struct packing){ .on = false };
}

/* Another routine, the loader or a program may be using the packer's RAM. */
static bool has_room(const struct helper *helper)
{
	return !helper->owns_console && (!helper->routine || helper->routine == psx_packer_image);
}

/* A noisy cable gets short blocks, and an output goes as one. */
static bool is_wanted(const struct helper *helper)
{
	return helper->packing.on && has_room(helper) &&
	       helper->reading.block >= PACKER_OUTPUT_SIZE;
}

/* Takes the next step in loading the packer, if a read of @len bytes is to be packed. */
int packer_prepare(struct helper *helper, uint32_t len)
{
	const struct routine_call call = { psx_packer_image, .image_size = psx_packer_size };
	int err;

	if (!is_wanted(helper) || helper->routine || MAX(len, helper->plan.remaining) < MIN_READ)
		return 0;

	helper->packing.in_step = false;
	err = helper_load_routine(helper, &call);
	if (helper->routine)
		log_line(LOG_INFO, port_name(helper->cart->port), "reads are compressed");
	return err;
}

bool packer_takes(const struct helper *helper, uint32_t address, uint32_t len)
{
	return is_wanted(helper) && helper->routine && len >= MIN_PART && address % 4 == 0;
}

/* Counts @len bytes that take, or would have taken, @packed_len on the cable in so many @calls. */
static void account(struct helper *helper, uint32_t len, uint32_t packed_len, uint32_t calls)
{
	const int64_t byte_ns = speed_form(helper, &helper->reading).byte_ns;
	const int64_t saved_bytes = (int64_t)len - packed_len - (int64_t)calls * CALL_BYTES;
	struct packing *packing = &helper->packing;

	packing->credit_ns += saved_bytes * byte_ns - (int64_t)len * PACK_NS;
	if (packing->credit_ns >= START_BYTES * byte_ns) {
		packing->credit_ns = START_BYTES * byte_ns;
		packing->on = true;
	} else if (packing->credit_ns <= 0) {
		packing->credit_ns = 0;
		packing->on = false;
	}
}

/* These bytes were read as they are. */
void packer_note_plain(struct helper *helper, const uint8_t *bytes, uint32_t len)
{
	struct packing *packing = &helper->packing;
	uint32_t packed_len;

	if (len < MIN_PART)
		return;

	packing->in_step = false;
	packed_len = dictionary_measure(&packing->dictionary, bytes, len);
	account(helper, len - len % PACKER_GROUP_SIZE, packed_len,
		howmany(packed_len, PACKER_OUTPUT_SIZE));
}

static int clear_dictionaries(struct helper *helper)
{
	struct dictionary *dictionary = &helper->packing.dictionary;

	memset(dictionary, 0, sizeof(*dictionary));
	return send_all(helper, PACKER_DICTIONARY, (const uint8_t *)dictionary,
			sizeof(*dictionary));
}

static int call_packer(struct helper *helper, uint32_t address, uint32_t len,
		       uint8_t reply[PACKER_REPLY_SIZE])
{
	struct request request = {
		HELPER_CALL,
		PACKER_BASE | UNCACHED,
		PACKER_REPLY_SIZE,
		.arguments = { address, address + len },
		.work_ns = MIN(len, PACKER_OUTPUT_SIZE) * MIN_PACK_NS,
		.reply = reply,
		.reply_len = PACKER_REPLY_SIZE,
	};

	return speed_run(helper, &helper->reading, &request);
}

static int fetch_output(struct helper *helper, uint8_t *output, uint32_t len)
{
	struct request request = { HELPER_READ, PACKER_OUTPUT, len, .reply = output,
				   .reply_len = len };

	return speed_run(helper, &helper->reading, &request);
}

/* Both CRCs were right, so something else has written to the packer's RAM. */
static int start_over(struct helper *helper)
{
	packer_reset(helper);
	helper->routine = NULL;
	fault_set(&helper->cart->fault, DOCTOR_HINT, "the console has packed a block wrongly");
	return helper_retry(helper, XPLORER_ERR_DAMAGED);
}

/* As cart_read_fn, for a range that packer_takes(). */
int packer_fetch(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len)
{
	const uint32_t most = MIN(*len - *len % PACKER_GROUP_SIZE, MAX_PART);
	uint8_t reply[PACKER_REPLY_SIZE], output[PACKER_OUTPUT_SIZE];
	struct packing *packing = &helper->packing;
	uint32_t done, packed_len;
	int err;

	if (!packing->in_step) {
		err = clear_dictionaries(helper);
		if (err)
			return err;
	}

	/* From the call on, the console's dictionary is ahead of ours. */
	packing->in_step = false;
	err = call_packer(helper, address, most, reply);
	if (err)
		return err;

	done = bytes_le32(reply + PACKER_REPLY_STOP) - address;
	packed_len = bytes_le32(reply + PACKER_REPLY_END) - PACKER_OUTPUT;
	if (!done || done > most || packed_len > sizeof(output))
		return start_over(helper);

	err = fetch_output(helper, output, packed_len);
	if (err)
		return err;
	if (!dictionary_unpack(&packing->dictionary, output, packed_len, buf, done,
			       bytes_le32(reply + PACKER_REPLY_SUM)))
		return start_over(helper);

	packing->in_step = true;
	account(helper, done, packed_len, 1);
	*len = done;
	return 0;
}
