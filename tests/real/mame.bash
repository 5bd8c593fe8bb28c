# SPDX-License-Identifier: GPL-2.0-or-later
# What the tests on MAME share.

load common
load ../debug/programs

# start_mame BIOS FIRMWARE [,KEY=VALUE...]
start_mame() {
	start xplorerd --socket socket --port "mame:bios=$REAL/$1,rom=$REAL/$2${3:-}"
	# shellcheck disable=SC2034 # stop_daemon reads it
	DAEMON=$PID
	eventually daemon_listens
}

start_n00brom() {
	need openbios.bin n00brom.rom
	start_mame openbios.bin n00brom.rom "${1:-}"
}

# debugger [FILE]: GDB on the program that runs, with its commands from standard input.
# shellcheck disable=SC2120 # the bats files pass one
debugger() {
	{ echo "target remote | xplorer gdb" && cat; } >commands
	timeout 120 gdb-multiarch -nx -batch -ex 'set architecture mips:3000' \
		-ex 'set remotetimeout 60' -x commands "$@" </dev/null >gdb.log 2>&1 || ! cat gdb.log
}

# runs_on PROGRAM: after a second it has neither crashed nor ended, and the monitor answers.
runs_on() {
	local status=0

	xplorer run --debug "$1" >/dev/null || return
	debugger <<<detach || return
	timeout 1 xplorer tty </dev/null >tty.log 2>&1 || status=$?
	if ((status != 124)); then
		cat tty.log
		return 1
	fi
	[ "$(json .firmware info)" = monitor ]
}
