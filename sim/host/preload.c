// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Wraps the C library's calls that can be given /dev/parport0. Opening it opens
 * an empty file of xplorer-sim's instead, so the descriptor is a real one.
 */
#undef _FORTIFY_SOURCE
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/ppdev.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "sim/host/share.h"

#define DEVICE	    "/dev/parport0"
#define DEVICE_MODE (S_IFCHR | 0666)
#define PPDEV_MAJOR 99
#define MAX_OPEN    16

#define EXPORT __attribute__((visibility("default")))

/* The function that a wrapper hides. */
#define NEXT(name)                                                        \
	({                                                                \
		static void *known;                                       \
		void *next = __atomic_load_n(&known, __ATOMIC_RELAXED);   \
		if (!next) {                                              \
			next = dlsym(RTLD_NEXT, #name);                   \
			__atomic_store_n(&known, next, __ATOMIC_RELAXED); \
		}                                                         \
		(__typeof__(name) *)next;                                 \
	})

/* The descriptors that this process has used, so that an access costs no system call. */
static struct opening {
	int key; /* the descriptor plus one; 0 if the slot is free */
	struct sim_ppdev *ppdev;
} openings[MAX_OPEN];

static struct sim_share *share;
static pthread_once_t share_once = PTHREAD_ONCE_INIT;

static void map_share(void)
{
	const char *const path = getenv(SIM_ENV_SHARE);
	int fd = -1;

	if (path)
		fd = NEXT(open)(path, O_RDWR | O_CLOEXEC);

	if (fd < 0)
		return;
	share = sim_share_map(fd);
	NEXT(close)(fd);
}

static bool is_device(const char *path)
{
	/* The C library declares its paths never null, but a program may pass null all the same. */
	const char *volatile const unchecked = path;

	return unchecked && !strcmp(path, DEVICE);
}

/* Once xplorer-sim is gone the device is missing. It never falls through to a real port. */
static const char *resolve(const char *path)
{
	const char *stand_in;

	if (!is_device(path))
		return path;
	stand_in = getenv(SIM_ENV_DEVICE);
	if (stand_in)
		return stand_in;
	return "";
}

static struct opening *opening_of(int fd)
{
	for (size_t i = 0; fd >= 0 && i < MAX_OPEN; i++) {
		if (__atomic_load_n(&openings[i].key, __ATOMIC_ACQUIRE) - 1 == fd)
			return &openings[i];
	}
	return NULL;
}

static void forget(int fd)
{
	struct opening *const opening = opening_of(fd);

	if (opening)
		__atomic_store_n(&opening->key, 0, __ATOMIC_RELEASE);
}

static struct opening *remember(int fd)
{
	struct sim_ppdev *ppdev;

	pthread_once(&share_once, map_share);
	forget(fd);
	if (!share) {
		errno = ENXIO;
		return NULL;
	}

	ppdev = sim_ppdev_find(share, fd);
	for (size_t i = 0; ppdev && i < MAX_OPEN; i++) {
		int unused = 0;

		if (__atomic_compare_exchange_n(&openings[i].key, &unused, fd + 1, false,
						__ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE)) {
			openings[i].ppdev = ppdev;
			return &openings[i];
		}
	}
	errno = EMFILE;
	return NULL;
}

static bool is_stand_in(dev_t device, ino64_t inode, nlink_t links)
{
	const int saved_errno = errno;
	struct stat64 file;
	bool same;

	same = !links && !NEXT(stat64)(resolve(DEVICE), &file) && file.st_dev == device &&
	       file.st_ino == inode;
	errno = saved_errno;
	return same;
}

/* For a descriptor that came by dup() or exec(). */
static struct opening *adopt(int fd)
{
	struct stat64 file;

	if (NEXT(fstat64)(fd, &file) || !is_stand_in(file.st_dev, file.st_ino, file.st_nlink))
		return NULL;
	return remember(fd);
}

static int open_device(int flags)
{
	/* The locks that make a claim need both read and write access. */
	const int fd = NEXT(open)(resolve(DEVICE), O_RDWR | (flags & (O_CLOEXEC | O_NONBLOCK)));

	if (fd < 0 || remember(fd))
		return fd;
	NEXT(close)(fd);
	return -1;
}

static FILE *open_stream(const char *mode)
{
	int flags = 0, fd;
	FILE *stream;

	if (strchr(mode, 'e'))
		flags = O_CLOEXEC;
	fd = open_device(flags);
	if (fd < 0)
		return NULL;

	stream = fdopen(fd, mode);
	if (!stream)
		close(fd);
	return stream;
}

#define MODE_AFTER(flags)                                                \
	({                                                               \
		mode_t mode = 0;                                         \
		va_list args;                                            \
		va_start(args, flags);                                   \
		if ((flags)&O_CREAT || ((flags)&O_TMPFILE) == O_TMPFILE) \
			mode = va_arg(args, mode_t);                     \
		va_end(args);                                            \
		mode;                                                    \
	})

/* Each call has a twin for large files, and programs built with _FORTIFY_SOURCE have their own. */
#define WRAP_OPEN(open, openat, checked_open, checked_openat, fopen)         \
	EXPORT int open(const char *path, int flags, ...)                    \
	{                                                                    \
		if (is_device(path))                                         \
			return open_device(flags);                           \
		return NEXT(open)(path, flags, MODE_AFTER(flags));           \
	}                                                                    \
	EXPORT int openat(int folder, const char *path, int flags, ...)      \
	{                                                                    \
		if (is_device(path))                                         \
			return open_device(flags);                           \
		return NEXT(openat)(folder, path, flags, MODE_AFTER(flags)); \
	}                                                                    \
	EXPORT int checked_open(const char *path, int flags);                \
	EXPORT int checked_open(const char *path, int flags)                 \
	{                                                                    \
		if (is_device(path))                                         \
			return open_device(flags);                           \
		return NEXT(checked_open)(path, flags);                      \
	}                                                                    \
	EXPORT int checked_openat(int folder, const char *path, int flags);  \
	EXPORT int checked_openat(int folder, const char *path, int flags)   \
	{                                                                    \
		if (is_device(path))                                         \
			return open_device(flags);                           \
		return NEXT(checked_openat)(folder, path, flags);            \
	}                                                                    \
	EXPORT FILE *fopen(const char *path, const char *mode)               \
	{                                                                    \
		if (is_device(path))                                         \
			return open_stream(mode);                            \
		return NEXT(fopen)(path, mode);                              \
	}

#define AS_DEVICE(result, file)                                                                 \
	({                                                                                      \
		const int failed = result;                                                      \
		if (!failed && is_stand_in((file)->st_dev, (file)->st_ino, (file)->st_nlink)) { \
			(file)->st_mode = DEVICE_MODE;                                          \
			(file)->st_nlink = 1;                                                   \
			(file)->st_rdev = makedev(PPDEV_MAJOR, 0);                              \
		}                                                                               \
		failed;                                                                         \
	})

#define WRAP_STAT(stat, lstat, fstat, fstatat)                                         \
	EXPORT int stat(const char *path, struct stat *file)                           \
	{                                                                              \
		return AS_DEVICE(NEXT(stat)(resolve(path), file), file);               \
	}                                                                              \
	EXPORT int lstat(const char *path, struct stat *file)                          \
	{                                                                              \
		if (is_device(path))                                                   \
			return stat(path, file);                                       \
		return NEXT(lstat)(path, file);                                        \
	}                                                                              \
	EXPORT int fstat(int fd, struct stat *file)                                    \
	{                                                                              \
		return AS_DEVICE(NEXT(fstat)(fd, file), file);                         \
	}                                                                              \
	EXPORT int fstatat(int folder, const char *path, struct stat *file, int flags) \
	{                                                                              \
		if (is_device(path))                                                   \
			return stat(path, file);                                       \
		return AS_DEVICE(NEXT(fstatat)(folder, path, file, flags), file);      \
	}

WRAP_OPEN(open, openat, __open_2, __openat_2, fopen)
WRAP_OPEN(open64, openat64, __open64_2, __openat64_2, fopen64)
WRAP_STAT(stat, lstat, fstat, fstatat)
WRAP_STAT(stat64, lstat64, fstat64, fstatat64)

EXPORT int statx(int folder, const char *path, int flags, unsigned int mask, struct statx *file)
{
	if (is_device(path))
		flags &= ~AT_SYMLINK_NOFOLLOW;
	if (NEXT(statx)(folder, resolve(path), flags, mask, file))
		return -1;
	if (is_stand_in(makedev(file->stx_dev_major, file->stx_dev_minor), file->stx_ino,
			file->stx_nlink)) {
		file->stx_mode = DEVICE_MODE;
		file->stx_nlink = 1;
		file->stx_rdev_major = PPDEV_MAJOR;
		file->stx_rdev_minor = 0;
	}
	return 0;
}

EXPORT int access(const char *path, int mode)
{
	return NEXT(access)(resolve(path), mode);
}

EXPORT int faccessat(int folder, const char *path, int mode, int flags)
{
	return NEXT(faccessat)(folder, resolve(path), mode, flags);
}

EXPORT int close(int fd)
{
	forget(fd);
	return NEXT(close)(fd);
}

EXPORT int fclose(FILE *stream)
{
	forget(fileno(stream));
	return NEXT(fclose)(stream);
}

EXPORT int ioctl(int fd, unsigned long request, ...)
{
	struct opening *opening = NULL;
	va_list args;
	void *arg;
	int err;

	va_start(args, request);
	arg = va_arg(args, void *);
	va_end(args);

	if (_IOC_TYPE(request) == PP_IOCTL) {
		opening = opening_of(fd);
		if (!opening)
			opening = adopt(fd);
	}
	if (!opening)
		return NEXT(ioctl)(fd, request, arg);
	err = sim_ppdev_ioctl(opening->ppdev, share, fd, request, arg);
	if (!err)
		return 0;
	errno = -err;
	return -1;
}
