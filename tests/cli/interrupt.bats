#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Ctrl-C, SIGTERM, and a daemon that goes away.
# shellcheck disable=SC2317 # a function inside a test is called by its name

load common

# Until then, a signal would end the process before it has begun.
has_connected() {
	[ "/proc/$1/exe" -ef "$BUILD/xplorer" ] && [ -n "$(find "/proc/$1/fd" -lname 'socket:*' ! -name '[012]')" ]
}

is_frozen() {
	[ "$(json .frozen info)" = true ]
}

# RAM and its mirrors, the slowest way: long enough to be caught in the middle.
start_long_dump() {
	start xplorer --json dump 80000000 8M out/ram --cycle rx --verify >result
}

@test "Ctrl-C cancels a dump, leaves no file, and the game goes on" {
	start_daemon state=game
	mkdir out
	start_long_dump
	eventually is_frozen
	kill -INT "$PID"
	finish "$PID"
	equal "$status $(jq -r .error result)" "1 cancelled"
	equal "$(ls -A out)" ""
	equal "$(json '[.state, .frozen]' info)" '["game",false]'
}

@test "resume says when another client still holds the console" {
	start_daemon state=game
	mkdir out
	xplorer freeze
	start_long_dump
	holds_it() {
		[[ $(xplorer resume) == "still frozen: another client"* ]]
	}
	eventually holds_it
}

@test "SIGTERM ends the wait for a console, and the private daemon with it" {
	start xplorer --json --sim=state=off,stats=stats.json run --wait "$BUILD/demo.elf" >result
	eventually has_connected "$PID"
	kill -TERM "$PID"
	finish "$PID"
	equal "$status $(jq -r .error result)" "1 cancelled"
	[ -s stats.json ]
}

@test "Ctrl-C is how watch ends" {
	start xplorer --sim watch 80100000 >events
	eventually grep -q ^80100000 events
	kill -INT "$PID"
	finish "$PID"
	equal "$status" 0
}

@test "Ctrl-C ends the wait for standard input" {
	mkfifo fifo
	start xplorer --json run fifo >result
	exec {writer}>fifo
	kill -INT "$PID"
	finish "$PID"
	exec {writer}>&-
	equal "$status $(jq -r .error result)" "1 cancelled"
}

@test "a second signal ends the tool, even if the daemon never answers" {
	start xplorer --sim watch >events
	eventually grep -q state events
	tool=$PID
	daemon=$(<"/proc/$tool/task/$tool/children")
	STARTED+=("${daemon% }")
	kill -STOP "${daemon% }"
	is_gone() {
		! kill -TERM "$tool" 2>/dev/null
	}
	eventually is_gone
	finish "$tool"
	equal "$status" 143
}

@test "watch fails when the daemon goes away" {
	start_daemon ""
	start xplorer --json watch >events
	eventually grep -q state events
	stop_daemon
	finish "$PID"
	equal "$status $(jq -sr '.[-1].error' events)" "1 disconnected"
}

@test "the first Ctrl-C or SIGTERM ends each command that reads a card, a program or an image" {
	mkfifo fifo
	for signal in INT TERM; do
		for command in "memcard ls fifo" "memcard put out fifo" "memcard convert fifo out" \
			"memcard get fifo --all out" "run fifo" "flash decrypt fifo out" "flash verify fifo"; do
			read -ra words <<<"$command"
			start xplorer --json "${words[@]}" >result
			exec {writer}>fifo
			head -c 100K /dev/zero >&"$writer"
			kill "-$signal" "$PID"
			exec {writer}>&-
			finish "$PID"
			equal "$command: $status $(jq -r .error result)" "$command: 1 cancelled"
			[ ! -e out ]
		done
	done
}
