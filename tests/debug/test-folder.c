// SPDX-License-Identifier: GPL-2.0-or-later
/* The way into a folder on a kernel without openat2(). files.bats has the usual one. */
#include "tests/support/test.h"

#include "libclient/debug/pcdrv-folder.c" /* NOLINT(bugprone-suspicious-include): the library hides it */

static int opens(int folder, const char *text, int flags)
{
	char *name = strdup(text);
	const int fd = open_by_steps(folder, name, flags);

	free(name);
	if (fd < 0)
		return fd;
	return close(fd);
}

TEST(by_steps_no_link_and_no_parent_is_followed)
{
	char path[] = "/tmp/xplorer-folder-XXXXXX";
	int top, folder;

	expect(mkdtemp(path), "%m");
	top = open(path, O_PATH);
	expect(top >= 0 && !mkdirat(top, "in", 0700), "%m");
	folder = openat(top, "in", O_PATH);
	expect(folder >= 0 && !symlinkat("..", folder, "up") &&
		       !symlinkat("../out", folder, "link"),
	       "%m");
	assert_int_equal(opens(top, "in//./file", O_RDWR | O_CREAT), 0);
	assert_int_equal(opens(folder, "file", O_RDONLY), 0);
	assert_int_equal(opens(folder, "../out", O_RDWR | O_CREAT), -EXDEV);
	assert_int_equal(opens(folder, "link", O_RDWR | O_CREAT), -EXDEV);
	assert_int_equal(opens(folder, "up/out", O_RDWR | O_CREAT), -ENOTDIR);

	/* Only an empty folder can be removed, so nothing was made beside "in". */
	assert_false(unlinkat(folder, "up", 0) || unlinkat(folder, "link", 0) ||
		     unlinkat(folder, "file", 0) || unlinkat(top, "in", AT_REMOVEDIR) ||
		     rmdir(path));
	close(folder);
	close(top);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(by_steps_no_link_and_no_parent_is_followed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
