; SPDX-License-Identifier: GPL-2.0-or-later
xplorer-port(8)

# NAME

xplorer-port - choose the parallel ports that have a cart

# SYNOPSIS

*xplorer-port* [_N_... | *none*]

# DESCRIPTION

A printer may hang on any port, so neither *xplorerd*(8) nor *xplorer*(4)
touches one that was not chosen. A USB printer adapter is no parallel port, and
cannot work.

Without arguments, the ports are listed with their addresses. With numbers,
those ports are chosen in place of any chosen before, and become carts 0, 1 and
so on. With *none*, no port is. The choice holds at once and after a reboot.
Clients are disconnected.

# OPTIONS

*--apply*
	Put the file below into effect, after an edit.

*--help*, *--version*
	Print that, and exit.

# FILES

_/etc/modprobe.d/xplorer.conf_
	Has the choice as *options xplorer parport=*_N_[,_N_...]. The module, the
	daemon and the udev rules all go by this line, also where the module is
	not installed.

# EXIT STATUS

0 for done, 1 for failed or no port to list, and 2 for bad usage.

# SEE ALSO

*xplorer*(1), *modprobe.d*(5)
