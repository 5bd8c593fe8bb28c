// SPDX-License-Identifier: GPL-2.0-or-later
/* What the daemon itself costs: a call's round trip, and memory under many clients. */
#include "tests/support/daemon.h"

#include <pthread.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define ROUNDS	15
#define TRIPS	2000
#define CLIENTS 64

static int compare(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

static double median(double *values)
{
	qsort(values, ROUNDS, sizeof(*values), compare);
	return values[ROUNDS / 2];
}

/* Returns our end of a socket whose other end is a process that echoes. */
static int start_echo(pid_t *pid)
{
	char bytes[16];
	int pair[2];

	expect(!socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair), "no socket");
	*pid = fork();
	close(pair[*pid ? 1 : 0]);
	if (*pid)
		return pair[0];

	while (read(pair[1], bytes, sizeof(bytes)) > 0 && write(pair[1], bytes, sizeof(bytes)) > 0)
		;
	_exit(0);
}

/* The two take turns, so that they meet the same machine. */
static void measure_round_trip(void)
{
	double bare[ROUNDS], call[ROUNDS];
	char bytes[16] = { 0 };
	struct xplorer *xp;
	int echo, round, trip;
	uint64_t start;
	pid_t pid;

	echo = start_echo(&pid);
	start_daemon("--port", "sim:state=game", NULL);
	xp = connect_client(0);
	assert_ok(xp, xplorer_freeze(xp, 0));

	for (round = 0; round < ROUNDS; round++) {
		start = monotonic_ns();
		for (trip = 0; trip < TRIPS; trip++)
			expect(write(echo, bytes, 16) == 16 && read(echo, bytes, 16) == 16,
			       "no echo");
		bare[round] = (monotonic_ns() - start) / 1000.0 / TRIPS;

		start = monotonic_ns();
		for (trip = 0; trip < TRIPS; trip++)
			assert_ok(xp, xplorer_read(xp, FREE_RAM, bytes, 4, 0));
		call[round] = (monotonic_ns() - start) / 1000.0 / TRIPS;
	}

	printf("Round trip in wall time, median of %d rounds of %d (target: 3 times the bare one)\n",
	       ROUNDS, TRIPS);
	printf("  bare Unix socket %.1f us; a 4-byte peek, its simulation included, %.1f us: %.2f times\n",
	       median(bare), median(call), median(call) / median(bare));

	xplorer_free(xp);
	end_daemon(NULL);
	close(echo);
	waitpid(pid, NULL, 0);
}

static double peak_megabytes(void)
{
	char path[64], line[128];
	double peak = 0;
	FILE *status;

	snprintf(path, sizeof(path), "/proc/%d/status", daemon_pid());
	status = fopen(path, "r");
	expect(status, "no %s", path);
	while (fgets(line, sizeof(line), status))
		if (!strncmp(line, "VmHWM:", 6))
			peak = strtod(line + 6, NULL) / 1024;
	fclose(status);
	return peak;
}

static unsigned int transfers;

static void *be_a_client(void *number)
{
	const uint32_t address = FREE_RAM + *(unsigned int *)number % 16 * KIB(64);
	struct xplorer *xp = connect_client(0);
	uint8_t bytes[KIB(64)];
	unsigned int i;

	fill_random(bytes, sizeof(bytes), address);
	for (i = 0; i < transfers; i++) {
		assert_ok(xp, xplorer_write(xp, address, bytes, sizeof(bytes), 0));
		assert_ok(xp, xplorer_read(xp, address, bytes, sizeof(bytes), 0));
	}
	xplorer_free(xp);
	return NULL;
}

static void measure_memory(unsigned int count)
{
	unsigned int numbers[CLIENTS], i;
	pthread_t threads[CLIENTS];

	transfers = count;
	start_daemon("--port", "sim:state=game", NULL);
	for (i = 0; i < CLIENTS; i++) {
		numbers[i] = i;
		pthread_create(&threads[i], NULL, be_a_client, &numbers[i]);
	}
	for (i = 0; i < CLIENTS; i++)
		pthread_join(threads[i], NULL);

	printf("  %3u MB of traffic: %.1f MB\n", CLIENTS * count * 2 / 16, peak_megabytes());
	end_daemon(NULL);
}

int main(void)
{
	measure_round_trip();

	printf("\nThe daemon's peak resident memory with %d clients, the simulator's share included\n"
	       "(target: 16 MB without that share)\n",
	       CLIENTS);
	measure_memory(1);
	measure_memory(10);
	return 0;
}
