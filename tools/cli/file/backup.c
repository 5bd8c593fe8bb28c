// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/file/backup.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/cli/file/input-file.h"
#include "tools/cli/file/state-folder.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"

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
