// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * With qtest, each rising /ACK raises IRQ 7 in QEMU while bit 10h of the control register is set.
 * Start QEMU with -chardev parallel,id=p,path=/dev/parport0 -device isa-parallel,chardev=p -qtest
 * unix:SOCKET,server=on,wait=off -qtest-log /dev/null.
 */
#include "sim/host/qtest.h"

#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#define SET_IRQ_7(level) "set_irq_in /machine/i440fx/ioapic unnamed-gpio-in 7 " #level "\n"

bool sim_qtest_init(struct sim_qtest *qtest, const char *path)
{
	const int room = sizeof(qtest->address.sun_path);

	*qtest = (struct sim_qtest){ .address.sun_family = AF_UNIX, .fd = -1 };
	return snprintf(qtest->address.sun_path, room, "%s", path) < room;
}

void sim_qtest_close(struct sim_qtest *qtest)
{
	if (qtest->fd >= 0)
		close(qtest->fd);
	qtest->fd = -1;
}

static void try_to_connect(struct sim_qtest *qtest)
{
	qtest->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (qtest->fd >= 0 &&
	    connect(qtest->fd, (const struct sockaddr *)&qtest->address, sizeof(qtest->address)))
		sim_qtest_close(qtest);
}

void sim_qtest_poll(struct sim_qtest *qtest)
{
	char replies[4096];
	ssize_t size;

	if (qtest->fd < 0) {
		try_to_connect(qtest);
		return;
	}
	do {
		size = recv(qtest->fd, replies, sizeof(replies), 0);
	} while (size == sizeof(replies));
	if (!size || (size < 0 && errno != EAGAIN))
		sim_qtest_close(qtest);
}

bool sim_qtest_interrupt(struct sim_qtest *qtest)
{
	static const char pulse[] = SET_IRQ_7(1) SET_IRQ_7(0);

	if (qtest->fd < 0)
		try_to_connect(qtest);
	return qtest->fd >= 0 && send(qtest->fd, pulse, sizeof(pulse) - 1, MSG_NOSIGNAL) > 0;
}
