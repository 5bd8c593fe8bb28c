// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * record [SCENE]: prints the conversation of a scene, or lists the scenes.
 * record --names: prints the names that the library gives its numbers.
 */
#include "tests/release/record/tap.h"

#include "tests/support/daemon.h"

/* As in the recordings. */
#undef FREE_RAM
#define FREE_RAM 0x80020000

#define SAVE "BESLES-00001PINNED"

#define play(call)   assert_ok(xp, (puts("# " #call), call))
#define refuse(call) expect((puts("# " #call), call) < 0, "%s succeeded", #call)

static struct xplorer *xp;
static uint8_t buf[KIB(128)];

/* It prints "hi", calls PCinit, and exits with 7. */
static const uint32_t program[] = {
	0x24040001, /* li    a0, 1 */
	0x3c058002, /* lui   a1, 0x8002 */
	0x34a5002c, /* ori   a1, 0x2c */
	0x24060002, /* li    a2, 2 */
	0x0c000028, /* jal   0xa0 */
	0x24090003, /*  li   t1, 3 */
	0x0000404d, /* break 0, 0x101 */
	0x24040007, /* li    a0, 7 */
	0x08000028, /* j     0xa0 */
	0x24090006, /*  li   t1, 6 */
	0x00000000, 0x00006968,
};

static void await(enum xplorer_event_type type, struct xplorer_files *files)
{
	struct xplorer_event *event;
	bool came;

	do {
		assert_ok(xp, await_event(xp, &event));
		came = xplorer_event_get_type(event) == type;
		if (came && files)
			play(xplorer_files_serve(xp, files, event));
		xplorer_event_free(event);
	} while (!came);
}

#define IGNORE(kind)                                                                         \
	static void ignore_##kind(void *data __attribute__((unused)),                        \
				  const struct xplorer_##kind *item __attribute__((unused))) \
	{                                                                                    \
	}

IGNORE(finding)
IGNORE(command)
IGNORE(save)
IGNORE(cheat)

/* True once it has been asked as often as *@asks says. */
static bool gives_up(void *asks)
{
	return --*(int *)asks <= 0;
}

static void memory(void)
{
	struct xplorer_info *info;
	uint64_t value;
	int asks = 1;

	play(xplorer_get_info(xp, &info));
	xplorer_info_free(info);
	play(xplorer_write(xp, FREE_RAM, "pinned", 6, XPLORER_TRANSFER_VERIFY));
	play(xplorer_read(xp, FREE_RAM, buf, 8, 0));
	play(xplorer_read(xp, FREE_RAM, buf, 40000, XPLORER_READ_CHANGED));
	play(xplorer_write(xp, FREE_RAM, buf, 40000, XPLORER_TRANSFER_ACKNOWLEDGED));
	xplorer_set_method(xp, XPLORER_METHOD_STOCK);
	play(xplorer_read(xp, FREE_RAM + 1, buf, 4, XPLORER_READ_RX));
	refuse(xplorer_read(xp, 0x801ffffe, buf, 0x800000, 0));
	play(xplorer_get_counter(xp, XPLORER_COUNTER_RETRIES, &value));

	xplorer_set_cancel_handler(xp, gives_up, &asks);
	refuse(xplorer_read(xp, FREE_RAM, buf, 4, 0));
}

static void control(void)
{
	struct xplorer_info *info;

	play(xplorer_subscribe(xp, XPLORER_EVENT_STATE));
	await(XPLORER_EVENT_STATE, NULL);
	play(xplorer_subscribe(xp, 0));
	play(xplorer_write(xp, FREE_RAM, "\x08\0\xe0\x03\0\0\0", 8, 0));
	play(xplorer_call(xp, FREE_RAM));
	play(xplorer_watch_add(xp, FREE_RAM, 4, 10));
	await(XPLORER_EVENT_MEMORY, NULL);
	play(xplorer_watch_remove(xp, 1));
	play(xplorer_lock(xp));
	play(xplorer_freeze(xp, XPLORER_FREEZE_SHARED));
	play(xplorer_get_info(xp, &info));
	xplorer_info_free(info);
	play(xplorer_resume(xp, XPLORER_FREEZE_SHARED));
	play(xplorer_unlock(xp));
	refuse(xplorer_unlock(xp));
	refuse(xplorer_reboot(xp, XPLORER_REBOOT_HARD));
	play(xplorer_reboot(xp, 0));
	play(xplorer_note_reset(xp));
}

static void cancel(void)
{
	int asks = 3;

	xplorer_set_cancel_handler(xp, gives_up, &asks);
	refuse(xplorer_run_at(xp, FREE_RAM, program, sizeof(program), XPLORER_RUN_WAIT));
}

static void study(void)
{
	play(xplorer_diagnose(xp, ignore_finding, NULL));
	play(xplorer_command_list(xp, ignore_command, NULL));
	play(xplorer_command_run(xp, "state", NULL, 0, buf, 1));
	play(xplorer_lock(xp));
	play(xplorer_wire(xp, XPLORER_WIRE_TX, 0, memcpy(buf, "WW", 2), 2));
	play(xplorer_wire(xp, XPLORER_WIRE_RX, 0, buf, 1));
}

static void sectors(void)
{
	play(xplorer_card_write(xp, 1, 64, memset(buf, 0x5a, 128), 1));
	play(xplorer_card_read(xp, 1, 64, buf, 17));
	refuse(xplorer_card_read(xp, 2, 0, buf, 1));
}

static void saves(void)
{
	xplorer_set_method(xp, XPLORER_METHOD_STOCK);
	play(xplorer_save_write(xp, 1, SAVE, memcpy(buf, "SC\x11\x02", 4), KIB(16)));
	play(xplorer_save_list(xp, 1, ignore_save, NULL));
	play(xplorer_save_read(xp, 1, SAVE, buf, sizeof(buf)));
	play(xplorer_save_delete(xp, 1, SAVE));
	refuse(xplorer_save_read(xp, 1, SAVE, buf, sizeof(buf)));
}

static void vram(void)
{
	const struct xplorer_rect area = { 700, 31, 3, 2 }, corner = { 701, 32, 2, 1 };

	play(xplorer_vram_fill(xp, &area, 0x1234));
	play(xplorer_vram_write(xp, &corner, "abcd"));
	play(xplorer_vram_read(xp, &area, buf));
}

static void flash(void)
{
	static const char header[] = "\0\1\0\x1fLicensed by Sony Computer Entertainment Inc.";
	struct xplorer_flash_plan *plan;

	memcpy(buf, header, sizeof(header));
	memcpy(buf + 0x80, header, sizeof(header));
	play(xplorer_flash_plan_new(xp, buf, KIB(2), &plan));
	play(xplorer_flash_write(xp, plan, 0));
	xplorer_flash_plan_free(plan);
}

static void cheats(void)
{
	play(xplorer_cheat_on(xp, "Lives", "80020000 0063", XPLORER_FAMILY_XPLORER, 0));
	play(xplorer_cheat_on(xp, "", "30020010 0007", XPLORER_FAMILY_ANY, XPLORER_CHEAT_ONCE));
	play(xplorer_read(xp, FREE_RAM + 0x10, buf, 1, 0));
	play(xplorer_cheat_list(xp, ignore_cheat, NULL));
	refuse(xplorer_cheat_on(xp, "", "8002000 63x", XPLORER_FAMILY_ANY, 0));
	play(xplorer_cheat_off(xp, 1));
	play(xplorer_cheat_off(xp, XPLORER_CHEAT_ALL));
}

/* A PS-X EXE with a bss. */
static size_t make_exe(void)
{
	const uint32_t fields[] = { FREE_RAM, 0, FREE_RAM, KIB(2), 0, 0, FREE_RAM + KIB(2), 256 };

	memcpy(buf, "PS-X EXE", 9);
	memcpy(buf + 0x10, fields, sizeof(fields));
	memcpy(buf + KIB(2), program, sizeof(program));
	return KIB(4);
}

static void debug(void)
{
	uint32_t registers[XPLORER_REGISTERS];
	struct xplorer_files *files;

	assert_ok(xp, xplorer_files_new(xp, daemon_file("."), 0, &files));
	play(xplorer_subscribe(xp, XPLORER_EVENT_START | XPLORER_EVENT_OUTPUT | XPLORER_EVENT_STOP |
					   XPLORER_EVENT_FILE));
	play(xplorer_run(xp, buf, make_exe(), XPLORER_RUN_STOPPED));
	await(XPLORER_EVENT_STOP, NULL);
	play(xplorer_debug_attach(xp));
	await(XPLORER_EVENT_STOP, NULL);
	play(xplorer_debug_halt(xp));
	play(xplorer_debug_set_register(xp, 16, 0x12345678));
	play(xplorer_debug_get_registers(xp, registers, XPLORER_REGISTERS));
	play(xplorer_tty_write(xp, "typed", 5));
	play(xplorer_debug_step(xp));
	await(XPLORER_EVENT_STOP, NULL);
	play(xplorer_debug_point_add(xp, XPLORER_POINT_SOFTWARE, FREE_RAM + 12, 4));
	play(xplorer_debug_continue(xp));
	await(XPLORER_EVENT_STOP, NULL);
	play(xplorer_debug_point_remove(xp, XPLORER_POINT_SOFTWARE, FREE_RAM + 12, 4));
	play(xplorer_debug_detach(xp));
	await(XPLORER_EVENT_FILE, files);
	await(XPLORER_EVENT_STOP, NULL);
	xplorer_files_free(files);
}

static void attach(void)
{
	uint32_t registers[XPLORER_GTE_REGISTERS];

	play(xplorer_trace_start(xp, XPLORER_POINT_WRITE, FREE_RAM, 2));
	refuse(xplorer_profile_start(xp));
	play(xplorer_record_stop(xp));
	play(xplorer_subscribe(xp, XPLORER_EVENT_STOP));
	play(xplorer_run(xp, buf, make_exe(), XPLORER_RUN_STOPPED));
	await(XPLORER_EVENT_STOP, NULL);
	play(xplorer_snapshot_registers(xp, registers, XPLORER_REGISTERS));
	play(xplorer_debug_attach(xp));
	await(XPLORER_EVENT_STOP, NULL);
	play(xplorer_debug_set_gte(xp, 37, 0x12345678));
	play(xplorer_debug_get_gte(xp, registers, XPLORER_GTE_REGISTERS));
}

static void capture(void)
{
	static char vcd[XPLORER_CAPTURE_MAX];

	play(xplorer_capture_pins(xp, vcd));
}

static void other_console(void)
{
	struct xplorer_info *info;

	play(xplorer_get_info(xp, &info));
	xplorer_info_free(info);
	refuse(xplorer_card_read(xp, 1, 0, buf, 1));
}

static void slots(void)
{
	struct xplorer_card *card;

	play(xplorer_slot_write(xp, XPLORER_SLOT_N64_SRAM, 8, "a pinned save...", 16, 0));
	play(xplorer_card_open(xp, XPLORER_SLOT_N64_SRAM, XPLORER_CARD_ANY_KIND, &card));
	xplorer_card_free(card);
	refuse(xplorer_slot_read(xp, 99, 0, buf, 8));
}

static const struct scene {
	const char *name, *spec;
	void (*act)(void);
} scenes[] = {
	{ "memory", "state=menu", memory },   { "control", "state=game", control },
	{ "cancel", "state=off", cancel },    { "study", "fw=1.091", study },
	{ "sectors", "card1=card", sectors }, { "saves", "fw=1.091,card1=card", saves },
	{ "vram", "state=menu", vram },	      { "flash", "chip=AT29C010A,flash=flash", flash },
	{ "cheats", "state=game", cheats },   { "debug", "state=menu", debug },
	{ "attach", "state=game", attach },   { "saturn", "cart=saturn", other_console },
	{ "slots", "cart=cd64", slots },      { "capture", "state=menu", capture },
};

static void print_names(void)
{
	for (int i = 0; strcmp(xplorer_error_name(-i), "unknown") != 0; i++)
		printf("error %d = %s\n", -i, xplorer_error_name(-i));
	for (int i = 0; strcmp(xplorer_state_name(i), "unknown") != 0; i++)
		printf("state %d = %s\n", i, xplorer_state_name(i));
}

int main(int argc, char **argv)
{
	if (argc > 1 && !strcmp(argv[1], "--names")) {
		print_names();
		return EXIT_SUCCESS;
	}

	for (const struct scene *scene = scenes; scene < scenes + ARRAY_SIZE(scenes); scene++) {
		if (argc < 2) {
			puts(scene->name);
		} else if (!strcmp(argv[1], scene->name)) {
			printf("# Recorded by xplorer %s. tests/release/line.h explains it.\n",
			       xplorer_version());
			xp = tap_open(scene->spec);
			scene->act();
			tap_close(xp);
			return EXIT_SUCCESS;
		}
	}
	return argc < 2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
