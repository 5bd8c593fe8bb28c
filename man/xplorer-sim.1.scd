; SPDX-License-Identifier: GPL-2.0-or-later
xplorer-sim(1)

# NAME

xplorer-sim - run a program with a simulated cart behind /dev/parport0

# SYNOPSIS

*xplorer-sim* [_SPEC_] *--* _COMMAND_...

*xplorer-sim* *--help* | *--version*

# DESCRIPTION

_COMMAND_ and its descendants find a ppdev device at _/dev/parport0_, with a
simulated cart and console on its cable. This works through
*LD_PRELOAD*, and for that path only. A static program, another path and direct
port I/O still reach the real machine.

# SPEC

_key_=_value_,... It may be empty. The first value is the default. A key for a
part that the chosen cart or console lacks is refused.

*cart*=xplorer|datel|par3|saturn|cd64|xplorer64
	The cart, and with it the console. _datel_, _par3_, _saturn_ and _cd64_
	are behind a PPA.

*fw*=4.52|2.005|1.091|caetla|n00brom|unirom|xflash
	An Xplorer's firmware. Datel's carts take 2.0 or 1.99, and the Saturn's
	2.02 or iapetus.

*adapter*=fivewire
	Wires /INIT to a PlayStation's reset. Without it there is no such wire.

*state*=menu|game|boot|off
	What the console is doing. Datel's carts default to _boot_.

*rom*=_FILE_
	The cartridge in a CD64, in .z64 order.

*card1*=_FILE_, *card2*=_FILE_
	A raw memory card of 128 KB. Each write goes to the file at once. An
	empty file becomes a formatted card.

*chip*=_NAME_[+_NAME_]
	The flash chip, or two of 256 KB; AT29C040A unless given.

*flash*=_FILE_
	The flash, of exactly the chips' size, kept like a card. An empty file
	becomes a stand-in firmware.

*ram*=*2*|*8*
	The PlayStation's RAM, in megabytes.

*lives*=_NUMBER_
	The game counts that many lives at 800A4C52h, and loses one whenever the
	byte at 800A4C00h is set.

*screen*=_FILE_
	A PNG of the display, written at exit.

*memory*=_FILE_
	The RAM that programs are loaded to, written at exit.

*stats*=_FILE_
	Counts and modelled time in JSON, written at exit.

*noise*=_CHANCE_, *seed*=_NUMBER_
	The chance that a byte of payload is damaged, and the seed of all that is
	random.

*noise_all*=_CHANCE_
	The chance that any byte is damaged: opcodes, addresses, lengths and
	checksums too.

*unplug_access*=_NUMBER_
	Pulls the cable after that many accesses to the port.

The manual's _simulator.md_ and _simulator-carts.md_ have the other keys, and
what is not simulated.

# EXIT STATUS

That of _COMMAND_, or 128 plus the signal that ended it. It is 2 for bad usage or
a bad _SPEC_, 127 if _COMMAND_ is not found and 126 if it cannot be run. It is 1
if _COMMAND_ succeeded but a file could not be written.

# SEE ALSO

*xplorer*(1), *xplorerd*(8)
