// SPDX-License-Identifier: LGPL-2.1-or-later
/* Memory cards: sectors, and the whole saves of old firmware. */
#include "libclient/handle.h"

#define SECTOR_SIZE XPLORER_CARD_SECTOR_SIZE
#define MAX_NAME    20

/* Under a second, for the sake of the progress handler. */
#define PIECE_SECTORS 16

/* Reads into @in, or writes @out. @remaining sectors of the transfer follow these @count. */
static int transfer_piece(struct xplorer *xp, unsigned int slot, unsigned int sector, uint8_t *in,
			  const uint8_t *out, size_t count, size_t remaining)
{
	struct message m = { MESSAGE_CARD_READ, .word = { [SECTORS_SLOT] = slot,
							  [SECTORS_FIRST] = sector,
							  [SECTORS_COUNT] = count,
							  [SECTORS_REMAINING] = remaining,
							  [SECTORS_METHOD] = xp->method } };

	if (in)
		return xp_ask_bytes(xp, &m, in, count * SECTOR_SIZE);

	m.type = MESSAGE_CARD_WRITE;
	m.bytes = out;
	m.len = count * SECTOR_SIZE;
	return xp_ask(xp, &m);
}

static int transfer(struct xplorer *xp, unsigned int slot, unsigned int sector, uint8_t *in,
		    const uint8_t *out, size_t count)
{
	const size_t total = count * SECTOR_SIZE;
	size_t piece;
	int err;

	if (count && !in && !out)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the buffer is NULL");
	if (sector > XPLORER_CARD_SECTORS || count > XPLORER_CARD_SECTORS - sector)
		return xp_fail(xp, XPLORER_ERR_RANGE, "", "a card ends with sector %d",
			       XPLORER_CARD_SECTORS - 1);

	for (size_t done = 0; done < count; done += piece) {
		err = xp_advance(xp, done * SECTOR_SIZE, total);
		if (err)
			return err;

		piece = MIN(count - done, PIECE_SECTORS);
		err = transfer_piece(xp, slot, sector + done, in, out, piece, count - done - piece);
		if (err)
			return err;

		if (in)
			in += piece * SECTOR_SIZE;
		else
			out += piece * SECTOR_SIZE;
	}
	return xp_advance(xp, total, total);
}

int xplorer_card_read(struct xplorer *xp, unsigned int slot, unsigned int sector, void *buf,
		      size_t count)
{
	return transfer(xp, slot, sector, buf, NULL, count);
}

int xplorer_card_write(struct xplorer *xp, unsigned int slot, unsigned int sector, const void *buf,
		       size_t count)
{
	return transfer(xp, slot, sector, NULL, buf, count);
}

struct listener {
	xplorer_save_fn fn;
	void *data;
};

static void pass_entry(struct message *item, const void *data)
{
	const struct listener *listener = data;
	const struct xplorer_save save = { .size = sizeof(save),
					   .name = message_take_text(item),
					   .len = item->word[SAVE_ITEM_LENGTH] };

	listener->fn(listener->data, &save);
}

int xplorer_save_list(struct xplorer *xp, unsigned int slot, xplorer_save_fn fn, void *data)
{
	const struct listener listener = { fn, data };
	struct message m = { MESSAGE_SAVE_LIST, .word = { [SAVE_SLOT] = slot } };

	return xp_ask_items(xp, &m, pass_entry, &listener);
}

/* Makes @name the message's bytes. */
static int set_save_name(struct xplorer *xp, struct message *m, const char *name)
{
	m->bytes = name;
	m->len = strlen(name) + 1;
	if (m->len > MAX_NAME + 1)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "a save's name has %d bytes at most",
			       MAX_NAME);
	return 0;
}

struct collector {
	uint8_t *buf;
	size_t size, *len;
};

static void collect_block(struct message *item, const void *data)
{
	const struct collector *to = data;

	if (*to->len < to->size)
		memcpy(to->buf + *to->len, item->bytes, MIN(item->len, to->size - *to->len));
	*to->len += item->len;
}

int xplorer_save_read(struct xplorer *xp, unsigned int slot, const char *name, void *buf,
		      size_t size)
{
	size_t len = 0;
	const struct collector to = { buf, size, &len };
	struct message m = { MESSAGE_SAVE_READ, .word = { [SAVE_SLOT] = slot } };
	int err;

	err = set_save_name(xp, &m, name);
	if (err)
		return err;

	err = xp_ask_items(xp, &m, collect_block, &to);
	if (err)
		return err;
	return len;
}

int xplorer_save_write(struct xplorer *xp, unsigned int slot, const char *name, const void *buf,
		       size_t len)
{
	uint8_t bytes[MAX_NAME + 1 + XPLORER_CARD_BLOCK_SIZE];
	struct message named, m;
	size_t remaining;
	int err;

	if (!buf || !len || len % XPLORER_CARD_BLOCK_SIZE || len > UINT32_MAX)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "a save is 1 to 15 whole blocks");

	err = set_save_name(xp, &named, name);
	if (err)
		return err;

	/* Each message has the name, and then one block. */
	memcpy(bytes, named.bytes, named.len);
	for (size_t done = 0; done < len; done += XPLORER_CARD_BLOCK_SIZE) {
		memcpy(bytes + named.len, (const uint8_t *)buf + done, XPLORER_CARD_BLOCK_SIZE);
		remaining = len - done - XPLORER_CARD_BLOCK_SIZE;
		m = (struct message){
			MESSAGE_SAVE_WRITE,
			.word = { [SAVE_SLOT] = slot, [SAVE_WRITE_REMAINING] = remaining },
			.bytes = bytes,
			.len = named.len + XPLORER_CARD_BLOCK_SIZE,
		};
		err = xp_ask(xp, &m);
		if (err)
			return err;
	}
	return 0;
}

int xplorer_save_delete(struct xplorer *xp, unsigned int slot, const char *name)
{
	struct message m = { MESSAGE_SAVE_DELETE, .word = { [SAVE_SLOT] = slot } };
	const int err = set_save_name(xp, &m, name);

	if (err)
		return err;
	return xp_ask(xp, &m);
}
