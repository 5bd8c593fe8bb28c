/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Raises the parallel port's interrupt in a QEMU guest, through QEMU's qtest socket. */
#ifndef SIM_HOST_QTEST_H
#define SIM_HOST_QTEST_H

#include <stdbool.h>
#include <sys/un.h>

struct sim_qtest {
	struct sockaddr_un address;
	int fd;
};

/* Returns false if @path is too long for a socket. */
bool sim_qtest_init(struct sim_qtest *qtest, const char *path);

/* Connects once QEMU listens, and discards its replies. */
void sim_qtest_poll(struct sim_qtest *qtest);

/* Returns false if QEMU is not there to take it. */
bool sim_qtest_interrupt(struct sim_qtest *qtest);

void sim_qtest_close(struct sim_qtest *qtest);

#endif
