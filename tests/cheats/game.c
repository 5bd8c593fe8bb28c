// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/cheats/game.h"

#define FRAME_NS 16700000

struct rig rig;
struct client client;
struct worker *worker;

const uint8_t before[LEN] = { 0x34, 0x12, 0xff, 0x00, 0x44, 0x55, 0x66, 0x77,
			      0xff, 0xff, 0x00, 0x00, 0x04, 0x00, 0x02, 0x80 };

void open_game(const char *firmware)
{
	rig_open(&rig, "fw=%s,state=game", firmware);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	worker = client.session->worker;
	/* The cable counts as tried, so that a cut falls among the rows. */
	rig.cart->line.clean_bytes = CLEAN_BYTES_FOR_ROWS;
	sim_write_ram(rig.sim, FREE_RAM, before, LEN);
}

void close_game(void)
{
	const struct sim_counters counters = sim_get_counters(rig.sim);

	assert_int_equal(counters.encrypted_cheats, 0);
	assert_null(sim_get_state(rig.sim).stopped);
	client_close(&client);
	rig_close(&rig);
}

int ask(uint16_t type, uint32_t word)
{
	return client_ask(&client, (struct message){ type, .word = { word } });
}

int turn_on_as(const char *codes, enum family family)
{
	struct message m = { MESSAGE_CHEAT_ON, .word = { family } };
	char texts[1024];
	int err;

	message_set_texts(&m, texts, sizeof(texts), (const char *[]){ "", codes, NULL });
	err = client_ask(&client, m);
	if (err)
		return err;
	return client.session->job.reply.word[CHEAT_ON_REPLY_ID];
}

int turn_on(const char *codes)
{
	const int id = turn_on_as(codes, FAMILY_ANY);

	assert_done(&rig, id);
	return id;
}

unsigned int engine_of(int id)
{
	return cheat_table_next(cheats_of(worker)->table, id - 1)->engine;
}

void take_frames(unsigned int count)
{
	while (count--) {
		cheats_of(worker)->due_ns = 0;
		cheats_tick(worker, 0);
		holds_thaw_if_free(worker);
	}
	port_idle(rig.port, FRAME_NS);
}

void reset_console(void)
{
	sim_reset(rig.sim);
	while (sim_get_state(rig.sim).phase < SIM_PHASE_MENU)
		port_idle(rig.port, 10 * FRAME_NS);
}

const char *memory(void)
{
	static char text[2 * LEN + 1];

	for (int i = 0; i < LEN; i++)
		sprintf(text + 2 * i, "%02x", sim_ram(rig.sim)[(FREE_RAM & 0xffffff) + i]);
	return text;
}

const char *cart_rows(void)
{
	static char text[SIM_CHEAT_SLOTS * 14 + 1];
	struct sim_cheat rows[SIM_CHEAT_SLOTS];
	const unsigned int count = sim_get_cheats(rig.sim, rows);
	char *end = text;

	*end = 0;
	for (unsigned int i = 0; i < count; i++)
		if (rows[i].code != idle_row.word)
			end += sprintf(end, "%08X %04X ", rows[i].code, rows[i].value);
	return text;
}

void add_foreign_rows(unsigned int count)
{
	while (count--)
		assert_done(&rig,
			    xplorer_cheat_engine.add(rig.cart, 0x30030000, 7, &(uint8_t){ 0 }));
}
