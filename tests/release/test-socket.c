// SPDX-License-Identifier: GPL-2.0-or-later
/* What released libraries said to their daemon, said again to this one. */
#include "tests/release/line.h"

#include "tests/support/daemon.h"

#include <glob.h>
#include <unistd.h>

#define BACKLOG 1024

/* What the daemon has said and no line has claimed yet. An event need not keep its place. */
static struct message heard[BACKLOG];
static size_t heard_count;

static void forget(size_t index)
{
	free((void *)heard[index].bytes);
	memmove(heard + index, heard + index + 1, (--heard_count - index) * sizeof(*heard));
}

static const struct message *hear(int fd, size_t index)
{
	struct message *m = heard + index;
	void *copy;

	if (index < heard_count)
		return m;

	expect(index < BACKLOG && receive_raw(fd, m), "the daemon stopped talking");
	copy = malloc(m->len + 1);
	expect(copy, "out of memory");
	m->bytes = memcpy(copy, m->bytes, m->len);
	heard_count++;
	return m;
}

static bool ends_request(const struct message *m)
{
	return m->type != MESSAGE_ITEM && m->type != MESSAGE_EVENT;
}

static void claim(int fd, const struct line *line, const char *where)
{
	const struct message *m;
	size_t i;

	for (i = 0; !line_matches(line, m = hear(fd, i)); i++) {
		if (line->m.type == MESSAGE_EVENT || !ends_request(m))
			continue;
		line_print(&(struct line){ .m = *m, .count = MESSAGE_MAX_WORDS }, stderr);
		expect(false, "%s: the daemon said that instead", where);
	}

	/* The items before it are new ones. */
	forget(i);
	while (line->m.type != MESSAGE_EVENT && i--)
		if (heard[i].type == MESSAGE_ITEM)
			forget(i);
}

static void replay(void **state)
{
	FILE *file = fopen(*state, "r");
	int fd = -1, number = 0, claimed = 0;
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
			claim(fd, &line, where);
			claimed++;
		}
	}
	assert_true(claimed);

	close(fd);
	free(text);
	fclose(file);
}

static int end(void **state)
{
	while (heard_count)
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
