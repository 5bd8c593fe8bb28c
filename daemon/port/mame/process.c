// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding MAME, starting it with our script, and ending it. */
#include "daemon/port/mame/mame.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Debian's place for it is not on root's PATH. */
#define MORE_PATH "/usr/games"

/* The descriptors that cable.lua opens. */
#define SCRIPT_INPUT  3
#define SCRIPT_OUTPUT 4

/* Wall time. It answers each frame, so only a MAME that hangs is silent for so long. */
#define SILENCE_MS 60000

#define MAX_ARGS 48

static bool find_in(const char *path, char program[PATH_MAX])
{
	while (path && *path) {
		const size_t len = strcspn(path, ":");

		snprintf(program, PATH_MAX, "%.*s/mame", (int)len, path);
		if (*program == '/' && len && !access(program, X_OK))
			return true;
		path += len;
		path += strspn(path, ":");
	}
	return false;
}

int mame_find(char program[PATH_MAX], struct fault *fault)
{
	const char *named = getenv("XPLORER_MAME");

	if (named && *named) {
		if (realpath(named, program) && !access(program, X_OK))
			return 0;
	} else if (find_in(getenv("PATH"), program) || find_in(MORE_PATH, program)) {
		return 0;
	}
	return fail(fault, XPLORER_ERR_NO_PORT,
		    "Install it with `sudo apt install mame`, or name the program in XPLORER_MAME.",
		    "the mame: port needs MAME, and cannot find it");
}

/*
 * It runs in @folder, with its messages going to @log. A process group of its own keeps Ctrl-C from
 * it: it ends when its input closes, and so saves the memory cards. Returns 0 or minus an errno.
 */
static int spawn(const char *const *argv, const char *folder, int log, const int script[2],
		 pid_t *pid)
{
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	int first_closed = STDERR_FILENO + 1;
	sigset_t none;
	int number;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, log, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, log, STDERR_FILENO);
	if (script) {
		posix_spawn_file_actions_adddup2(&actions, script[0], SCRIPT_INPUT);
		posix_spawn_file_actions_adddup2(&actions, script[1], SCRIPT_OUTPUT);
		first_closed = SCRIPT_OUTPUT + 1;
	}
	posix_spawn_file_actions_addclosefrom_np(&actions, first_closed);
	posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_addchdir_np(&actions, folder);

	sigemptyset(&none);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

	number = posix_spawn(pid, argv[0], &actions, &attributes, (char *const *)argv, environ);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&actions);
	return -number;
}

static void reap(pid_t pid)
{
	TEMP_FAILURE_RETRY(waitpid(pid, NULL, 0));
}

/* The names and sizes of the ROMs differ from one version of MAME to the next. */
static int make_folder(const struct mame_config *config, FILE *log, char folder[PATH_MAX],
		       struct fault *fault)
{
	const char *const argv[] = { config->program, "-noreadconfig", "-listroms", MAME_MACHINE,
				     NULL };
	pid_t pid;
	int err = spawn(argv, "/", fileno(log), NULL, &pid);

	if (err)
		return fail(fault, XPLORER_ERR_NO_PORT, "", "cannot start %s: %s", config->program,
			    strerror(-err));
	reap(pid);

	rewind(log);
	return mame_make_folder(config, log, folder, fault);
}

static const char **append(const char **to, const char *const *words)
{
	while (*words)
		*to++ = *words++;
	*to = NULL;
	return to;
}

#define APPEND(to, ...) append(to, (const char *const[]){ __VA_ARGS__, NULL })

static void make_argv(const struct mame_config *config, const char *argv[MAX_ARGS])
{
	const char **end =
		APPEND(argv, config->program, MAME_MACHINE, "-noreadconfig", "-noplugins");

	/* The daemon sets the pace, and nothing of MAME's is kept. */
	end = APPEND(end, "-nothrottle", "-skip_gameinfo", "-sound", "none", "-rompath", ".");
	end = APPEND(end, "-cfg_directory", "/dev/null", "-nvram_directory", "/dev/null");
	end = APPEND(end, "-autoboot_script", "cart.lua", "-autoboot_delay", "0");

	/* A window would wait for a key after the warning of wrong ROMs, unless it is debugged. */
	if (config->window)
		end = APPEND(end, "-window", "-nomaximize", "-nomouse", "-debug", "-debugger",
			     "none");
	else
		end = APPEND(end, "-video", "none", "-videodriver", "dummy");

	if (*config->cards[0])
		end = APPEND(end, "-memcard1", config->cards[0]);
	if (*config->cards[1])
		APPEND(end, "-memcard2", config->cards[1]);
}

/* Its ends of the pipes lie above the numbers that they get in MAME, so no dup2() spoils one. */
static int make_pipe(int *ours, int *theirs, bool we_write)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC))
		return -errno;

	*ours = ends[we_write];
	*theirs = fcntl(ends[!we_write], F_DUPFD_CLOEXEC, SCRIPT_OUTPUT + 1);
	close(ends[!we_write]);
	if (*theirs >= 0)
		return 0;

	close(*ours);
	return -EMFILE;
}

static int start_with_pipes(const char *const *argv, const char *folder, int log,
			    struct mame_process *process)
{
	int theirs[2] = { -1, -1 }, to_script = -1;
	int err = make_pipe(&to_script, &theirs[0], true);

	if (err)
		return err;

	process->to_script = fdopen(to_script, "w");
	if (!process->to_script) {
		close(to_script);
		close(theirs[0]);
		return -ENOMEM;
	}

	err = make_pipe(&process->from_script, &theirs[1], false);
	if (err)
		goto close_input;

	err = spawn(argv, folder, log, theirs, &process->pid);
	close(theirs[1]);
	if (err)
		close(process->from_script);

close_input:
	close(theirs[0]);
	if (err)
		fclose(process->to_script);
	return err;
}

int mame_receive(struct mame_process *process, void *buf, size_t len)
{
	struct pollfd input = { process->from_script, POLLIN, 0 };
	uint8_t *at = buf;

	while (len) {
		ssize_t got;

		if (TEMP_FAILURE_RETRY(poll(&input, 1, SILENCE_MS)) != 1)
			return -EHOSTDOWN;
		got = TEMP_FAILURE_RETRY(read(input.fd, at, len));
		if (got <= 0)
			return -EPIPE;
		at += got;
		len -= got;
	}
	return 0;
}

/* The script greets with one byte, when MAME has read all its files. */
static int await_greeting(struct mame_process *process, FILE *log, struct fault *fault)
{
	char line[256], last[sizeof(line)] = "it gave no reason";
	uint8_t greeting;

	if (!mame_receive(process, &greeting, 1))
		return 0;
	mame_stop(process);

	rewind(log);
	while (fgets(line, sizeof(line), log))
		if (*line != '\n')
			snprintf(last, sizeof(last), "%.*s", (int)strcspn(line, "\n"), line);
	return fail(fault, XPLORER_ERR_NO_PORT,
		    "It has been tried with MAME 0.251. window=on needs a display.",
		    "MAME did not start: %s", last);
}

static int start_in(const char *folder, const struct mame_config *config,
		    struct mame_process *process, FILE *log, struct fault *fault)
{
	const char *argv[MAX_ARGS];
	int err;

	rewind(log);
	if (ftruncate(fileno(log), 0))
		return fail(fault, XPLORER_ERR_NO_PORT, "", "cannot empty MAME's log: %m");

	make_argv(config, argv);
	err = start_with_pipes(argv, folder, fileno(log), process);
	if (err)
		return fail(fault, XPLORER_ERR_NO_PORT, "", "cannot start %s: %s", config->program,
			    strerror(-err));
	return await_greeting(process, log, fault);
}

int mame_start(const struct mame_config *config, struct mame_process *process, struct fault *fault)
{
	FILE *log = tmpfile();
	char folder[PATH_MAX];
	int err;

	if (!log)
		return fail(fault, XPLORER_ERR_NO_PORT, "",
			    "cannot make a file for MAME's log: %m");

	err = make_folder(config, log, folder, fault);
	if (!err) {
		err = start_in(folder, config, process, log, fault);
		mame_remove_folder(folder);
	}
	fclose(log);
	return err;
}

/* The end of its input makes it exit, and its output then ends. One that hangs is killed. */
void mame_stop(struct mame_process *process)
{
	uint8_t ignored;
	int err;

	fclose(process->to_script);
	do
		err = mame_receive(process, &ignored, 1);
	while (!err);

	if (err != -EPIPE)
		kill(process->pid, SIGKILL);
	close(process->from_script);
	reap(process->pid);
}
