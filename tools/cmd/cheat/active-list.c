// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/cheat/active-list.h"

#include <string.h>

#include "formats/wording.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

json_t *active_json_rows(const char *text)
{
	json_t *rows = json_array();

	while (*text) {
		const size_t len = strcspn(text, "\n");

		json_array_append_new(rows, json_stringn(text, len));
		text += len;
		text += strspn(text, "\n");
	}

	return rows;
}

static void collect(void *data, const struct xplorer_cheat *cheat)
{
	const char *family = "?";
	const char *engine = "daemon";

	if ((int)cheat->family < FAMILY_COUNT)
		family = family_name((int)cheat->family);
	if (cheat->engine == XPLORER_ENGINE_CART)
		engine = "cart";
	json_array_append_new(data, json_pack("{s:i, s:o, s:s, s:s, s:o}", "id", cheat->id, "name",
					      text_json(cheat->name), "family", family, "engine",
					      engine, "rows", active_json_rows(cheat->codes)));
}

int active_get(struct cli *cli, json_t **active)
{
	*active = json_array();

	if (*active)
		return check_call(cli, xplorer_cheat_list(cli->xp, collect, *active));

	return fail_no_memory(cli);
}

int active_id(const json_t *cheat)
{
	return json_integer_value(json_object_get(cheat, "id"));
}

const char *active_text(const json_t *cheat, const char *key)
{
	return text_or(json_string_value(json_object_get(cheat, key)), "");
}

/* One without a name shows its rows. */
static void print_cheat(const char *prefix, const json_t *cheat)
{
	const json_t *row;
	size_t i;

	printf("%s%4d  %-6s  ", prefix, active_id(cheat), active_text(cheat, "engine"));
	text_print(stdout, active_text(cheat, "name"));
	json_array_foreach(json_object_get(cheat, "rows"), i, row) {
		if (!*active_text(cheat, "name")) {
			fputs(text_if(i, ", "), stdout);
			text_print(stdout, json_string_value(row));
		}
	}
	putchar('\n');
}

int active_report(struct cli *cli, const char *prefix, json_t *cheat)
{
	if (!cli->json)
		print_cheat(prefix, cheat);

	return report_member(cli, "cheats", json_incref(cheat));
}

int active_begin(struct cli *cli)
{
	const int err = session_open(cli);

	if (err)
		return err;

	return report_result(cli, json_pack("{s:[]}", "cheats"));
}

const char *active_name(const struct selection *selection, const struct cheat *cheat,
			char name[ACTIVE_NAME_SIZE])
{
	const size_t number = selection_number(selection, cheat);

	if (!*cheat->name || !selection->shares_name[number - 1])
		return cheat->name;

	snprintf(name, ACTIVE_NAME_SIZE, "%.240s #%zu", cheat->name, number);

	return name;
}
