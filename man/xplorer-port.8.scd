; SPDX-License-Identifier: GPL-2.0-or-later
xplorer-port(8)

# NAME

xplorer-port - choose the parallel ports that have a cart

# SYNOPSIS

*xplorer-port* [_N_... | *gpio:*_CHIP_ | *none*]

# DESCRIPTION

A printer may hang on any port, so neither *xplorerd*(8) nor *xplorer*(4)
touches one that was not chosen. A USB printer adapter is no parallel port, and
cannot work.

Without arguments, the ports are listed with their addresses. With numbers,
those ports are chosen in place of any chosen before, and become carts 0, 1 and
so on. With *none*, no port is. The choice holds at once and after a reboot.
Clients are disconnected.

*gpio:*_CHIP_ chooses the pins of a board such as a Raspberry Pi, in place of all
other ports. Keys may follow, as in *gpio:gpiochip0,ack=6*. *The cart's 5 V destroy
such a board unless a level shifter stands between them.*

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

_/etc/systemd/system/xplorerd.service.d/xplorer-gpio.conf_
	Names the GPIO port to the service, and allows it that one chip.

_/etc/udev/rules.d/71-xplorer-gpio.rules_
	Makes the user xplorerd the owner of that chip.

# EXIT STATUS

0 for done, 1 for failed or no port to list, and 2 for bad usage.

# SEE ALSO

*xplorer*(1), *modprobe.d*(5)
