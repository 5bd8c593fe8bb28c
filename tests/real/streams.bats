#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The helper's fast forms on MAME's CPU, over the cables of rig/bad-cable.c. MAME counts cycles in
# its own way, so calibration may choose other forms than on the simulator.

load mame
load ../cli/inputs

RIGS=$BUILD/tests/real/xplorerd

# start_logged DAEMON PORT-UP-TO-ITS-FILES: the daemon tells in "log" which forms it has chosen.
start_logged() {
	need openbios.bin n00brom.rom programs/psyq-nxflash.exe
	start "$1" --verbose --socket socket \
		--port "$2,bios=$REAL/openbios.bin,rom=$REAL/n00brom.rom" 2>log
	# shellcheck disable=SC2034 # stop_daemon reads it
	DAEMON=$PID
	eventually daemon_listens
}

# A real program goes there and back, and is compressed on the way back.
there_and_back() {
	local program=$REAL/programs/psyq-nxflash.exe

	xplorer load 80100000 "$program"
	xplorer dump 80100000 "$(stat -Lc %s "$program")" - | cmp - "$program"
	cat log
	grep -q "reads are compressed" log
}

@test "a real program goes there and back on fast and slow ports, with little and much skew" {
	local cable

	for cable in 300,100 1000,250 2200,340; do
		start_logged "$RIGS" "bad-cable:$cable,0,0"
		there_and_back
		stop_daemon
	done
}

@test "stalls, skew and noise together cost retries, and no byte" {
	local cable

	for cable in 500,100 1300,200; do
		start_logged "$RIGS" "bad-cable:$cable,50,30"
		there_and_back
		grep -q "writes go as a keyed stream" log
		grep -q "trying again" log
		stop_daemon
	done
}

# checked_read ACCESS_NS: under the monitor, which has the stock firmware's commands.
checked_read() {
	compile sums -O0
	start_logged xplorerd "mame:access_ns=$1"
	xplorer run --debug sums.elf
	pattern 20480 >sent

	xplorer --method stock dump 8000c000 4K before
	xplorer load 80100000 sent
	xplorer dump 80100000 20K - | cmp - sent
	xplorer --method stock dump 8000c000 4K - | cmp - before
	cat log
	grep -q "the checker confirms the reads" log
	run -1 grep "hash differs\|trying again" log
}

@test "under the monitor the receiver and the checker work, and the borrowed RAM comes back" {
	checked_read 100
	sed -n '/the receiver takes the writes/,$p' log >later
	[ -s later ]
	run -1 grep "sum differs\|writes go as" later
}

@test "on a slow port the sender brings those bytes" {
	checked_read 3000
	grep -q "the sender reads in bursts" log
}
