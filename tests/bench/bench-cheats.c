// SPDX-License-Identifier: GPL-2.0-or-later
/* How `cheat ls` grows with its list, and what cheats in the daemon take of a frame. */
#include "tests/support/turns.h"

#include "daemon/cheat/inside.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* The size of the largest public list, chtdb's SLUS-01011.cht. */
#define FEW    1400000L
#define MANY   (10 * FEW)
#define ROUNDS 7

struct usage {
	double ms; /* of the CPU */
	long kb;
};

static const struct format {
	const char *name, *cheat;
} formats[] = {
	{ "text", "Cheat %1$u\nD00%2$05X 0001\n800%2$05X 0063\n\n" },
	{ "retroarch", "cheat%1$u_desc = \"Cheat %1$u\"\n"
		       "cheat%1$u_code = \"D00%2$05X+0001+800%2$05X+0063\"\n" },
	{ "duckstation", "[Cheat %1$u]\nType = Gameshark\nD00%2$05X 0001\n800%2$05X 0063\n\n" },
	{ "epsxe", "#Cheat %1$u\nD00%2$05X 0001\n800%2$05X 0063\n" },
	{ "cwcheat", "_C0 Cheat %1$u\n_L D00%2$05X 0001\n_L 800%2$05X 0063\n" },
	{ "mednafen", "R A 2 L 0 000%2$05X 0063 Cheat %1$u\n2 L 0x%2$X == 1\n" },
	{ "found", "cheat%1$u_handler = 1\ncheat%1$u_address = %2$u\ncheat%1$u_value = 99\n" },
	{ "one word", "aaaaaaaaaaaa" },
};

#pragma GCC diagnostic ignored "-Wformat-nonliteral"

static struct usage list_once(const char *tool, FILE *list)
{
	struct rusage usage;
	pid_t pid;
	int status;

	rewind(list);
	fflush(NULL);
	pid = fork();
	if (!pid) {
		dup2(fileno(list), STDIN_FILENO);
		dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
		lseek(STDIN_FILENO, 0, SEEK_SET);
		execl(tool, tool, "cheat", "ls", "-", NULL);
		_exit(127);
	}
	expect(pid > 0 && wait4(pid, &status, 0, &usage) == pid && !status, "%s fails", tool);

	timeradd(&usage.ru_utime, &usage.ru_stime, &usage.ru_utime);
	return (struct usage){ (double)usage.ru_utime.tv_sec * 1e3 +
				       (double)usage.ru_utime.tv_usec / 1e3,
			       usage.ru_maxrss };
}

static struct usage measure(const char *tool, const struct format *format, long size)
{
	struct usage best = { 1e9, 0 };
	FILE *list = tmpfile();

	expect(list, "no file");
	for (unsigned int i = 0; ftell(list) < size; i++)
		fprintf(list, format->cheat, i, 0x10000 + 2 * (i % 0x70000));

	for (int round = 0; round < ROUNDS; round++) {
		const struct usage usage = list_once(tool, list);

		best = usage.ms < best.ms ? usage : best;
	}
	fclose(list);
	return best;
}

/* From the freeze to the thaw, on the console's clock. */
static double frame_ms(unsigned int cheats)
{
	struct client client;
	struct worker *worker;
	uint64_t start, ns;
	struct rig rig;

	rig_open(&rig, "state=game");
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	worker = client.session->worker;
	for (unsigned int i = 0; i < cheats; i++) {
		struct message on = { .type = MESSAGE_CHEAT_ON };
		char codes[64], texts[64];

		snprintf(codes, sizeof(codes), "E2020000 00FF 8003%04X 0063", 4 * i);
		message_set_texts(&on, texts, sizeof(texts), (const char *[]){ "", codes, NULL });
		assert_done(&rig, client_ask(&client, on));
	}

	cheats_share_frame(worker);
	holds_thaw_if_free(worker);
	ns = sim_now_ns(rig.sim);
	start = sim_get_counters(rig.sim).commands;
	expect(start > 2 * cheats + 3, "too few commands");
	/* A freeze, the mark, a read and a write for each, and the thaw. */
	ns -= sim_get_command(rig.sim, start - (2 * cheats + 3))->at_ns;

	client_close(&client);
	rig_close(&rig);
	return (double)ns / NS_PER_MS;
}

int main(void)
{
	char tool[4096];

	snprintf(tool, sizeof(tool), "%s/xplorer", getenv("BUILD") ? getenv("BUILD") : "build");
	printf("xplorer cheat ls: CPU time and peak memory (target: at most 12 times)\n");
	printf("%-12s %19ld %19ld\n", "bytes", FEW, MANY);
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		const struct usage few = measure(tool, &formats[i], FEW);
		const struct usage many = measure(tool, &formats[i], MANY);

		printf("%-12s %6.0f ms %6ld KB %6.0f ms %6ld KB   %4.1f and %4.1f times\n",
		       formats[i].name, few.ms, few.kb, many.ms, many.kb, many.ms / few.ms,
		       (double)many.kb / (double)few.kb);
	}

	printf("The game's pause in each frame, for cheats of a condition and a write (modelled)\n");
	for (unsigned int cheats = 1; cheats <= 100; cheats *= 10)
		printf("%3u in the daemon %6.2f ms\n", cheats, frame_ms(cheats));
	return 0;
}
