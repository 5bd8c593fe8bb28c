// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/backup.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/cli/input-file.h"
#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cli/state-folder.h"

#define REPLACED_MAX (1 << 20)

int backup_keep(struct cli *cli, const char *folder, const char *label, const char *suffix,
		struct bytes content)
{
	char *path;
	int err;

	err = state_keep(cli, folder, label, suffix, content.data, content.len, &path);
	if (err)
		return err;

	if (!cli->json) {
		text_print_line(stdout, "backup: ", path);
		fflush(stdout);
	}
	err = report_field(cli, "backup", text_json(path));
	free(path);

	return err;
}

int backup_read_replaced(struct cli *cli, const struct output *output, struct bytes content,
			 struct bytes *old)
{
	struct stat status;
	int err;

	*old = (struct bytes){ 0 };
	if (!output->target || stat(output->target, &status) || status.st_size > REPLACED_MAX)
		return 0;

	err = input_read(cli, output->target, REPLACED_MAX, "", old);
	if (err)
		return err;

	if (old->len && old->len == content.len && !memcmp(old->data, content.data, old->len))
		old->len = 0;

	return 0;
}
