// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/flash/site.h"

#include "daemon/core/session.h"
#include "libclient/handle.h"

#define SIGNATURE "Licensed by Sony Computer Entertainment Inc."

#define SATURN_SIGNATURE "SEGA SEGASATURN "
#define SATURN_TITLE	 "ACTION REPLAY"

void site_new_client(struct site *s)
{
	client_open(&s->client, &s->rig, XPLORER_METHOD_AUTO);
}

void site_open(struct site *s, const char *spec, ...)
{
	char text[160];
	va_list args;

	va_start(args, spec);
	vsnprintf(text, sizeof(text), spec, args);
	va_end(args);

	rig_open(&s->rig, "%s", text);
	rig_keep_journal(&s->rig);
	site_new_client(s);

	s->len = s->size = sim_get_flash_state(s->rig.sim).size;
	memset(s->old, 0xff, s->size);
	fill_random(s->old, FLASH_HEADER_SIZE, 1);
	memcpy(s->old + 0x04, SIGNATURE, sizeof(SIGNATURE));
	memcpy(s->old + 0x84, SIGNATURE, sizeof(SIGNATURE));
	if (s->rig.cart->ops->console == XPLORER_CONSOLE_SATURN) {
		fill_random(s->old, FLASH_HEADER_SIZE, 1);
		memcpy(s->old, SATURN_SIGNATURE, sizeof(SATURN_SIGNATURE));
		memcpy(s->old + 0x50, SATURN_TITLE, sizeof(SATURN_TITLE));
	}
	memcpy(s->new, s->old, s->size);
	sim_write_flash(s->rig.sim, 0, s->old, s->size);
}

void site_close(struct site *s)
{
	client_vanish(&s->client);
	rig_close(&s->rig);
}

void site_plant(struct site *s, uint32_t offset, uint32_t len, uint32_t old_seed, uint32_t new_seed)
{
	if (old_seed)
		fill_random(s->old + offset, len, old_seed);
	if (new_seed)
		fill_random(s->new + offset, len, new_seed);
	sim_write_flash(s->rig.sim, offset, s->old + offset, len);
}

void site_plant_update(struct site *s, uint32_t len, uint32_t page)
{
	s->len = len;
	site_plant(s, 0x40, 16, 2, 3);
	site_plant(s, len - 4 * page + 8, 100, 4, 0);
	site_plant(s, len - 3 * page + 8, 100, 5, 6);
	site_plant(s, len - 2 * page + 8, 100, 7, 7);
	site_plant(s, len - 100, 100, 0, 8);
}

int site_ask(struct site *s, enum message_type type)
{
	return client_ask(&s->client, (struct message){ .type = type });
}

static int unlock(struct site *s, int err)
{
	const struct fault fault = s->rig.cart->fault;

	site_ask(s, MESSAGE_UNLOCK);
	s->rig.cart->fault = fault;
	return err;
}

int site_detect(struct site *s, struct message *info)
{
	static char texts[1024];
	int err = site_ask(s, MESSAGE_LOCK);

	if (!err)
		err = site_ask(s, MESSAGE_FLASH_INFO);
	*info = s->client.session->job.reply;
	if (!err)
		info->bytes = memcpy(texts, info->bytes, info->len);
	return unlock(s, err);
}

int site_read(struct site *s, uint8_t *buf)
{
	int err = site_ask(s, MESSAGE_LOCK);

	memset(buf, 0xff, s->size);
	for (uint32_t at = 0; !err && at < s->size; at += PIECE_SIZE) {
		err = client_ask(&s->client, (struct message){ MESSAGE_FLASH_READ,
							       { at, PIECE_SIZE },
							       buf + at,
							       PIECE_SIZE });
		if (!err)
			memcpy(buf + at, s->client.session->job.reply.bytes, PIECE_SIZE);
	}
	return unlock(s, err);
}

static int stage(struct site *s, const uint8_t *bytes, uint32_t before)
{
	int err = 0;

	for (uint32_t at = 0; !err && at < s->len; at += PIECE_SIZE)
		err = client_ask(&s->client, (struct message){ MESSAGE_FLASH_STAGE,
							       { s->len, before + at },
							       bytes + at,
							       MIN(s->len - at, PIECE_SIZE) });
	return err;
}

int site_write(struct site *s, const uint8_t *image)
{
	static uint8_t now[FLASH_MAX_SIZE];
	const struct message prepare = { MESSAGE_FLASH_PREPARE,
					 .word = { s->client.method, s->client.flags } };
	int err = site_ask(s, MESSAGE_LOCK);

	sim_read_flash(s->rig.sim, 0, now, s->size);
	if (!err)
		err = stage(s, image, 0);
	if (!err)
		err = stage(s, now, s->len);
	if (!err)
		err = client_ask(&s->client, prepare);
	if (!err)
		err = site_ask(s, MESSAGE_FLASH_BURN);
	return unlock(s, err);
}

bool site_holds(const struct site *s, const uint8_t *bytes)
{
	static uint8_t cells[FLASH_MAX_SIZE];

	sim_read_flash(s->rig.sim, 0, cells, s->size);
	return !memcmp(cells, bytes, s->size);
}

uint64_t site_writes(const struct site *s)
{
	const struct sim_counters counters = sim_get_counters(s->rig.sim);

	return counters.page_programs + counters.byte_programs + counters.sector_erases +
	       counters.chip_erases;
}
