/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opening a file by a name that a program on the console gave, inside one folder. */
#ifndef LIBCLIENT_DEBUG_PCDRV_FOLDER_H
#define LIBCLIENT_DEBUG_PCDRV_FOLDER_H

struct stat;

/*
 * Returns a descriptor of a regular file below @folder, or a negative errno: -EXDEV for a name or a
 * link that leads out of it. @name may be spelt as for DOS, and is changed.
 */
int folder_open(int folder, char *name, int flags);

/* The same for the folder in which @name would be. *@last points at the rest of @name. */
int folder_open_parent(int folder, char *name, const char **last);

/* The same for any kind of file, which is not opened. Returns 0 for success. */
int folder_stat(int folder, char *name, struct stat *status);

#endif
