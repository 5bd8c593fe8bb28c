#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# What a released daemon left for its successor. Each file of journals/ is named by its owner and
# version, and was written by that release's own daemon on the simulator. Add samples; edit none.

load ../cli/common

SAMPLES=$BATS_TEST_DIRNAME/journals

# A simulated port has no journal, so the daemon gets ppdev with the simulator behind it.
# on_console SPEC FUNCTION: the console lasts while FUNCTION starts and stops daemons.
on_console() {
	SAMPLES=$SAMPLES timeout 120 xplorer-sim "$1" -- bash -euxc \
		"$(declare -f start finish eventually daemon_listens stop_daemon teardown equal json \
			has_bytes fails_with serve upgrade digits has_counted "$2")
		STARTED=(); trap teardown EXIT; $2" 3>&-
}

# serve [PORT OPTIONS]
serve() {
	start xplorerd --socket socket --port "/dev/parport0${1:-}" 2>>log
	# shellcheck disable=SC2034 # stop_daemon reads it
	DAEMON=$PID
	eventually daemon_listens
}

# upgrade SAMPLE [FILE]: puts the sample where the next daemon looks.
upgrade() {
	zcat "$SAMPLES/$1.gz" >"${2:-socket.journal0}"
}

# fails_with PATTERN ARGUMENT...
fails_with() {
	if xplorer "${@:2}" 2>error; then
		return 1
	fi
	grep "$1" error
}

# What the work area held when the samples' daemon borrowed it.
digits() {
	printf '%04d' {0..2015}
}

has_counted() {
	local count
	count=$(json .data peek 80100010 2) && [ "$count" != 0000 ]
}

nothing_is_set_aside() {
	[ -z "$(find . -name '*.unreadable-*')" ]
}

cut_off_burn() {
	upgrade xplorer-1-burn-cut-off
	serve
	fails_with 'burn command was cut off' info
	equal "$(json .state info --after-reset)" menu
	stop_daemon
}

@test "the warning after a burn command that was cut off stays" {
	on_console state=menu cut_off_burn
	nothing_is_set_aside
}

cut_off_write() {
	upgrade saturn-1-write-cut-off
	serve ,cart=saturn,adapter=ppa
	fails_with 'reset the console: a write or a call was cut off' peek 06010000
	xplorer info --after-reset
	xplorer peek 06010000
	stop_daemon
}

@test "the warning after a Saturn's write that was cut off stays" {
	on_console cart=saturn,adapter=ppa cut_off_write
	nothing_is_set_aside
}

work_area() {
	# The first 3828 bytes are borrowed, and begin with the mark.
	{
		printf 'xplorer\x9c%3820s' ''
		digits | tail -c +3829
	} >borrowed
	serve
	xplorer --method stock load 8000c000 borrowed
	stop_daemon

	upgrade xplorer-1-work-area
	serve
	xplorer peek 80100000
	stop_daemon

	# A daemon without a journal shows what the console really has.
	rm -f socket.journal0
	serve
	xplorer --method stock dump 8000c000 8064 returned
	digits | cmp - returned
	stop_daemon
}

@test "a borrowed work area goes back to the game" {
	on_console state=game work_area
	nothing_is_set_aside
}

cheats() {
	local row

	# The mark, and the rows that the samples' daemon gave the cart.
	serve
	xplorer poke 8000c150 ad73bde70000
	for row in 8000c1540000 801000001234 701000020001 801000045678; do
		xplorer wire tx "5741$row" rx 1
	done
	stop_daemon

	upgrade xplorer-1-idle
	upgrade cheats-1 socket.journal0.cheats
	serve
	equal "$(json '[.cheats[] | .id, .name, .family, .rows[]] | join(",")' cheat active)" \
		"1,Lives,any,80100000 1234,4,Guarded,gameshark,D0100002 0001,80100004 5678,5,Counter,gameshark,10100010 0001"
	xplorer poke 80100000 000001000000
	eventually has_bytes 80100000 341201007856
	eventually has_counted

	xplorer cheat off --all
	has_bytes 8000c150 "$(printf covers | od -An -tx1 | tr -d ' ')"
	xplorer poke 80100000 000001000000
	has_bytes 80100000 000001000000
	stop_daemon
}

@test "cheats stay on, and going off gives back what their mark covered" {
	on_console state=game cheats
	nothing_is_set_aside
}

unreadable() {
	upgrade xplorer-1-burn-cut-off later
	printf '\377' | dd of=later conv=notrunc status=none
	cp later socket.journal0
	upgrade cheats-1 cheats
	LC_ALL=C sed -i 's/10100010 0001/not any code!/' cheats
	cp cheats socket.journal0.cheats
	serve
	stop_daemon

	serve
	json '.checks[] | select(.name == "journal") | .message' doctor >findings
	stop_daemon
}

@test "what cannot be read is set aside, and the log and doctor name it" {
	on_console state=menu unreadable
	cmp later socket.journal0.unreadable-*
	cmp cheats socket.journal0.cheats.unreadable-*
	for name in socket.journal0*.unreadable-*; do
		grep -F "kept as $name" log
		grep -F "$name could not be read" findings
	done
}
