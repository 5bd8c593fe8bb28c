// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A plain client: adds one to a byte of the console's memory.
 *
 *     cc counter.c -lxplorer -o counter && ./counter 80100000
 */
#include <stdio.h>
#include <stdlib.h>

#include <xplorer.h>

/*
 * The lock keeps other clients from coming between the read and the write, and the freeze does the
 * same for the game. After a failure, both end with the handle.
 */
static int increment(struct xplorer *xp, uint32_t address, uint8_t *value)
{
	int err;

	err = xplorer_lock(xp);
	if (!err)
		err = xplorer_freeze(xp, 0);
	if (!err)
		err = xplorer_read(xp, address, value, 1, 0);
	if (err)
		return err;

	++*value;

	err = xplorer_write(xp, address, value, 1, XPLORER_TRANSFER_VERIFY);
	if (!err)
		err = xplorer_resume(xp, 0);
	if (err)
		return err;

	return xplorer_unlock(xp);
}

int main(int argc, char **argv)
{
	struct xplorer *xp;
	uint8_t value;
	int err;

	if (argc != 2) {
		fputs("usage: counter HEXADDRESS\n", stderr);
		return 2;
	}

	xp = xplorer_new();
	if (!xp)
		return EXIT_FAILURE;

	err = xplorer_connect(xp, NULL, 0);
	if (!err)
		err = increment(xp, strtoul(argv[1], NULL, 16), &value);
	if (err)
		fprintf(stderr, "counter: %s\n  %s\n", xplorer_error_message(xp),
			xplorer_error_hint(xp));
	else
		printf("%u\n", value);
	xplorer_free(xp);

	if (err)
		return EXIT_FAILURE;
	return EXIT_SUCCESS;
}
