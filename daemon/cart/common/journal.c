// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/common/journal.h"
#include "daemon/base/fault.h"
#include "daemon/base/log.h"
#include "formats/bytes.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define ASIDE_SUFFIX ".unreadable-"

#define LOSS "a warning, borrowed RAM or cheats may be forgotten"

struct page {
	uint32_t version;
	uint32_t size;
	uint64_t data[];
};

struct journal {
	struct page *page;
	size_t mapped;
	char *path; /* NULL without a file */
};

/* The folder may be a shared one such as /tmp, so the file has to be ours alone. */
static int open_own_file(const char *path, int *fd, size_t *len)
{
	struct stat file;

	*fd = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	if (*fd < 0)
		return -errno;

	if (fstat(*fd, &file) || !S_ISREG(file.st_mode) || file.st_uid != geteuid() ||
	    file.st_nlink != 1) {
		close(*fd);
		return -EPERM;
	}
	*len = file.st_size;
	return 0;
}

/* Writes a new file, whose name begins with @path and @suffix. @name gets all of it. */
static int write_beside(const char *path, const char *suffix, const void *bytes, size_t len,
			char name[PATH_MAX])
{
	ssize_t written;
	int fd, err = 0;

	if (snprintf(name, PATH_MAX, "%s%sXXXXXX", path, suffix) >= PATH_MAX)
		return -ENAMETOOLONG;

	fd = mkostemp(name, O_CLOEXEC);
	if (fd < 0)
		return -errno;

	written = write(fd, bytes, len);
	if (written < 0)
		err = -errno;
	else if ((size_t)written < len)
		err = -ENOSPC;
	close(fd);
	if (err)
		unlink(name);
	return err;
}

static int set_aside(const char *path, const void *bytes, size_t len, const char *why)
{
	char name[PATH_MAX];
	const int err = write_beside(path, ASIDE_SUFFIX, bytes, len, name);

	if (err)
		log_line(LOG_WARNING, NULL, "the journal %s %s, and cannot be set aside (%s)", path,
			 why, strerror(-err));
	else
		log_line(LOG_WARNING, NULL, "the journal %s %s: it is kept as %s, and " LOSS, path,
			 why, name);
	return err;
}

/* The new file takes the old one's place in one step, so a kill leaves one of them whole. */
static int migrate(const char *path, const struct page *old, const struct journal_format *format,
		   const struct journal_migration *migration)
{
	const size_t len = sizeof(struct page) + format->size;
	struct page *page = calloc(1, len);
	char name[PATH_MAX];
	int err;

	if (!page)
		return -ENOMEM;

	page->version = format->version;
	page->size = format->size;
	migration->convert(page->data, old->data);
	err = write_beside(path, ".new-", page, len, name);
	free(page);
	if (err)
		return err;

	if (rename(name, path)) {
		err = -errno;
		unlink(name);
	}
	return err;
}

static bool has_layout(const struct page *page, size_t len, uint32_t version, size_t size)
{
	return len >= sizeof(*page) + size && page->version == version && page->size == size;
}

/* Leaves a file of @format at @path, or a blank one, or none. After an error it is untouched. */
static int upgrade_contents(const char *path, const struct page *page, size_t len,
			    const struct journal_format *format)
{
	int err;

	/* A daemon that is killed while it creates the file leaves zeros. */
	if (has_layout(page, len, format->version, format->size) ||
	    bytes_are_all((const uint8_t *)page, len, 0))
		return 0;

	for (size_t i = 0; i < format->migration_count; i++) {
		const struct journal_migration *migration = &format->migrations[i];

		if (has_layout(page, len, migration->version, migration->size))
			return migrate(path, page, format, migration);
	}

	err = set_aside(path, page, len, "is damaged, or from a later release or another cart");
	if (err)
		return err;
	if (unlink(path))
		return -errno;
	return 0;
}

static int upgrade_file(const char *path, const struct journal_format *format)
{
	size_t len = 0;
	void *stored;
	int fd, err;

	err = open_own_file(path, &fd, &len);
	if (err)
		return err;
	if (!len)
		goto close_file;

	stored = mmap(NULL, len, PROT_READ, MAP_PRIVATE, fd, 0);
	if (stored == MAP_FAILED) {
		err = -errno;
		goto close_file;
	}
	err = upgrade_contents(path, stored, len, format);
	munmap(stored, len);
close_file:
	close(fd);
	return err;
}

static int map_file(struct journal *journal, const char *path, const struct journal_format *format)
{
	size_t len;
	int fd, err;

	err = upgrade_file(path, format);
	if (err)
		return err;

	err = open_own_file(path, &fd, &len);
	if (err)
		return err;

	err = -posix_fallocate(fd, 0, journal->mapped);
	if (!err) {
		journal->page =
			mmap(NULL, journal->mapped, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
		if (journal->page == MAP_FAILED)
			err = -errno;
	}
	close(fd);
	return err;
}

struct journal *journal_open(const char *path, const struct journal_format *format)
{
	struct journal *journal = calloc(1, sizeof(*journal));

	if (!journal)
		return NULL;

	journal->mapped = sizeof(struct page) + format->size;
	journal->page = MAP_FAILED;
	if (path) {
		const int err = map_file(journal, path, format);

		if (err)
			log_line(
				LOG_WARNING, NULL,
				"cannot keep the journal %s (%s): if the daemon is killed, reset the console",
				path, strerror(-err));
		else
			journal->path = strdup(path);
	}

	if (journal->page == MAP_FAILED)
		journal->page = mmap(NULL, journal->mapped, PROT_READ | PROT_WRITE,
				     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (journal->page == MAP_FAILED) {
		free(journal);
		return NULL;
	}

	journal->page->version = format->version;
	journal->page->size = format->size;
	return journal;
}

struct journal *journal_open_beside(const char *path, const char *suffix,
				    const struct journal_format *format)
{
	struct journal *journal;
	char *beside = NULL;

	if (path && asprintf(&beside, "%s.%s", path, suffix) < 0)
		return NULL;

	journal = journal_open(beside, format);
	free(beside);
	return journal;
}

void journal_set_aside(const struct journal *journal, const char *why)
{
	if (journal->path)
		set_aside(journal->path, journal->page, journal->mapped, why);
}

void journal_diagnose(const char *path, struct findings *findings)
{
	char pattern[2 * PATH_MAX + sizeof(".*" ASIDE_SUFFIX "*")];
	size_t len = 0;
	glob_t found;

	/* The path is no pattern, whatever characters it has. */
	for (size_t i = 0; path[i] && i < PATH_MAX; i++) {
		if (strchr("*?[\\", path[i]))
			pattern[len++] = '\\';
		pattern[len++] = path[i];
	}
	/* The dot keeps journal1 apart from journal10. */
	snprintf(pattern + len, sizeof(pattern) - len, ".*%s*", &ASIDE_SUFFIX[1]);

	if (!glob(pattern, 0, NULL, &found))
		for (size_t i = 0; i < found.gl_pathc; i++)
			found_note(
				findings, "journal",
				"Reset the console once no flash write can be under way, and delete that file.",
				"%s could not be read: " LOSS, found.gl_pathv[i]);
	globfree(&found);
}

void *journal_data(struct journal *journal)
{
	return journal->page->data;
}

void journal_close(struct journal *journal, bool keep)
{
	if (journal->path && !keep)
		unlink(journal->path);
	munmap(journal->page, journal->mapped);
	free(journal->path);
	free(journal);
}
