; SPDX-License-Identifier: GPL-2.0-or-later
xplorer(1)

# NAME

xplorer - talk to a retro console through its cheat cartridge

# SYNOPSIS

*xplorer* [_OPTION_]... _COMMAND_ [_ARGUMENT_]...

# DESCRIPTION

*xplorer* asks *xplorerd*(8) to work the cart. Its user must be in the group
*xplorer*, and the cart's port must have been chosen with *xplorer-port*(8).
With *--sim* it needs neither, nor any hardware.

Every command works on the PlayStation's Xplorer. On the other carts that
*xplorerd*(8) knows, *xplorer info* lists what can be done.

Options stand before or after the command. _ADDR_ is hex, or a symbol of the
running program or of *--symbols*, as _NAME_ or _NAME_+_OFFSET_. _LEN_ is decimal, 0x
hex, or has K or M. A _FILE_ of - is standard input or output. *xplorer-sim*(1)
describes _SPEC_.

@INCLUDE@

# ENVIRONMENT

*XPLORER_SOCKET*
	The daemon's socket, in place of _/run/xplorer/socket_.

# EXIT STATUS

0 for done, 1 for failed, and 2 for bad usage. *tty* and *run --tty* end with the
program's own status.

# SEE ALSO

*xplorer-sim*(1), *libxplorer*(3), *xplorer*(4), *xplorerd*(8), *xplorer-port*(8)

The manual's _commands.md_ has the JSON fields, the file formats and the limits.
