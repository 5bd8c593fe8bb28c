// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/scene.h"

void scene_open(struct scene *s, const char *spec, ...)
{
	uint8_t bytes[ROUTINE_STACK - HELPER_AREA];
	char text[160];
	va_list args;

	va_start(args, spec);
	vsnprintf(text, sizeof(text), spec, args);
	va_end(args);

	rig_open(&s->rig, "%s", text);
	client_open(&s->client, &s->rig, XPLORER_METHOD_HELPER);
	s->model = malloc(SIM_RAM_SIZE);
	expect(s->model, "no memory");

	fill_random(bytes, sizeof(bytes), 77);
	sim_write_ram(s->rig.sim, HELPER_AREA, bytes, sizeof(bytes));
	scene_adopt(s, RAM, SIM_RAM_SIZE);
}

void scene_close(struct scene *s)
{
	client_vanish(&s->client);
	rig_close(&s->rig);
	free(s->model);
}

void scene_plant(struct scene *s, uint32_t address, const void *bytes, uint32_t len)
{
	sim_write_ram(s->rig.sim, address, bytes, len);
	scene_adopt(s, address, len);
}

void scene_adopt(struct scene *s, uint32_t address, uint32_t len)
{
	memcpy(s->model + address % SIM_RAM_SIZE, sim_ram(s->rig.sim) + address % SIM_RAM_SIZE,
	       len);
}

void scene_write(struct scene *s, struct client *client, uint32_t address, const void *bytes,
		 uint32_t len)
{
	assert_done(&s->rig, client_write(client, address, bytes, len));
	memcpy(s->model + address % SIM_RAM_SIZE, bytes, len);
}

void scene_read(struct scene *s, struct client *client, uint32_t address, uint32_t len)
{
	const struct sim_range thread = sim_get_layout(s->rig.sim).thread;
	uint8_t *bytes = malloc(len);

	expect(bytes, "no memory");
	memset(bytes, 0xa5, len);
	assert_done(&s->rig, client_read(client, address, bytes, len));

	/* The registers that the BIOS saves change with each interrupt. */
	for (uint32_t at = thread.start; at < thread.start + thread.size; at++) {
		if ((at - address) % SIM_RAM_SIZE < len)
			s->model[at % SIM_RAM_SIZE] = bytes[(at - address) % SIM_RAM_SIZE];
	}
	expect(!memcmp(bytes, s->model + address % SIM_RAM_SIZE, len),
	       "%s: wrong bytes among the %u from %08Xh", s->rig.spec, len, address);
	free(bytes);
}

void scene_check(struct scene *s)
{
	const struct sim_counters counters = sim_get_counters(s->rig.sim);
	const struct sim_state state = sim_get_state(s->rig.sim);
	const struct sim_range thread = sim_get_layout(s->rig.sim).thread;
	const uint8_t *ram = sim_ram(s->rig.sim);
	uint32_t at = 0;

	expect(!state.stopped, "%s: %s", s->rig.spec, state.stopped);
	expect(!counters.burn_attempts, "%s: a burn", s->rig.spec);
	scene_adopt(s, thread.start, thread.size);
	if (state.phase == SIM_PHASE_GAME)
		scene_adopt(s, sim_get_layout(s->rig.sim).frame_counter, 4);
	if (!memcmp(ram, s->model, SIM_RAM_SIZE))
		return;

	while (ram[at] == s->model[at])
		at++;
	expect(false, "%s: RAM differs at %06Xh", s->rig.spec, at);
}

void scene_kill_during(struct scene *s, uint64_t accesses, int (*work)(struct rig *rig))
{
	client_vanish(&s->client);
	rig_keep_journal(&s->rig);
	client_open(&s->client, &s->rig, XPLORER_METHOD_AUTO);
	rig_kill_during(&s->rig, accesses, work);

	/* No daemon starts within the microsecond that the console needs for the last strobe. */
	sim_sleep(s->rig.sim, NS_PER_MS);
	client_vanish(&s->client);
	client_open(&s->client, &s->rig, XPLORER_METHOD_AUTO);
}

bool scene_resume_after_cut(struct scene *s)
{
	const int err = client_ask(&s->client, (struct message){ .type = MESSAGE_RESUME });

	expect(!err || err == XPLORER_ERR_NEEDS_RESET, "%s", s->rig.cart->fault.what);
	if (err)
		scene_adopt(s, HELPER_AREA, WORKSPACE_START - HELPER_AREA);
	return !err;
}

unsigned int scene_helper_starts(struct scene *s)
{
	const uint64_t commands = sim_get_counters(s->rig.sim).commands;
	const struct sim_log_entry *entry;
	unsigned int starts = 0;

	for (uint64_t i = 0; i < commands; i++) {
		entry = sim_get_command(s->rig.sim, i);
		if (entry && entry->opcode == 0x58 &&
		    entry->args[0] % SIM_RAM_SIZE == HELPER_BASE % SIM_RAM_SIZE)
			starts++;
	}
	return starts;
}

enum stretch {
	STRETCH_RANDOM,
	STRETCH_SHORT_PATTERN,
	STRETCH_ZEROS,
	STRETCH_FAR_COPY,
	STRETCH_KINDS
};

void fill_mixed(uint8_t *bytes, uint32_t len, uint32_t seed)
{
	uint32_t at, end, kind, distance;

	for (at = 0; at < len;) {
		kind = next_random(&seed) % STRETCH_KINDS;
		end = at + 1 + next_random(&seed) % (1U << next_random(&seed) % 12);
		end = MIN(end, len);
		distance = 1 + next_random(&seed) % (kind == STRETCH_SHORT_PATTERN ? 5 : 3000);

		for (; at < end; at++) {
			if (kind == STRETCH_RANDOM || at < distance)
				bytes[at] = next_random(&seed) >> 16;
			else if (kind == STRETCH_ZEROS)
				bytes[at] = 0;
			else
				bytes[at] = bytes[at - distance];
		}
	}
}
