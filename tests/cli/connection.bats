#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Finding the daemon, the private daemon of --sim, and what is said when there is no way through.
# shellcheck disable=SC2154 # bats sets stderr

load common

@test "no daemon has its own message" {
	refuses 1 "socket" xplorer info
	fails_as no-daemon peek 80010000
}

@test "no permission has its own message" {
	start_daemon ""
	cp "$BUILD/xplorer" .
	chmod 755 . xplorer
	chmod 0 socket
	refuses 1 "[Pp]ermission|may not" unprivileged ./xplorer info
	run -1 --separate-stderr unprivileged ./xplorer --json info
	equal "$(jq -r .error <<<"$output")" permission
}

@test "no console has its own message" {
	refuses 1 "console" xplorer --sim=state=off info
	for command in info "peek 80010000" "poke 80010000 00" "call 80010000" freeze reboot; do
		# shellcheck disable=SC2086 # a command and its arguments
		fails_as no-console --sim=state=off $command
	done
}

@test "global options work before and after the command, and --socket wins" {
	start_daemon state=menu state=game
	export XPLORER_SOCKET=nowhere
	equal "$(json .state --socket socket info)" menu
	equal "$(xplorer info --cart 1 --socket=socket --json | jq -r .state)" game
	equal "$(POSIXLY_CORRECT=1 json .state info --method stock --socket socket)" menu
	fails_as no-port --socket socket --cart 2 info
}

@test "a bad SPEC is bad usage, told once" {
	for command in info doctor; do
		run -2 --separate-stderr xplorer --sim=fw=9 "$command"
		equal "$output" ""
		equal "$(grep -c '^xplorer' <<<"$stderr")" 1
	done
	run -2 --separate-stderr xplorer --json --sim=fw=9 info
	equal "$(jq -r .error <<<"$output")" invalid
}

@test "the simulator's files are there when the command ends, or it fails" {
	xplorer --sim=stats=stats.json,screen=screen.png info
	jq -e '.accesses > 0' stats.json
	[ -s screen.png ]

	run ! --separate-stderr xplorer --sim=screen=missing/screen.png info
	[[ $stderr == *missing/screen.png* ]]
}

@test "--sim finds the daemon in ../sbin or on the PATH, or says where it looked" {
	mkdir bin sbin
	cp "$BUILD/xplorer" bin
	refuses 1 "cannot start xplorerd" env PATH=/nowhere bin/xplorer --sim info
	bin/xplorer --sim info
	ln -s "$BUILD/xplorerd" sbin
	env PATH=/nowhere bin/xplorer --sim info
}

@test "doctor takes a missing daemon as its first finding" {
	run -1 xplorer doctor
	[[ $output == *"$(uname -r)"*"fault  daemon"*"First fault: "*"Cure: "?* ]]
	run -1 xplorer --json doctor
	equal "$(jq -c '[.checks[].name, .fault.name]' <<<"$output")" '["daemon","daemon"]'
}

@test "doctor names a fault and its cure when the console is off" {
	run -1 xplorer --json --sim=state=off doctor
	jq -e '.fault == .checks[-1] and .fault.name != "daemon" and .fault.hint != ""' <<<"$output"
}

@test "the daemon works on ppdev, with the simulator behind it" {
	start xplorer-sim "" -- xplorerd --socket socket --port parport0
	export DAEMON=$PID
	eventually daemon_listens
	xplorer poke 80100000 c0ffee
	equal "$(json .data peek 80100000 3)" c0ffee
	equal "$(json .port_kind info)" ppdev
	stop_daemon
}
