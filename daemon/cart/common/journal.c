// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/common/journal.h"
#include "daemon/base/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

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
static void *map_file(const char *path, size_t size)
{
	const int fd = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	void *map = MAP_FAILED;
	struct stat file;

	if (fd >= 0 && !fstat(fd, &file)) {
		if (!S_ISREG(file.st_mode) || file.st_uid != geteuid() || file.st_nlink != 1)
			errno = EPERM;
		else if (!(errno = posix_fallocate(fd, 0, size)))
			map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	}
	if (map == MAP_FAILED)
		log_line(
			LOG_WARNING, NULL,
			"cannot keep the journal %s (%m): if the daemon is killed, reset the console",
			path);
	if (fd >= 0)
		close(fd);
	return map;
}

struct journal *journal_open(const char *path, uint32_t version, size_t size)
{
	struct journal *journal = calloc(1, sizeof(*journal));
	struct page *page;

	if (!journal)
		return NULL;

	journal->mapped = sizeof(*page) + size;
	page = path ? map_file(path, journal->mapped) : MAP_FAILED;
	if (page != MAP_FAILED)
		journal->path = strdup(path);
	else
		page = mmap(NULL, journal->mapped, PROT_READ | PROT_WRITE,
			    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (page == MAP_FAILED) {
		free(journal);
		return NULL;
	}

	if (page->version != version || page->size != size) {
		memset(page->data, 0, size);
		page->version = version;
		page->size = size;
	}
	journal->page = page;
	return journal;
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
