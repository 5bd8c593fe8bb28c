/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the PCdrv calls and the BIOS's device pcdrv: share. Functions return 0 or an error. */
#ifndef LIBCLIENT_DEBUG_PCDRV_H
#define LIBCLIENT_DEBUG_PCDRV_H

#include "libclient/handle.h"

#define FILES_MAX    64
#define LONGEST_NAME 255

/* No read for a name crosses a multiple of this, so none runs past the end of a memory. */
#define NAME_STEP 64
#define NAME_ROOM (LONGEST_NAME + NAME_STEP)

struct dirent;

/* Its folders are paths from the served one on, each empty or with a slash at its end. */
struct device {
	char current[NAME_ROOM];

	/* The search that firstfile() has begun. */
	char searched[NAME_ROOM], pattern[NAME_ROOM];
	struct dirent **entries;
	int count, next;
};

struct xplorer_files {
	int folder;
	bool writable;
	uint32_t program; /* that the open files belong to */
	int fds[FILES_MAX];
	struct device device;
};

struct call {
	struct xplorer *xp;
	struct xplorer_files *files;
	uint32_t a0, a1, a2, a3, t1;
	uint32_t result; /* for v1 */
	int cause;	 /* the errno of a refusal, or 0 */
};

enum direction {
	FROM_FILE,
	TO_FILE,
};

#define refuse(call, ...) xp_fail((call)->xp, XPLORER_ERR_FILE_REFUSED, __VA_ARGS__)

/* pcdrv.c. A new handle, and the number of bytes moved, go to the call's result. */
int pcdrv_fetch_name(struct call *call, uint32_t address, char name[NAME_ROOM]);
int pcdrv_refuse_name(struct call *call, const char *name, int cause);
int pcdrv_check_writable(struct call *call, const char *name);
int pcdrv_open(struct call *call, const char name[NAME_ROOM], int flags);
int pcdrv_find(struct call *call, uint32_t handle, int *fd);
int pcdrv_transfer(struct call *call, int fd, enum direction direction, uint32_t address,
		   uint32_t len);
int pcdrv_close(struct call *call, uint32_t handle);

/* pcdrv-device.c */
int pcdrv_serve_device(struct call *call);
void pcdrv_reset_device(struct device *device);

#endif
