// SPDX-License-Identifier: LGPL-2.1-or-later
/* Error codes in words. */
#include "libclient/handle.h"

#include <stdarg.h>
#include <stdio.h>

#include "formats/array.h"

struct description {
	const char *name;
	const char *text;
};

static const struct description descriptions[] = {
	[0] = { "ok", "success" },
	[-XPLORER_ERR_INVALID] = { "invalid", "invalid argument" },
	[-XPLORER_ERR_NO_MEMORY] = { "no-memory", "out of memory" },
	[-XPLORER_ERR_NO_DAEMON] = { "no-daemon", "the daemon is not running" },
	[-XPLORER_ERR_PERMISSION] = { "permission", "permission denied" },
	[-XPLORER_ERR_DISCONNECTED] = { "disconnected", "not connected to the daemon" },
	[-XPLORER_ERR_PROTOCOL] = { "protocol", "the daemon's answer makes no sense" },
	[-XPLORER_ERR_NO_PORT] = { "no-port", "the daemon cannot use the port" },
	[-XPLORER_ERR_NO_CONSOLE] = { "no-console", "no answer from the console" },
	[-XPLORER_ERR_TIMEOUT] = { "timeout", "the console stopped answering" },
	[-XPLORER_ERR_DAMAGED] = { "damaged", "the data was damaged on the cable" },
	[-XPLORER_ERR_NEEDS_RESET] = { "needs-reset", "the console must be reset" },
	[-XPLORER_ERR_UNSUPPORTED] = { "unsupported", "the cart cannot do that" },
	[-XPLORER_ERR_BUSY] = { "busy", "another client holds the cart" },
	[-XPLORER_ERR_LIMIT] = { "limit", "a limit was reached" },
	[-XPLORER_ERR_CANCELLED] = { "cancelled", "cancelled" },
	[-XPLORER_ERR_BAD_FILE] = { "bad-file", "the file cannot be used" },
	[-XPLORER_ERR_RANGE] = { "range", "the console has no memory there" },
	[-XPLORER_ERR_SYSTEM] = { "system", "the operating system refused" },
	[-XPLORER_ERR_NO_CARD] = { "no-card", "there is no memory card in the slot" },
	[-XPLORER_ERR_CARD_CHANGED] = { "card-changed", "the memory card was pulled or swapped" },
	[-XPLORER_ERR_CARD_FAILED] = { "card-failed", "the memory card refuses" },
	[-XPLORER_ERR_FLASH_DIFFERS] = { "flash-differs", "the flash holds other bytes" },
	[-XPLORER_ERR_FLASH_FAILED] = { "flash-failed", "the flash could not be written" },
	[-XPLORER_ERR_FLASH_UNFINISHED] = { "flash-unfinished", "the flash is half written" },
	[-XPLORER_ERR_BAD_CHEAT] = { "bad-cheat", "the cheat is mistyped, or of no known type" },
	[-XPLORER_ERR_CHEAT_AMBIGUOUS] = { "cheat-ambiguous",
					   "the cheat fits more than one family" },
	[-XPLORER_ERR_CHEAT_REFUSED] = { "cheat-refused",
					 "neither cart nor daemon can run the cheat" },
	[-XPLORER_ERR_NO_MONITOR] = { "no-monitor",
				      "no program runs that was started for debugging" },
	[-XPLORER_ERR_NOT_STOPPED] = { "not-stopped", "the program is running" },
	[-XPLORER_ERR_FILE_REFUSED] = { "file-refused", "the program's call for a file failed" },
};

static const struct description *describe(int error)
{
	static const struct description unknown = { "unknown", "unknown error" };
	const int count = ARRAY_SIZE(descriptions);

	if (error > 0 || error <= -count || !descriptions[-error].name)
		return &unknown;
	return &descriptions[-error];
}

const char *xplorer_strerror(int error)
{
	return describe(error)->text;
}

const char *xplorer_error_name(int error)
{
	return describe(error)->name;
}

const char *xplorer_error_message(const struct xplorer *xp)
{
	return xp->message;
}

const char *xplorer_error_hint(const struct xplorer *xp)
{
	return xp->hint;
}

int xp_fail(struct xplorer *xp, int error, const char *hint, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(xp->message, sizeof(xp->message), format, args);
	va_end(args);
	snprintf(xp->hint, sizeof(xp->hint), "%s", hint);
	return error;
}

int xp_fail_plainly(struct xplorer *xp, int error)
{
	return xp_fail(xp, error, "", "%s", xplorer_strerror(error));
}
