; SPDX-License-Identifier: GPL-2.0-or-later
xplorer(4)

# NAME

xplorer - parallel port link to a console's cheat cartridge

# SYNOPSIS

```
#include <linux/xplorer.h>
```

# DESCRIPTION

_/dev/xplorerN_ runs batches of pin-level cycles on parallel port _N_. It knows
no cart commands, and is meant for *xplorerd*(8). It has one opener. The port is
claimed from open to close, and left idle.

# MODULE PARAMETER

*parport*=_N_[,_N_...]
	The ports to bind; by default none. *xplorer-port*(8) sets it.

# IOCTLS

*XPLORER_IOC_INFO*
	Tells the ABI version, the cycle types, the port, and whether that has an
	interrupt.

*XPLORER_IOC_RUN*
	Runs cycles in order until one fails, and tells how far each came. It fails
	with *ETIMEDOUT* if the cart does not answer, and with *ENODEV* once the
	port has been removed.

The header describes every field, and the manual's _module.md_ every error.

# FILES

_/sys/class/misc/xplorerN/capture_
	How the module waits for /ACK to rise: *auto*, *irq* or *poll*.

_/sys/class/misc/xplorerN/counters/_
	Counts of batches, time-outs and interrupts, and of what found each edge.

# SECURE BOOT

With Secure Boot the kernel refuses the module, and the daemon works on ppdev,
until the key with which DKMS signs is enrolled:

```
sudo mokutil --import /var/lib/dkms/mok.pub
```

It asks for a new password. At the next boot, choose "Enroll MOK" and give that
password.

# SEE ALSO

*xplorerd*(8), *xplorer-port*(8), *dkms*(8), *mokutil*(1)
