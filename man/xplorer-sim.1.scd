; SPDX-License-Identifier: GPL-2.0-or-later
xplorer-sim(1)

# NAME

xplorer-sim - run a program with a simulated cart behind /dev/parport0

# SYNOPSIS

*xplorer-sim* [_SPEC_] *--* _COMMAND_...

*xplorer-sim* *--help* | *--keys* | *--version*

# DESCRIPTION

_COMMAND_ and its descendants find a ppdev device at _/dev/parport0_, with a
simulated cart and console on its cable. This works through
*LD_PRELOAD*, and for that path only. A static program, another path and direct
port I/O still reach the real machine.

# SPEC

_key_=_value_,... It may be empty. The first value is the default. A key for a
part that the chosen cart or console lacks is refused.

*xplorer-sim --keys* lists and explains every key. The manual's _simulator.md_
says what is simulated.

# EXIT STATUS

That of _COMMAND_, or 128 plus the signal that ended it. It is 2 for bad usage or
a bad _SPEC_, 127 if _COMMAND_ is not found and 126 if it cannot be run. It is 1
if _COMMAND_ succeeded but a file could not be written.

# SEE ALSO

*xplorer*(1), *xplorerd*(8)
