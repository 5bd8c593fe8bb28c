; SPDX-License-Identifier: GPL-2.0-or-later
xplorerd(8)

# NAME

xplorerd - let many programs share cheat cartridges on parallel ports

# SYNOPSIS

*xplorerd* [*--socket* _PATH_] [*--port* _PORT_ [*--trace* _FILE_]]...

# DESCRIPTION

*xplorerd* owns the carts, and serves *xplorer*(1) and other users of
*libxplorer*(3) over a Unix socket. Whoever can open the socket can do anything
to the console. A port may be missing at the start, and may go and come back.

It stays in the foreground. On SIGTERM, SIGINT or, except under *nohup*(1),
SIGHUP it lets the present cart command finish, lets a frozen game go on, and
exits.

# OPTIONS

*--socket* _PATH_
	Listen there. The default is *$XPLORER_SOCKET*, or _/run/xplorer/socket_. A
	socket that systemd passes comes before all three.

*--port* _PORT_
	Serve one more cart: _/dev/xplorerN_ through the module, _/dev/parportN_
	through ppdev, *parport*_N_ by the first of those that exists,
	*commslink:*_ADDRESS_ for a Comms Link card at 0x300, 0x310, 0x320 or 0x330,
	*usb:* or *usb:*_SERIAL_ for a Raspberry Pi Pico as a USB bridge,
	*gpio:*_CHIP_ for the pins of a board such as a Raspberry Pi,
	*sim:*_SPEC_ as in *xplorer-sim*(1), or *mame:bios=*_FILE_*,rom=*_FILE_ for that
	BIOS and cart firmware in MAME. The default is the words of
	*$XPLORERD_PORTS*, or the ports chosen with *xplorer-port*(8) and a bridge, or else
	_/dev/xplorer0_. A port that is named twice is refused.

	For anything but an Xplorer on a plain cable, add *,cart=*_NAME_ (*datel*,
	*par3*, *saturn*, *cd64*, *xplorer64*) and *,adapter=*_NAME_ (*ppa*,
	*fivewire*). Nothing is probed.

*--trace* _FILE_
	Write the pins of the port before it to a VCD file.

*--lock-time* _SECONDS_
	A client's lock expires after this much silence. The default is 30.

*--client-fd* _N_
	Serve only the connected socket _N_, and exit when it closes. A service
	manager is ignored.

*--journal-dir* _DIR_
	Keep there the record from which the next daemon recovers a half-sent
	command. By default it stands beside the socket.

*--serves* *parport*_N_
	Only exit with 0 if that port is chosen, and with 1 if not. udev asks this.

*--verbose*
	Log retries and refusals too.

*--help*, *--version*
	Print that, and exit.

# UNDER SYSTEMD

_xplorerd.socket_ listens for the group *xplorer*. The first client starts
_xplorerd.service_, and so does udev when a chosen port appears. The daemon runs
as the user *xplorerd*, with no capabilities and no network.

It is started again if it dies, or if its event loop or the worker of one cart
stands still for 30 seconds.

*systemctl status xplorerd* tells how each port stood when it was last opened.
In *sudo journalctl -u xplorerd*, an entry about a port has its device in the
field *XPLORER_PORT*.

To name a cart or an adapter, run *sudo systemctl edit xplorerd*, add these
lines, and run *sudo systemctl restart xplorerd*:

```
[Service]
Environment="XPLORERD_PORTS=parport0,cart=cd64,adapter=ppa"
```

A Comms Link is reached through _/dev/port_, which opens all of the PC's I/O
ports. The service has no such right unless lines like these grant it:

```
DeviceAllow=/dev/port rw
PrivateUsers=no
CapabilityBoundingSet=CAP_SYS_RAWIO CAP_DAC_OVERRIDE
AmbientCapabilities=CAP_SYS_RAWIO CAP_DAC_OVERRIDE
```

# FILES

_/run/xplorer/socket_
	The socket.

_/run/xplorerd/journalN_
	The service's record for port _N_. The cheats that are on are in
	_journalN.cheats_.

# EXIT STATUS

0 after a stop, 1 for a failure, and 2 for bad usage.

# SIGNALS

For simulated carts, SIGUSR1 presses the console's reset button, and SIGUSR2
flips the cart's switch.

# SEE ALSO

*xplorer*(1), *xplorer*(4), *xplorer-port*(8)
