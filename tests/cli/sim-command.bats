#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# `xplorer sim`: a simulated console in the background.

load common

teardown() {
	xplorer sim stop 2>/dev/null || true
	[[ ! ${DAEMON:-} ]] || kill "$DAEMON"
}

@test "it answers once it is started, keeps its RAM, and leaves only its files" {
	equal "$(json .socket sim start state=game,stats=stats.json)" socket
	xplorer poke 80100000 5a
	has_bytes 80100000 5a
	xplorer sim stop
	jq -e '.accesses > 0' stats.json
	equal "$(echo socket*)" 'socket*'
}

@test "its reset button and its switch can be pressed" {
	xplorer sim start state=game
	xplorer sim switch
	eventually fails_as no-console info
	xplorer sim switch
	eventually state_is game
	xplorer sim reset
	eventually state_is menu
}

@test "one that is switched off can be stopped too" {
	xplorer sim start state=off
	xplorer sim stop
	[ ! -S socket ]
}

@test "a bad SPEC, a second start and a missing socket are refused with the reason" {
	refuses 2 "no key 'colour'" xplorer sim start colour=red
	refuses 1 "no daemon answers" xplorer sim stop
	refuses 2 "a socket of its own" env -u XPLORER_SOCKET xplorer sim start
	refuses 2 "a socket of its own" xplorer sim start --socket /run/xplorer/socket
	refuses 2 "do not go together" xplorer --sim sim start
	refuses 1 "cannot write absent/socket.log" xplorer sim start --socket absent/socket
	xplorer sim start
	refuses 1 "listens at socket already" xplorer sim start
	state_is menu
}

@test "a file that it could not write fails the stop" {
	mkdir gone
	xplorer sim start stats=gone/stats.json
	rm -r gone
	run -1 xplorer sim stop
	[[ $output == *gone/stats.json* ]]
}

@test "what it has logged before neither fails the stop nor hides why that failed" {
	xplorer sim start
	xplorer poke 80010000 "$(printf '00%.0s' {1..2000})"
	[ -s socket.log ]
	xplorer sim stop

	mkdir gone
	xplorer sim start stats=gone/stats.json
	xplorer poke 80010000 "$(printf '00%.0s' {1..2000})"
	rm -r gone
	refuses 1 gone/stats.json xplorer sim stop
}

@test "a daemon that serves anything else gets no signal" {
	start xplorerd --socket socket --port sim: --port absent/parport0
	DAEMON=$PID
	eventually daemon_listens
	refuses 1 "serves something other than one simulated console" xplorer sim stop
	refuses 1 "serves something other than one simulated console" xplorer sim reset
	state_is menu
}
