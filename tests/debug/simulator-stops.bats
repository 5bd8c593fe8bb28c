#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# A simulated console that stops is never just silent.
# shellcheck disable=SC2154 # bats sets stderr

load common

# stops_with PATTERN COMMAND...
stops_with() {
	refuses 1 "the simulated console has stopped: $1" timeout 60 "${@:2}"
	[[ $stderr == *"--port mame:"* ]]
}

@test "a terminal says which BIOS call or which hardware the simulator lacks" {
	compile mishaps
	stops_with 'BIOS function A\(39h\)' xplorer --sim run --tty mishaps.elf <<<h
	stops_with 'DMA, started on channel 2' xplorer --sim run --tty mishaps.elf <<<g
}

@test "so does each later command, and a debugger" {
	compile mishaps
	start_daemon ""
	echo h >input
	xplorer run --debug mishaps.elf
	start xplorer tty <input
	run ! debugger mishaps.elf gdb <<<continue
	grep 'has stopped: BIOS function' gdb.log
	stops_with 'BIOS function' xplorer info
	stops_with 'BIOS function' xplorer peek 80010000 4
}

@test "a stop that no command met is told when the simulator ends" {
	printf '\xa0\x00\x0a\x24\x08\x00\x40\x01\x39\x00\x09\x24' >init-heap.bin
	run -0 --separate-stderr xplorer --sim=screen=out.png run --at 80010000 init-heap.bin
	[[ $stderr == *"has stopped: BIOS function A(39h)"*"--port mame:"* ]]
}
