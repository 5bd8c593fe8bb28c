// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/release/record/tap.h"

#include "tests/release/line.h"
#include "tests/support/daemon.h"

#include <poll.h>
#include <pthread.h>
#include <sys/socket.h>
#include <unistd.h>

#define ANY UINT32_MAX

/* How much of an answer is a promise. Of one that has no row, every bit is. */
static const struct promise {
	uint16_t request, answer;
	unsigned int words; /* that count even if they are zero */
	uint32_t free[4];
	unsigned int texts;
	bool open_end;
} promises[] = {
	{ MESSAGE_HELLO, MESSAGE_REPLY, .words = 2 },
	{ MESSAGE_INFO, MESSAGE_REPLY, .words = 3, .texts = 2, .open_end = true },
	{ MESSAGE_DIAGNOSE, MESSAGE_ITEM, .words = 1, .texts = 1, .open_end = true },
	{ MESSAGE_COMMAND_LIST, MESSAGE_ITEM, .words = 2, .texts = 1, .open_end = true },
	{ MESSAGE_GET_COUNTER, MESSAGE_REPLY, .free = { ANY, ANY } },
	{ MESSAGE_SAVE_LIST, MESSAGE_ITEM, .texts = 1, .open_end = true },
	{ MESSAGE_FLASH_INFO, MESSAGE_REPLY, .words = 7, .texts = 4, .open_end = true },
	{ MESSAGE_FLASH_PREPARE, MESSAGE_ITEM, .free = { ANY, ANY } },
	{ MESSAGE_FLASH_BURN, MESSAGE_ITEM, .free = { ANY, ANY } },
	{ MESSAGE_CHEAT_LIST, MESSAGE_ITEM, .texts = 2, .open_end = true },
	/* The program sets few of the registers, and the rest hold what the firmware left. */
	{ MESSAGE_DEBUG_GET_REGISTERS, MESSAGE_REPLY, .open_end = true },
	{ MESSAGE_SNAPSHOT, MESSAGE_REPLY, .open_end = true },
};

static struct pollfd ends[2] = { { .events = POLLIN }, { .events = POLLIN } };
static pthread_t thread;

static void loosen(struct line *line, uint16_t request)
{
	const struct message *m = &line->m;

	for (const struct promise *p = promises; p < promises + ARRAY_SIZE(promises); p++) {
		if (p->request != request || p->answer != m->type)
			continue;
		line->count = MAX(line->count, p->words);
		memcpy(line->free, p->free, sizeof(p->free));
		line->texts = p->texts;
		line->open_end = p->open_end;
	}

	if (request == MESSAGE_INFO && m->type == MESSAGE_REPLY)
		line->free[INFO_REPLY_CAPABILITIES] = ~m->word[INFO_REPLY_CAPABILITIES];
	if (m->type == MESSAGE_EVENT)
		line->count = EVENT_WORDS;
	/* A program exits somewhere in the monitor. */
	if (m->type == MESSAGE_EVENT && m->word[EVENT_TYPE] == XPLORER_EVENT_STOP &&
	    m->word[STOP_EVENT_REASON] == XPLORER_STOP_EXIT)
		line->free[STOP_EVENT_ADDRESS] = ANY;
	if (m->type == MESSAGE_ERROR ||
	    (m->type == MESSAGE_EVENT &&
	     m->word[EVENT_TYPE] & (XPLORER_EVENT_STOP | XPLORER_EVENT_FILE)))
		line->open_end = true;
}

static void *relay(void *unused __attribute__((unused)))
{
	uint16_t request = 0, last = 0;
	struct line line;

	while (poll(ends, 2, -1) > 0) {
		line = (struct line){ .from_client = !ends[1].revents };
		if (!receive_raw(ends[!line.from_client].fd, &line.m))
			break;

		for (line.count = MESSAGE_MAX_WORDS; line.count && !line.m.word[line.count - 1];)
			line.count--;
		if (!line.from_client)
			loosen(&line, request);
		else if (line.m.type != MESSAGE_CANCEL)
			request = line.m.type;

		/* How often progress is told is no promise. */
		if (last != MESSAGE_ITEM || line.m.type != MESSAGE_ITEM ||
		    line.free[PROGRESS_ITEM_DONE] != ANY)
			line_print(&line, stdout);
		last = line.m.type;
		send_raw(ends[line.from_client].fd, &line.m);
	}
	return NULL;
}

struct xplorer *tap_open(const char *spec)
{
	struct xplorer *xp = xplorer_new();
	int pair[2] = { -1, -1 };

	printf("@ %s\n", spec);
	start_cart(spec);
	expect(xp && !socketpair(AF_UNIX, SOCK_STREAM, 0, pair), "cannot make a handle");
	ends[0].fd = pair[0];
	ends[1].fd = connect_raw();
	expect(!pthread_create(&thread, NULL, relay, NULL), "cannot start a thread");
	assert_ok(xp, xplorer_connect_fd(xp, pair[1], 0));
	return xp;
}

void tap_close(struct xplorer *xp)
{
	xplorer_free(xp);
	pthread_join(thread, NULL);
	end_daemon(NULL);
}
