// SPDX-License-Identifier: GPL-2.0-or-later
/* What released libraries said to their daemon, said again to this one. */
#include "tests/release/line.h"

#include "tests/support/daemon.h"

#include <glob.h>
#include <unistd.h>

#define BACKLOG 1024

/* What the daemon has said and no line has matched yet. An event need not keep its place. */
static struct message received[BACKLOG];
static size_t received_count;

static void forget(size_t index)
{
	free((void *)received[index].bytes);
	memmove(received + index, received + index + 1,
		(--received_count - index) * sizeof(*received));
}

static const struct message *receive(int fd, size_t index)
{
	struct message *m = received + index;
	void *copy;

	if (index < received_count)
		return m;

	expect(index < BACKLOG && receive_raw(fd, m), "the daemon stopped talking");
	copy = malloc(m->len + 1);
	expect(copy, "out of memory");
	m->bytes = memcpy(copy, m->bytes, m->len);
	received_count++;
	return m;
}

static bool ends_request(const struct message *m)
{
	return m->type != MESSAGE_ITEM && m->type != MESSAGE_EVENT;
}

static void match_line(int fd, const struct line *line, const char *where)
{
	const struct message *m;
	size_t i;

	for (i = 0; !line_matches(line, m = receive(fd, i)); i++) {
		if (line->m.type == MESSAGE_EVENT || !ends_request(m))
			continue;
		line_print(&(struct line){ .m = *m, .count = MESSAGE_MAX_WORDS }, stderr);
		expect(false, "%s: the daemon said that instead", where);
	}

	/* The items before it are new ones. */
	forget(i);
	while (line->m.type != MESSAGE_EVENT && i--)
		if (received[i].type == MESSAGE_ITEM)
			forget(i);
}

static void replay(void **state)
{
	FILE *file = fopen(*state, "r");
	int fd = -1, number = 0, matched = 0;
	char *text = NULL, where[200];
	struct line line;
	size_t room;

	expect(file, "cannot open %s", (char *)*state);
	while (getline(&text, &room, file) > 0) {
		snprintf(where, sizeof(where), "%s:%d", (char *)*state, ++number);
		if (*text == '@') {
			start_cart(strtok(text + 1, " \n"));
			fd = connect_raw();
		} else if (*text == '>') {
			line_parse(&line, text);
			send_raw(fd, &line.m);
		} else if (*text != '#') {
			line_parse(&line, text);
			match_line(fd, &line, where);
			matched++;
		}
	}
	assert_true(matched);

	close(fd);
	free(text);
	fclose(file);
}

static int end(void **state)
{
	while (received_count)
		forget(0);
	return end_daemon(state);
}

int main(void)
{
	struct CMUnitTest *tests;
	glob_t found;
	int failed;

	if (glob("tests/release/socket/*.txt", 0, NULL, &found))
		return EXIT_FAILURE;

	tests = calloc(found.gl_pathc, sizeof(*tests));
	for (size_t i = 0; tests && i < found.gl_pathc; i++)
		tests[i] = (struct CMUnitTest){ found.gl_pathv[i], replay, NULL, end,
						found.gl_pathv[i] };

	failed = !tests || _cmocka_run_group_tests("socket", tests, found.gl_pathc, NULL, NULL);
	free(tests);
	globfree(&found);
	return failed;
}
