# SPDX-License-Identifier: GPL-2.0-or-later
# The terminal, GDB and the recorders over a Datel cart's link.
# shellcheck disable=SC2016,SC2154 # the dollars are GDB's, and bats sets output

load common

LIVES=800a4c52 HIT=800a4c00

@test "a terminal talks to a program on each Datel board, from a boot and from a game" {
	local spec
	compile shout
	for spec in cart=datel cart=par3,adapter=commslink,state=game cart=datel,fw=1.99,state=game; do
		run -65 --separate-stderr xplorer --sim=$spec run --tty shout.elf <<<"hello.A"
		[[ $output == *HELLO* ]]
	done
}

@test "GDB stops a program on a Datel cart, and the next run needs no reset" {
	compile sums
	start_daemon cart=datel,stats=stats
	for _ in 1 2; do
		xplorer run --debug sums.elf
		debugger sums.elf gdb <<-'EOF'
			break main
			continue
			stepi
			print $sp != 0
			disconnect
		EOF
		grep -q 'Breakpoint 1, .*main' gdb.log
		grep -q '^$1 = 1' gdb.log
	done
	stop_daemon
	equal "$(jq .reboots stats)" 1
}

@test "trace and profile join a game on a Datel cart, and a cheat works after them" {
	start_daemon cart=datel,state=game,lives=3
	start xplorer --json trace $LIVES 2 --count 1 >traced
	eventually has_subscribed "$PID"
	xplorer poke $HIT 01
	finish "$PID"
	equal "$status" 0
	equal "$(jq -r '[.pc, .value] | join(" ")' traced)" '801f00dc 2'

	xplorer --json profile 1 >profiled
	grep -q 801f00 profiled

	xplorer cheat on "$LIVES 0009"
	eventually has_bytes $LIVES 0900
	game_runs
}

@test "a card and the screen are reached in a game on a Datel cart" {
	touch card
	start_daemon cart=datel,state=game,card1=card
	xplorer memcard format --yes 1
	xplorer memcard backup 1 copy.mcr
	cmp card copy.mcr
	xplorer screenshot shot.png
	[ -s shot.png ]
	game_runs
}
