// SPDX-License-Identifier: GPL-2.0-or-later
/* xplorer-sim: runs a program with the simulator behind /dev/parport0. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/host/ticker.h"

#define PRELOAD "xplorer-sim-preload.so"

enum exit_status {
	EXIT_USAGE = 2,
	EXIT_CANNOT_RUN = 126,
	EXIT_NOT_FOUND = 127,
	EXIT_SIGNALLED = 128,
};

static const char usage[] = "Usage: xplorer-sim [SPEC] -- COMMAND...\n"
			    "       xplorer-sim --help | --keys | --version\n"
			    "Runs COMMAND with a simulated cart and console behind /dev/parport0.\n"
			    "\n"
			    "SPEC is key=value,... The main keys, with the default first:\n"
			    "  cart=xplorer|datel|par3|saturn|cd64|xplorer64\n"
			    "  fw=" SIM_XPLORER_VERSIONS "\n"
			    "  state=menu|game|boot|off\n"
			    "  card1=FILE  card2=FILE     chip=NAME[+NAME]  flash=FILE\n"
			    "  screen=FILE.png            stats=FILE.json\n"
			    "  noise=CHANCE               seed=NUMBER\n"
			    "--keys lists and explains all of them.\n";

static volatile sig_atomic_t signal_to_pass;

static void note_signal(int number, siginfo_t *info, void *context)
{
	(void)context;

	/* What the terminal sends has reached the whole process group already. */
	if (number != SIGCHLD && info->si_code != SI_KERNEL)
		signal_to_pass = number;
}

static void catch_signals(void)
{
	static const int numbers[] = { SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM };
	const struct sigaction action = { .sa_sigaction = note_signal, .sa_flags = SA_SIGINFO };
	struct sigaction old;

	for (size_t i = 0; i < SIM_COUNT(numbers); i++) {
		sigaction(numbers[i], NULL, &old);
		if (old.sa_handler != SIG_IGN || numbers[i] == SIGCHLD)
			sigaction(numbers[i], &action, NULL);
	}
}

/* Adds @value to the end of a list in the environment. */
static void extend_variable(const char *name, const char *value)
{
	const char *const old = getenv(name);
	char *list;
	int length;

	if (old)
		length = asprintf(&list, "%s:%s", old, value);
	else
		length = asprintf(&list, "%s", value);
	if (length < 0 || setenv(name, list, true))
		err(EXIT_FAILURE, "cannot set %s", name);
	free(list);
}

/* Names one of our descriptors by a path that any descendant can open. */
static void publish(int fd, char *path, size_t size)
{
	snprintf(path, size, "/proc/%d/fd/%d", getpid(), fd);
}

static int open_preload(void)
{
	static const char *const places[] = { PRELOAD, "../lib/xplorer/" PRELOAD };
	char self[PATH_MAX];
	int folder, fd = -1;

	if (!realpath("/proc/self/exe", self))
		err(EXIT_FAILURE, "cannot find where xplorer-sim is installed");
	folder = open(dirname(self), O_PATH | O_CLOEXEC);
	for (size_t i = 0; folder >= 0 && fd < 0 && i < SIM_COUNT(places); i++)
		fd = openat(folder, places[i], O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		errx(EXIT_FAILURE, "no " PRELOAD " beside this program or in ../lib/xplorer");
	close(folder);
	return fd;
}

static void arrange_preload(void)
{
	char path[64], real[PATH_MAX];

	/* LD_PRELOAD cannot hold a path with a space or a colon. */
	publish(open_preload(), path, sizeof(path));
	if (realpath(path, real) && !strpbrk(real, " :"))
		extend_variable("LD_PRELOAD", real);
	else
		extend_variable("LD_PRELOAD", path);

	/* A program built with AddressSanitizer would refuse to start behind a preload. */
	extend_variable("ASAN_OPTIONS", "verify_asan_link_order=0");
}

/* A file of a fixed size that leaves nothing behind, however we end. */
static int create_file(const char *variable, size_t size)
{
	const int fd = memfd_create(variable, MFD_CLOEXEC | MFD_ALLOW_SEALING);
	char path[64];

	publish(fd, path, sizeof(path));
	if (fd < 0 || ftruncate(fd, size) || fcntl(fd, F_ADD_SEALS, F_SEAL_GROW | F_SEAL_SHRINK) ||
	    setenv(variable, path, true))
		err(EXIT_FAILURE, "cannot create shared memory");
	return fd;
}

static void start_simulator(struct sim_ticker *ticker, const char *spec)
{
	struct sim_share *const share = sim_share_map(create_file(SIM_ENV_SHARE, sizeof(*share)));
	char why[SIM_WHY_SIZE];

	if (!share)
		err(EXIT_FAILURE, "cannot map shared memory");
	errno = -sim_share_init(share);
	if (errno)
		err(EXIT_FAILURE, "cannot create a lock in shared memory");
	if (sim_init(&share->sim, spec, why, sizeof(why)) ||
	    sim_ticker_init(ticker, share, why, sizeof(why)))
		errx(EXIT_USAGE, "%s\n  `xplorer-sim --keys` explains each key.", why);
	if (share->sim.adapter.kind == SIM_COMMS_LINK)
		errx(EXIT_USAGE, "a Comms Link is an ISA card, not behind /dev/parport0;\n"
				 "  take adapter=ppa, or give this SPEC to `xplorer --sim`");
	if (share->sim.store.spec.never_idles)
		errx(EXIT_USAGE,
		     "with idle=off the console would stand still while a program sleeps;\n"
		     "  leave it out, or give this SPEC to `xplorer --sim`");
	create_file(SIM_ENV_DEVICE, 0);
}

static int run(struct sim_ticker *ticker, char *const *command)
{
	pid_t child, ended;
	int status;

	catch_signals();
	errno = posix_spawnp(&child, command[0], NULL, NULL, command, environ);
	if (errno == ENOENT)
		err(EXIT_NOT_FOUND, "%s", command[0]);
	if (errno)
		err(EXIT_CANNOT_RUN, "%s", command[0]);

	/* The default slack would double the shortest sleeps. */
	prctl(PR_SET_TIMERSLACK, (unsigned long)SIM_US);
	while (!(ended = waitpid(child, &status, WNOHANG))) {
		const int number = __atomic_exchange_n(&signal_to_pass, 0, __ATOMIC_RELAXED);

		if (number)
			kill(child, number);
		sim_ticker_tick(ticker);
	}
	if (ended < 0)
		err(EXIT_FAILURE, "cannot wait for %s", command[0]);
	if (WIFSIGNALED(status))
		return EXIT_SIGNALLED + WTERMSIG(status);
	return WEXITSTATUS(status);
}

int main(int argc, char **argv)
{
	int dashes = 2;
	struct sim_ticker ticker;
	char why[PATH_MAX];
	int status;

	if (argc > 1 && !strcmp(argv[1], "--"))
		dashes = 1;

	if (argc == 2 && (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h"))) {
		fputs(usage, stdout);
		return EXIT_SUCCESS;
	}
	if (argc == 2 && !strcmp(argv[1], "--keys")) {
		sim_spec_print_keys(stdout);
		return EXIT_SUCCESS;
	}
	if (argc == 2 && !strcmp(argv[1], "--version")) {
		puts("xplorer-sim " XPLORER_VERSION);
		return EXIT_SUCCESS;
	}
	if (argc < dashes + 2 || strcmp(argv[dashes], "--") != 0) {
		fputs(usage, stderr);
		return EXIT_USAGE;
	}
	if (dashes == 2)
		start_simulator(&ticker, argv[1]);
	else
		start_simulator(&ticker, "");
	arrange_preload();
	status = run(&ticker, argv + dashes + 1);
	if (!sim_ticker_finish(&ticker, why, sizeof(why)))
		return status;
	warnx("%s", why);
	if (status)
		return status;
	return EXIT_FAILURE;
}
