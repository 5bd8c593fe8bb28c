# SPDX-License-Identifier: GPL-2.0-or-later
# Addresses above 2 MB are mirrors on a retail console and RAM on one with 8 MB, whichever command
# is the first to ask.

load common

# runs_on MEGABYTES: mirrors.elf waits under the monitor, and no command has named a high address.
runs_on() {
	compile mirrors -O2
	start_daemon "ram=$1"
	xplorer run --stay mirrors.elf
}

# traced ARGUMENT...: the hits of the program's one round go to "hits".
traced() {
	start xplorer --json trace "$@" >hits
	eventually has_subscribed "$PID"
	xplorer poke go 01
	finish "$PID"
	stop_daemon
}

values() {
	jq .value hits | xargs
}

# watched: GDB's watchpoint on the cell stops the program once.
watched() {
	debugger mirrors.elf gdb <<-'END'
		watch cell
		set var go = 1
		continue
	END
	stop_daemon
}

@test "a trace sees a store through a mirror, and on 8 MB none to other RAM" {
	runs_on 2
	traced cell
	equal "$(values)" '1 2'
	runs_on 8
	traced cell
	equal "$(values)" 2
}

@test "on 8 MB the kernel has no mirror that a trace would cover" {
	runs_on 2
	refuses 1 'would cover the kernel' xplorer trace 80200000 2M
	stop_daemon
	runs_on 8
	traced 80200000 2M
	equal "$(values)" 1
}

@test "the BIOS is no mirror of the scratchpad" {
	runs_on 2
	traced --reads 1f800100 4
	equal "$(jq -r .address hits)" 1f800100
}

@test "GDB's watchpoint sees a store through a mirror" {
	runs_on 2
	watched
	in_order gdb.log '^Old value = 0' '^New value = 1'
	runs_on 8
	watched
	in_order gdb.log '^Old value = 0' '^New value = 2'
}

@test "on 8 MB the cheats' mark has no mirror that a cheat would cover" {
	start_daemon state=game,ram=2
	refuses 1 'to detect a reset' xplorer cheat on --once '8020C150 1234'
	stop_daemon
	start_daemon state=game,ram=8
	xplorer cheat on --once '8020C150 1234'
	has_bytes 8020c150 3412
}
