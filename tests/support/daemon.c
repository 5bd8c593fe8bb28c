// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/daemon.h"

#include <ftw.h>
#include <libgen.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

static char folder[64];
static struct sockaddr_un address = { .sun_family = AF_UNIX };
static pid_t pid;

static const char *make_folder(void)
{
	if (!*folder) {
		snprintf(folder, sizeof(folder), "/tmp/xplorer-test.XXXXXX");
		expect(mkdtemp(folder), "cannot make %s", folder);
	}
	return folder;
}

const char *daemon_file(const char *name)
{
	static char path[100];

	snprintf(path, sizeof(path), "%s/%s", make_folder(), name);
	return path;
}

static int try_to_connect(void)
{
	const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd < 0 || !connect(fd, (struct sockaddr *)&address, sizeof(address)))
		return fd;
	close(fd);
	return -1;
}

void start_daemon(const char *option, ...)
{
	char self[PATH_MAX] = "", program[PATH_MAX];
	const char *argv[32] = { program, "--socket", address.sun_path };
	int argc = 3, fd, waited = 0;
	va_list args;

	expect(readlink("/proc/self/exe", self, sizeof(self) - 1) > 0, "no /proc");
	snprintf(program, sizeof(program), "%s/../../xplorerd", dirname(self));

	va_start(args, option);
	for (; option; option = va_arg(args, const char *))
		argv[argc++] = option;
	va_end(args);
	snprintf(address.sun_path, sizeof(address.sun_path), "%s/socket", make_folder());

	pid = fork();
	if (!pid) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		execv(program, (char **)argv);
		_exit(127);
	}

	while ((fd = try_to_connect()) < 0) {
		expect(!waitpid(pid, NULL, WNOHANG) && ++waited < HANG_TIMEOUT_MS, "no %s",
		       program);
		usleep(1000);
	}
	close(fd);
}

pid_t daemon_pid(void)
{
	return pid;
}

const char *daemon_socket(void)
{
	return address.sun_path;
}

void stop_daemon(void)
{
	int status;

	kill(pid, SIGTERM);
	waitpid(pid, &status, 0);
	pid = 0;
	expect(!status, "the daemon ended with wait status %Xh", status);
}

static int remove_entry(const char *path, const struct stat *file __attribute__((unused)),
			int type __attribute__((unused)), struct FTW *walk __attribute__((unused)))
{
	return remove(path);
}

int end_daemon(void **state __attribute__((unused)))
{
	if (pid)
		stop_daemon();
	if (*folder)
		nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
	*folder = 0;
	return 0;
}

struct xplorer *connect_client(unsigned int cart)
{
	struct xplorer *xp = xplorer_new();

	expect(xp, "out of memory");
	assert_ok(xp, xplorer_connect(xp, address.sun_path, cart));
	return xp;
}

static void await_input(int fd)
{
	struct pollfd input = { .fd = fd, .events = POLLIN };

	expect(poll(&input, 1, HANG_TIMEOUT_MS) == 1, "nothing came");
}

int await_event(struct xplorer *xp, struct xplorer_event **event)
{
	int ret;

	do {
		await_input(xplorer_get_event_fd(xp));
		ret = xplorer_event_next(xp, event);
	} while (!ret);
	return ret;
}

/* A frozen console never moves, and one that runs serves a read a frame. */
bool game_runs(struct xplorer *xp)
{
	uint32_t first, last;
	int reads;

	assert_ok(xp, xplorer_read(xp, FRAME_COUNTER, &first, sizeof(first), 0));
	for (reads = 0; reads < 2; reads++)
		assert_ok(xp, xplorer_read(xp, FRAME_COUNTER, &last, sizeof(last), 0));
	return first != last;
}

void await_game(struct xplorer *xp)
{
	int waited = 0;

	while (!game_runs(xp)) {
		expect(++waited < HANG_TIMEOUT_MS / 10, "the game stays frozen");
		usleep(10000);
	}
}

int connect_raw(void)
{
	const int fd = try_to_connect();

	expect(fd >= 0, "cannot connect");
	return fd;
}

int connect_greeted(void)
{
	struct message m = { MESSAGE_HELLO, .word = { [HELLO_MAGIC] = MESSAGE_MAGIC,
						      [HELLO_OLDEST_VERSION] = 1,
						      [HELLO_NEWEST_VERSION] = 1 } };
	const int fd = connect_raw();

	send_raw(fd, &m);
	expect(receive_raw(fd, &m) && m.type == MESSAGE_REPLY, "no welcome");
	return fd;
}

void send_raw(int fd, const struct message *m)
{
	uint8_t head[MESSAGE_MAX_HEAD];

	send(fd, head, message_encode_head(m, head), MSG_NOSIGNAL);
	if (m->len)
		send(fd, m->bytes, m->len, MSG_NOSIGNAL);
}

bool receive_raw(int fd, struct message *m)
{
	static uint8_t raw[MESSAGE_MAX_HEAD + MESSAGE_MAX_BYTES];
	ssize_t rest;

	await_input(fd);
	if (recv(fd, raw, MESSAGE_HEADER_SIZE, MSG_WAITALL) != MESSAGE_HEADER_SIZE)
		return false;

	rest = (ssize_t)message_size(raw) - MESSAGE_HEADER_SIZE;
	expect(rest >= 0, "a malformed message");
	expect(!rest || recv(fd, raw + MESSAGE_HEADER_SIZE, rest, MSG_WAITALL) == rest, "cut off");
	message_decode(raw, m);
	return true;
}
