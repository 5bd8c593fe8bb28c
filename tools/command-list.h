/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Every command, in the order of the help. COMMAND(x) stands for command_x of cmd-x.c. */

COMMAND(info)
COMMAND(doctor)
COMMAND(run)
COMMAND(peek)
COMMAND(poke)
COMMAND(watch)
COMMAND(dump)
COMMAND(load)
COMMAND(call)
COMMAND(freeze)
COMMAND(resume)
COMMAND(reboot)
COMMAND(wire)
COMMAND(bench)
COMMAND(help)
COMMAND(version)
