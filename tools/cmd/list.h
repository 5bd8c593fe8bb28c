/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Every command, in the order of the help. COMMAND(x) stands for command_x, and JOB() heads the
 * commands that follow it.
 */

JOB("get started")
COMMAND(info)
COMMAND(doctor)
COMMAND(sim)
COMMAND(help)
COMMAND(version)

JOB("run and debug a program")
COMMAND(run)
COMMAND(tty)
COMMAND(gdb)
COMMAND(trace)
COMMAND(profile)
COMMAND(regs)
COMMAND(disasm)

JOB("keep saves, use cheats and change the firmware")
COMMAND(memcard)
COMMAND(cheat)
COMMAND(search)
COMMAND(flash)

JOB("look into the console and control it")
COMMAND(peek)
COMMAND(poke)
COMMAND(watch)
COMMAND(dump)
COMMAND(load)
COMMAND(call)
COMMAND(freeze)
COMMAND(resume)
COMMAND(reboot)
COMMAND(screenshot)
COMMAND(vram)

JOB("study the link")
COMMAND(bench)
COMMAND(wire)
