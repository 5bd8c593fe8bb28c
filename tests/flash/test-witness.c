// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the driver puts on the cable is what the maker's Xlink95.exe of 1999 does (SHA-1
 * 6fecdc3c04309f8d59a07d8de5055a14f650fcc4). Each expected text was read from that program, at the
 * address beside it; the program was not run. The test is here since the burn commands need a site,
 * and test-failures.c has C7h (410AEBh).
 *
 * The tool never sends 12h, so each tile that it fills is read back, nor 1Ah, which is only our
 * probe. It has the code for 58h, and never calls it. Of the commands that only `xplorer wire
 * command` sends, it has 02h, 08h, 0Ch, 17h and 67h. Where the driver differs:
 *
 * - 03h to 05h and 4Dh go only to 1.x, and their names are not padded or cut.
 * - 07h need not be answered by 1.x, whose 0Bh has psx-spx's form, without a slot.
 * - The tool masks all interrupts by 14h around 13h and 15h. The driver sends 14h only as a probe.
 * - The tool ignores the reply to 41h. The driver tests whether it is an index.
 * - The tool clears the cheats by deleting row 0 again and again, and the driver the last row.
 * - 55h gets the image's length, not always 80000h, and the flash is compared before the reboot.
 * - The tool reads the banner's address by four commands 02h (414310h), and the driver by one 47h.
 *
 * A byte that is sent is two hex digits, and a longer run of them "[N]". "<N" is N bytes by Rx,
 * "<<N" by RxFast and "<<<N" by RxFaster. "sum" is the exchange of checksums.
 */
#include "tests/flash/site.h"

#include "daemon/cart/card.h"
#include "daemon/cart/cheat-engine.h"
#include "daemon/port/backend.h"

#define LONGEST_SPELT 32

static struct site site;
static struct port_ops tapped_ops;
static uint8_t bytes[XPLORER_CARD_BLOCK_SIZE];

static FILE *transcript;
static char *text;
static size_t text_size;

static void note(const struct xplorer_cycle *cycle, const uint8_t *buf)
{
	if (cycle->type == XPLORER_CYCLE_TX && cycle->len > LONGEST_SPELT)
		fprintf(transcript, "[%u] ", cycle->len);
	else if (cycle->type == XPLORER_CYCLE_TX)
		for (uint32_t i = 0; i < cycle->done; i++)
			fprintf(transcript, "%02x ", buf[i]);
	else if (cycle->type == XPLORER_CYCLE_RX && cycle->len)
		fprintf(transcript, "<%u ", cycle->len);
	else if (cycle->type == XPLORER_CYCLE_RX_FAST)
		fprintf(transcript, "<<%u ", cycle->len);
	else if (cycle->type == XPLORER_CYCLE_RX_FASTER)
		fprintf(transcript, "<<<%u ", cycle->len);
	else if (cycle->type == XPLORER_CYCLE_CHECKSUM)
		fputs("sum ", transcript);
}

static int run_and_note(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	uint8_t *buffers[XPLORER_MAX_CYCLES] = { NULL };
	int err;

	for (uint32_t i = 0; i < count; i++)
		buffers[i] = (uint8_t *)(uintptr_t)cycles[i].buf;
	err = wire_run(&port->wire, cycles, buffers, count);
	for (uint32_t i = 0; i < count; i++)
		note(&cycles[i], buffers[i]);
	return err;
}

static void open_tapped(const char *spec)
{
	site_open(&site, "%s", spec);
	site.client.method = XPLORER_METHOD_STOCK;
	tapped_ops = *site.rig.port->ops;
	tapped_ops.run = run_and_note;
	site.rig.port->ops = &tapped_ops;
	transcript = open_memstream(&text, &text_size);
	assert_non_null(transcript);
}

static void close_tapped(void)
{
	site_close(&site);
	fclose(transcript);
	free(text);
}

/* Checks that @wanted has crossed the cable. */
static void assert_sent(const char *wanted)
{
	fflush(transcript);
	expect(strstr(text, wanted), "no \"%s\" in: %.2000s", wanted, text);
}

static void ask(struct message request)
{
	assert_done(&site.rig, client_ask(&site.client, request));
}

TEST(memory_and_control_commands_are_the_makers)
{
	struct rig *rig = &site.rig;

	open_tapped("fw=4.52");
	assert_done(rig, rig->cart->ops->freeze(rig->cart, true));
	assert_sent("57 57 <1 57 4c "); /* 414232h, 413F23h */
	assert_done(rig, rig_write(rig, 0x80081234, "\xab\xcd", 2));
	assert_sent("57 53 80 08 12 34 00 00 00 02 ab cd sum "); /* 4140C5h */
	assert_done(rig, rig_read(rig, 0x80081234, bytes, 0x102, XPLORER_READ_RX));
	assert_sent("57 47 80 08 12 34 00 00 01 02 <258 sum "); /* 4131A8h */
	assert_done(rig, rig_read(rig, 0x80081234, bytes, 0x102, 0));
	assert_sent("57 54 80 08 12 34 00 00 01 02 <<258 sum "); /* 413DF5h */
	assert_done(rig, rig_read(rig, 0x80081234, bytes, 0x102, XPLORER_READ_RX_FASTER));
	assert_sent("57 4e 57 ");				  /* 413284h */
	assert_sent("57 4f 80 08 12 34 00 00 01 02 <<<258 sum "); /* 4134D8h */
	assert_done(rig, rig->cart->ops->freeze(rig->cart, false));
	assert_sent("57 52 "); /* 413F53h */
	assert_done(rig, rig->cart->ops->reboot(rig->cart));
	assert_sent("57 42 "); /* 413F7Ch */
	close_tapped();
}

TEST(a_games_commands_are_the_makers)
{
	struct rig *rig = &site.rig;

	open_tapped("fw=4.52,state=game");
	assert_done(rig, xplorer_cheat_engine.add(rig->cart, 0x80081234, 0xabcd, &(uint8_t){ 0 }));
	assert_sent("57 41 80 08 12 34 ab cd <1 "); /* 414267h */
	assert_done(rig, xplorer_cheat_engine.remove(rig->cart, 0));
	assert_sent("57 44 00 "); /* 4142E5h */

	/* The site's flash has no banner, so the probe goes, and echoes the interrupt mask. */
	assert_done(rig, rig_info(rig));
	assert_sent("57 14 <2 00 01 "); /* 415775h */

	sim_write_ram(rig->sim, FREE_RAM, (const uint32_t[]){ 0x03e00008, 0 }, 8);
	assert_done(rig, rig->cart->ops->call(rig->cart, FREE_RAM));
	assert_sent("57 58 a0 00 d0 00 00 00 00 70 [112] sum "); /* 4141F5h */
	close_tapped();
}

TEST(the_sector_commands_are_the_makers)
{
	open_tapped("fw=2.005,slot2=sony");
	memset(bytes, 0x5a, SECTOR_SIZE);
	ask((struct message){
		MESSAGE_CARD_WRITE, { 2, 0x123, 1, 0, XPLORER_METHOD_STOCK }, bytes, SECTOR_SIZE });
	assert_sent("57 07 <1 57 0b 01 <1 "); /* 414CA3h, 414AC6h */
	assert_sent("57 0d 10 01 23 <128 ");  /* 414EC5h */
	assert_sent("57 0e 10 01 23 [128] "); /* 414F35h */
	close_tapped();
}

TEST(the_video_commands_are_the_makers)
{
	open_tapped("fw=4.52");
	memset(bytes, 0x5a, 2048);
	ask((struct message){ MESSAGE_VRAM_WRITE,
			      { 0x120, 0x140, 32, 32, 0, XPLORER_METHOD_STOCK },
			      bytes,
			      2048 });
	assert_sent("57 15 09 0a [2048] ");		     /* 415725h */
	assert_sent("57 13 00 00 01 20 00 00 01 40 <2048 "); /* 4156C5h */
	close_tapped();
}

static void stay_alive(void *data __always_unused)
{
}

/* The simulator names the buffers 8015CFC0h and 8015D000h. The maker pads a name with zeros. */
#define NAME "<4 80 15 cf c0 00 00 00 07 62 75 31 30 3a 41 00 sum "

TEST(the_file_commands_are_the_makers)
{
	struct save save = { 2, "A", bytes, sizeof(bytes), .alive = stay_alive };
	struct cart *cart;

	open_tapped("fw=1.091,slot2=sony");
	cart = site.rig.cart;
	assert_done(&site.rig, cart->ops->cards->write_save(cart, &save));
	assert_sent("57 4d <4 80 15 d0 00 00 00 04 b0 <<1200 sum ");		       /* 414505h */
	assert_sent("57 05 " NAME "<38 <4 01 80 15 d0 00 00 00 20 00 [8192] sum <1 "); /* 4147EEh */
	assert_sent("57 03 " NAME "<3 <4 <8192 <3 <1 ");			       /* 4145FBh */
	assert_done(&site.rig, cart->ops->cards->delete_save(cart, &save));
	assert_sent("57 04 " NAME); /* 414B24h */
	close_tapped();
}

TEST(the_burn_command_is_the_makers)
{
	open_tapped("fw=4.52,chip=W29C040");
	site_plant_update(&site, KIB(512), 256);
	assert_done(&site.rig, site_write(&site, site.new));
	assert_sent("57 55 80 08 00 00 00 08 00 00 [4096] "); /* 414136h, 4141B1h */
	close_tapped();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(memory_and_control_commands_are_the_makers),
		cmocka_unit_test(a_games_commands_are_the_makers),
		cmocka_unit_test(the_sector_commands_are_the_makers),
		cmocka_unit_test(the_video_commands_are_the_makers),
		cmocka_unit_test(the_file_commands_are_the_makers),
		cmocka_unit_test(the_burn_command_is_the_makers),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
