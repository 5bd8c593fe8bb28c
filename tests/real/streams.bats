#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The helper's fast forms on MAME's CPU, under n00bROM, and what `auto` makes of real programs.

load mame
load ../cli/inputs

# start_logged [,KEY=VALUE...]: the daemon tells in "log" which forms it has chosen.
start_logged() {
	need openbios.bin n00brom.rom programs/psyq-nxflash.exe programs/psyq-ps1games.exe
	start xplorerd --verbose --socket socket \
		--port "mame:bios=$REAL/openbios.bin,rom=$REAL/n00brom.rom${1:-}" 2>log
	# shellcheck disable=SC2034 # stop_daemon reads it
	DAEMON=$PID
	eventually daemon_listens
}

# there_and_back FILE
there_and_back() {
	xplorer load 80100000 "$1"
	xplorer dump 80100000 "$(stat -c %s "$1")" - | cmp - "$1"
}

@test "a real program goes there keyed and comes back compressed, on fast and slow ports" {
	local access_ns

	for access_ns in 300 1000 2200; do
		start_logged ",access_ns=$access_ns"
		there_and_back "$REAL/programs/psyq-nxflash.exe"
		cat log
		grep -q "writes go as a keyed stream" log
		grep -q "reads are compressed" log
		stop_daemon
	done
}
