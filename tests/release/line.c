// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/release/line.h"

#include "tests/support/daemon.h"

#include <unistd.h>

#define SHORTEST_RUN 8

/*
 * Takes one character off the front of *@text. A backslash escapes the next, and "\n" is a newline.
 */
static char take_char(char **text)
{
	char c = *(*text)++;

	if (c != '\\')
		return c;

	c = *(*text)++;
	if (c == 'n')
		return '\n';
	return c;
}

/* Returns what follows the bytes. */
static char *parse_bytes(struct line *line, char *text, uint8_t *bytes)
{
	size_t len = 0, *total = &line->m.len;
	uint8_t *to = bytes + *total;
	char *end;

	if (!strncmp(text, "...", 3)) {
		line->open_end = true;
		return text + 3;
	}

	if (*text == '"') {
		text++;
		while (*text != '"') {
			expect(*text && *total + len + 1 < MESSAGE_MAX_BYTES, "a text has no end");
			to[len++] = take_char(&text);
		}
		to[len] = 0;
		*total += len + 1;
		return text + 1;
	}

	*to = strtoul((char[]){ text[0], text[1], 0 }, NULL, 16);
	expect(strspn(text, "0123456789abcdef") >= 2, "these are no bytes: %s", text);
	end = text + 2;
	len = 1;
	if (*end == '*')
		len = strtoul(end + 1, &end, 16);
	expect(len <= MESSAGE_MAX_BYTES - *total, "too many bytes");
	memset(to, *to, len);
	*total += len;
	return end;
}

static char *parse_word(struct line *line, char *text)
{
	const unsigned int i = line->count++;
	char *end;

	expect(i < MESSAGE_MAX_WORDS, "too many words");
	if (*text == '*') {
		line->free[i] = UINT32_MAX;
		return text + 1;
	}

	line->m.word[i] = strtoul(text, &end, 16);
	expect(end != text, "this is no word: %s", text);
	if (*text == '+')
		line->free[i] = ~line->m.word[i];
	return end;
}

void line_parse(struct line *line, char *text)
{
	static uint8_t bytes[MESSAGE_MAX_BYTES + 1];
	bool in_bytes = false;

	expect(*text == '>' || *text == '<', "this is no message: %s", text);
	*line = (struct line){ .from_client = *text == '>', .m.bytes = bytes };
	line->m.type = strtoul(text + 1, &text, 16);

	while (*(text += strspn(text, " \n"))) {
		if (*text == ';') {
			in_bytes = true;
			text++;
		} else if (in_bytes) {
			text = parse_bytes(line, text, bytes);
		} else {
			text = parse_word(line, text);
		}
	}
}

static void print_text(const char *text, FILE *to)
{
	fputs(" \"", to);
	for (; *text; text++) {
		if (strchr("\"\\\n", *text))
			fputc('\\', to);
		fputc(*text == '\n' ? 'n' : *text, to);
	}
	fputc('"', to);
}

/* A long run of one byte is a word of its own, such as "ff*80". Other bytes stand side by side. */
static void print_bytes(const uint8_t *bytes, size_t len, FILE *to)
{
	const char *space = " ";
	size_t at = 0, run;

	while (at < len) {
		run = 1;
		while (at + run < len && bytes[at + run] == bytes[at])
			run++;

		if (run >= SHORTEST_RUN) {
			fprintf(to, " %02x*%zx", bytes[at], run);
			space = " ";
			at += run;
		} else {
			fprintf(to, "%s%02x", space, bytes[at]);
			space = "";
			at++;
		}
	}
}

void line_print(const struct line *line, FILE *to)
{
	struct message m = line->m;
	unsigned int i;

	fprintf(to, "%c %x", line->from_client ? '>' : '<', m.type);
	for (i = 0; i < MESSAGE_MAX_WORDS; i++) {
		if (line->free[i] == UINT32_MAX)
			fputs(" *", to);
		else if (i < line->count)
			fprintf(to, line->free[i] ? " +%x" : " %x", m.word[i]);
	}

	if (m.len || line->open_end)
		fputs(" ;", to);
	for (i = 0; i < line->texts; i++)
		print_text(message_take_text(&m), to);
	if (line->open_end)
		fputs(" ...", to);
	else
		print_bytes(m.bytes, m.len, to);
	fputc('\n', to);
}

bool line_matches(const struct line *line, const struct message *m)
{
	for (unsigned int i = 0; i < line->count; i++)
		if ((m->word[i] ^ line->m.word[i]) & ~line->free[i])
			return false;

	if (m->type != line->m.type || m->len < line->m.len)
		return false;
	if (m->len > line->m.len && !line->open_end)
		return false;
	return !memcmp(m->bytes, line->m.bytes, line->m.len);
}

static void make_file(const char *name, size_t blank)
{
	FILE *file = fopen(daemon_file(name), "w");

	expect(file, "cannot make the %s", name);
	while (blank--)
		fputc(0xff, file);
	assert_int_equal(fclose(file), 0);
}

void start_cart(const char *spec)
{
	char *home = get_current_dir_name(), port[200];

	make_file("card", 0);
	make_file("flash", KIB(128));

	/*
	 * The recordings read RAM from 80020000h on, and found it clear: the menu was elsewhere.
	 * A capture holds the console's times, which a slow PC must not move.
	 */
	snprintf(port, sizeof(port), "sim:idle=off,%s%s", spec,
		 strcmp(spec, "state=menu") ? "" : ",menu_at=0x801a0000");

	assert_int_equal(chdir(daemon_file(".")), 0);
	start_daemon("--port", port, NULL);
	assert_int_equal(chdir(home), 0);
	free(home);
}
