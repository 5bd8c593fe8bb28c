# SPDX-License-Identifier: GPL-2.0-or-later
# What this folder's bats files share, beside what the command line's have.

load ../cli/common
load programs

# One of each firmware, from menu and game. A game's firmware goes on listening beside the monitor.
THREE=("fw=1.091,state=game" "fw=2.005,state=menu" "fw=4.52,state=game")

# on_each_firmware FUNCTION: with a daemon for it.
on_each_firmware() {
	local spec

	for spec in "${THREE[@]}"; do
		echo "on $spec"
		start_daemon "$spec"
		"$1"
		stop_daemon
	done
}

# has_subscribed PID: a terminal makes its descriptor for events only after that.
has_subscribed() {
	find "/proc/$1/fd" -lname '*eventpoll*' | grep -q .
}

# differs_from ADDR HEXBYTES: a console that does not answer has no other bytes.
differs_from() {
	local now
	now=$(json .data peek "$1" $((${#2} / 2))) && [ "$now" != "$2" ]
}

game_runs() {
	local frames=801f0030 before
	before=$(json .data peek $frames) && eventually differs_from $frames "$before"
}

# holds ELF NAME BYTES
holds() {
	has_bytes "$(address "$1" "$2")" "$3"
}

# debugger ELF ARGUMENTS: GDB, on `xplorer ARGUMENTS`, with its commands from standard input.
debugger() {
	{ echo "set architecture mips:3000" && echo "target remote | xplorer $2" && cat; } >commands
	timeout 120 gdb-multiarch -nx -batch -ex 'set remotetimeout 60' -x commands ${1:+"$1"} </dev/null \
		>gdb.log 2>&1 || ! cat gdb.log
}
