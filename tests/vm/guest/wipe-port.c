// SPDX-License-Identifier: GPL-2.0-or-later
/* wipe-port COMMAND...: wipes the port's registers. The command has to bring the pins back. */
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/vm/guest/device.h"

int main(int argc, char **argv)
{
	const unsigned int before = read_pins();
	pid_t command;
	int status;

	CHECK(argc > 1);
	wipe_port();
	CHECK(read_pins() != before);

	CHECK(!posix_spawnp(&command, argv[1], NULL, NULL, argv + 1, environ));
	CHECK(waitpid(command, &status, 0) == command && status == 0);
	CHECK(read_pins() == before);
	return 0;
}
