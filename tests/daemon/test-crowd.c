// SPDX-License-Identifier: GPL-2.0-or-later
/* Many client processes at once, some of them killed at any moment. */
#include "tests/support/daemon.h"

#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define CLIENTS	   64
#define CALLS	   100000
#define RANGE	   KIB(12)
#define KILL_EVERY 250 /* calls */

static atomic_uint *calls;

struct client {
	struct xplorer *xp;
	uint32_t seed, base;
	uint8_t model[RANGE];
	bool frozen;
};

static void must(const struct client *client, int ret, const char *what)
{
	(*calls)++;
	if (ret >= 0)
		return;
	fprintf(stderr, "%s: %s\n", what, xplorer_error_message(client->xp));
	_exit(1);
}

static void pick_range(struct client *client, uint32_t *offset, uint32_t *len)
{
	const uint32_t most = next_random(&client->seed) % 200 ? 48 : RANGE;

	*len = 1 + next_random(&client->seed) % most;
	*offset = next_random(&client->seed) % (RANGE - *len + 1);
}

static void write_some(struct client *client, unsigned int flags)
{
	uint32_t offset, len;

	pick_range(client, &offset, &len);
	fill_random(client->model + offset, len, next_random(&client->seed));
	must(client,
	     xplorer_write(client->xp, client->base + offset, client->model + offset, len, flags),
	     "write");
}

static void read_some(struct client *client, unsigned int flags)
{
	uint32_t offset, len;
	uint8_t got[RANGE];

	pick_range(client, &offset, &len);
	must(client, xplorer_read(client->xp, client->base + offset, got, len, flags), "read");
	if (memcmp(got, client->model + offset, len) != 0) {
		fprintf(stderr, "a wrong byte in %u at %08Xh\n", len, client->base + offset);
		_exit(1);
	}
}

static void make_a_call(struct client *client)
{
	const uint32_t choice = next_random(&client->seed) % 100;
	struct xplorer *xp = client->xp;
	struct xplorer_info *info = NULL;

	if (choice < 40) {
		read_some(client, choice < 4 ? XPLORER_READ_RX : 0);
	} else if (choice < 80) {
		write_some(client, choice < 43 ? XPLORER_TRANSFER_VERIFY : 0);
	} else if (choice < 85) {
		must(client, xplorer_lock(xp), "lock");
		write_some(client, 0);
		read_some(client, 0);
		must(client, xplorer_unlock(xp), "unlock");
	} else if (choice < 95) {
		if (client->frozen)
			must(client, xplorer_resume(xp, 0), "resume");
		else
			must(client, xplorer_freeze(xp, 0), "freeze");
		client->frozen = !client->frozen;
	} else if (choice < 98) {
		must(client, xplorer_get_info(xp, &info), "info");
		xplorer_info_free(info);
	} else {
		const int watch = xplorer_watch_add(xp, client->base, 8, 10);

		must(client, watch, "watch");
		must(client, xplorer_watch_remove(xp, watch), "unwatch");
	}
}

/* A predecessor's last write may still be on its way, and lands before our second call. */
static _Noreturn void be_a_client(unsigned int number, uint32_t seed)
{
	struct client client = { xplorer_new(), seed, FREE_RAM + number * RANGE, .frozen = false };

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	must(&client, xplorer_connect(client.xp, daemon_socket(), 0), "connect");
	must(&client, xplorer_lock(client.xp), "lock");
	must(&client, xplorer_unlock(client.xp), "unlock");
	must(&client, xplorer_read(client.xp, client.base, client.model, RANGE, 0), "first read");
	while (*calls < CALLS)
		make_a_call(&client);
	_exit(0);
}

static pid_t spawn(unsigned int number, uint32_t seed)
{
	const pid_t pid = fork();

	expect(pid >= 0, "cannot fork");
	if (!pid)
		be_a_client(number, seed);
	return pid;
}

static void reap(pid_t pid)
{
	int status;

	assert_int_equal(waitpid(pid, &status, 0), pid);
	expect(!status || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL), "a client failed");
}

static void await_calls(unsigned int count)
{
	unsigned int last = *calls, idle = 0;

	while (*calls < count) {
		usleep(1000);
		idle++;
		if (*calls != last)
			idle = 0;
		last = *calls;
		expect(idle < HANG_TIMEOUT_MS, "all clients hang after %u calls", last);
	}
}

TEST(sixty_four_clients_get_their_own_bytes_and_leave_nothing_behind)
{
	unsigned int kills = 0, i;
	struct xplorer_info *info;
	pid_t pids[CLIENTS];
	struct xplorer *xp;
	uint32_t seed = 1;

	calls = mmap(NULL, sizeof(*calls), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		     0);
	start_daemon("--port", "sim:state=game", NULL);
	for (i = 0; i < CLIENTS; i++)
		pids[i] = spawn(i, next_random(&seed));

	for (; *calls < CALLS; kills++) {
		await_calls(MIN(*calls + KILL_EVERY, CALLS));
		i = next_random(&seed) % CLIENTS;
		kill(pids[i], SIGKILL);
		reap(pids[i]);
		pids[i] = spawn(i, next_random(&seed));
	}
	for (i = 0; i < CLIENTS; i++)
		reap(pids[i]);
	figure("%u calls by %d clients, %u of them killed and replaced", *calls, CLIENTS, kills);

	xp = connect_client(0);
	assert_ok(xp, xplorer_lock(xp));
	await_game(xp);
	assert_ok(xp, xplorer_get_info(xp, &info));
	assert_false(xplorer_info_is_frozen(info));
	xplorer_info_free(info);
	xplorer_free(xp);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(
			sixty_four_clients_get_their_own_bytes_and_leave_nothing_behind,
			end_daemon),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
