// SPDX-License-Identifier: LGPL-2.1-or-later
/* Memory cards: sectors, and the whole saves of old firmware. */
#include "libclient/handle.h"

#define SECTOR_SIZE XPLORER_CARD_SECTOR_SIZE
#define MAX_NAME    20

/* Under a second, for the sake of the progress handler. */
#define PIECE_SECTORS 16

/* Reads into @in, or writes @out. */
static int transfer(struct xplorer *xp, unsigned int slot, unsigned int sector, uint8_t *in,
		    const uint8_t *out, size_t count)
{
	size_t done, piece;
	struct message m;
	int err;

	if (count && !in && !out)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the buffer is NULL");
	if (sector > XPLORER_CARD_SECTORS || count > XPLORER_CARD_SECTORS - sector)
		return xp_fail(xp, XPLORER_ERR_RANGE, "", "a card ends with sector %d",
			       XPLORER_CARD_SECTORS - 1);

	err = xp_advance(xp, 0, count * SECTOR_SIZE);
	for (done = 0; !err && done < count; done += piece) {
		piece = count - done < PIECE_SECTORS ? count - done : PIECE_SECTORS;
		m = (struct message){
			in ? MESSAGE_CARD_READ : MESSAGE_CARD_WRITE,
			{ slot, sector + done, piece, count - done - piece, xp->method },
			in ? NULL : out + done * SECTOR_SIZE,
			in ? 0 : piece * SECTOR_SIZE,
		};
		err = xp_ask_piece(xp, &m, in ? in + done * SECTOR_SIZE : NULL, piece * SECTOR_SIZE)
			      ?: xp_advance(xp, (done + piece) * SECTOR_SIZE, count * SECTOR_SIZE);
	}
	return err;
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
	const struct xplorer_save save = { sizeof(save), message_take_text(item), item->word[0] };

	listener->fn(listener->data, &save);
}

int xplorer_save_list(struct xplorer *xp, unsigned int slot, xplorer_save_fn fn, void *data)
{
	const struct listener listener = { fn, data };
	struct message m = { MESSAGE_SAVE_LIST, .word = { slot } };

	return xp_ask_items(xp, &m, pass_entry, &listener);
}

/* Makes @name the message's bytes. */
static int name_save(struct xplorer *xp, struct message *m, const char *name)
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
	const size_t room = *to->len < to->size ? to->size - *to->len : 0;

	if (room)
		memcpy(to->buf + *to->len, item->bytes, item->len < room ? item->len : room);
	*to->len += item->len;
}

int xplorer_save_read(struct xplorer *xp, unsigned int slot, const char *name, void *buf,
		      size_t size)
{
	size_t len = 0;
	const struct collector to = { buf, size, &len };
	struct message m = { MESSAGE_SAVE_READ, .word = { slot } };

	return name_save(xp, &m, name) ?: xp_ask_items(xp, &m, collect_block, &to) ?: (int)len;
}

int xplorer_save_write(struct xplorer *xp, unsigned int slot, const char *name, const void *buf,
		       size_t len)
{
	uint8_t bytes[MAX_NAME + 1 + XPLORER_CARD_BLOCK_SIZE];
	struct message named, m;
	size_t done;
	int err = name_save(xp, &named, name);

	if (!buf || !len || len % XPLORER_CARD_BLOCK_SIZE || len > UINT32_MAX)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "a save is 1 to 15 whole blocks");

	for (done = 0; !err && done < len; done += XPLORER_CARD_BLOCK_SIZE) {
		memcpy(bytes, named.bytes, named.len);
		memcpy(bytes + named.len, (const uint8_t *)buf + done, XPLORER_CARD_BLOCK_SIZE);
		m = (struct message){ MESSAGE_SAVE_WRITE,
				      { slot, len - done - XPLORER_CARD_BLOCK_SIZE },
				      bytes,
				      named.len + XPLORER_CARD_BLOCK_SIZE };
		err = xp_ask(xp, &m);
	}
	return err;
}

int xplorer_save_delete(struct xplorer *xp, unsigned int slot, const char *name)
{
	struct message m = { MESSAGE_SAVE_DELETE, .word = { slot } };

	return name_save(xp, &m, name) ?: xp_ask(xp, &m);
}
