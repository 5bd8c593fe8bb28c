// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/cmd/diagnose/owner-report.h"

#define REDACTED "[removed]"
#define NAMES	 5

/* What stands behind one of these, up to the end of its clause, may name a person or a device. */
static const char *const port_prefixes[] = { "sim:", "mame:", "usb:" };

/* The paths that are the same on every machine. */
static const char *const public_paths[] = { "/dev/parport", "/dev/xplorer", "/dev/gpiochip",
					    "/dev/port",    "/dev/ttyACM",  "/etc/modprobe.d/",
					    "/run/xplorer", "/proc/",	    "/sys/",
					    "/ACK",	    "/SEL",	    "/INIT",
					    "/STROBE" };

static bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

static size_t prefix_length(const char *text, const char *const *prefixes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (starts_with(text, prefixes[i]))
			return strlen(prefixes[i]);
	return 0;
}

/* A path may hold spaces, so it is taken to reach to the next punctuation that ends a clause. */
static size_t clause_length(const char *text)
{
	size_t len = 0;

	while (text[len] && !(strchr(",:;.`", text[len]) && strchr(" ", text[len + 1])))
		len++;
	return len;
}

/* How many bytes at @text, which is the start of a word, are personal. */
static size_t personal_length(const char *text, const char *const names[NAMES])
{
	if (*text == '/' && !prefix_length(text, public_paths, ARRAY_SIZE(public_paths)))
		return clause_length(text);

	for (size_t i = 0; i < NAMES; i++)
		if (names[i] && *names[i] && starts_with(text, names[i]) &&
		    !isalnum((unsigned char)text[strlen(names[i])]))
			return strlen(names[i]);
	return 0;
}

static void copy_redacted(FILE *out, const char *text, const char *const names[NAMES])
{
	bool in_word = false;

	while (*text) {
		size_t kept = 0, hidden = 0;

		if (!in_word) {
			kept = prefix_length(text, port_prefixes, ARRAY_SIZE(port_prefixes));
			hidden = personal_length(text, names);
		}
		if (kept)
			hidden = clause_length(text + kept);
		if (hidden) {
			fprintf(out, "%.*s" REDACTED, (int)kept, text);
			text += kept + hidden;
			continue;
		}
		/* What follows the apostrophe in "cart's" is no word of its own. */
		if (*text != '\'')
			in_word = isalnum((unsigned char)*text);
		fputc(*text++, out);
	}
}

static int redact_string(json_t *string, const char *const names[NAMES])
{
	char *text = NULL;
	size_t len;
	FILE *out = open_memstream(&text, &len);
	int err = 0;

	if (!out)
		return -ENOMEM;

	copy_redacted(out, json_string_value(string), names);
	if (fclose(out) || json_string_set(string, text))
		err = -ENOMEM;
	free(text);

	return err;
}

/* Only the sentences can hold a name: all other fields have values of our own, or the cart's. */
static int redact_finding(json_t *finding, const char *const names[NAMES])
{
	static const char *const keys[] = { "message", "hint" };
	int err = 0;

	for (size_t i = 0; !err && i < ARRAY_SIZE(keys); i++)
		if (json_is_string(json_object_get(finding, keys[i])))
			err = redact_string(json_object_get(finding, keys[i]), names);
	return err;
}

static int redact_part(json_t *part, const char *const names[NAMES])
{
	int err = redact_finding(part, names);

	for (size_t i = 0; !err && i < json_array_size(part); i++)
		err = redact_finding(json_array_get(part, i), names);
	return err;
}

int redact_report(const struct cli *cli, json_t *report)
{
	const struct passwd *user = getpwuid(getuid());
	char host[HOST_NAME_MAX + 1] = "";
	const char *names[NAMES] = { cli->options[OPTION_SOCKET], getenv("XPLORER_SOCKET"),
				     getenv("SUDO_USER"), host };
	int err = 0;

	gethostname(host, sizeof(host) - 1);
	if (user && user->pw_uid)
		names[NAMES - 1] = user->pw_name;

	for (void *at = json_object_iter(report); !err && at;
	     at = json_object_iter_next(report, at))
		err = redact_part(json_object_iter_value(at), names);
	return err;
}
