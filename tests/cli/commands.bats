#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Every command but run, on each firmware in the menu and in a game.
# shellcheck disable=SC2317 # a function inside a test is called by its name

load common

@test "info tells cart, firmware and state" {
	for spec in "${CONSOLES[@]}"; do
		equal "$(json '[.cart, .firmware, .state, .frozen, .port_kind] | join(" ")' \
			"--sim=$spec" info)" "xplorer ${spec:3:1}.x ${spec##*=} false sim"
		xplorer "--sim=$spec" info --after-reset | grep -qx "state: *${spec##*=}"
	done
	equal "$(json '.capabilities[:2]' --sim info)" '["read","write"]'
}

@test "doctor finds no fault with a working cart" {
	for spec in "${CONSOLES[@]}"; do
		equal "$(json '[.fault, (.checks | length > 2)]' "--sim=$spec" doctor)" '[null,true]'
	done
	run -0 xplorer --sim doctor
	equal "${lines[-1]}" "No fault found."
}

@test "peek shows what poke wrote, however the address is spelled" {
	check() {
		xplorer poke 80100000 0000000000
		run -0 --separate-stderr xplorer poke 80100001 '48 69:fF' --verify
		equal "$output" ""
		# shellcheck disable=SC2016 # the dollar sign marks hex
		for address in 80100000 0x80100000 '$80100000' 80100000h; do
			equal "$(xplorer peek "$address")" "80100000  00 48 69 ff  |.Hi.|"
		done
		equal "$(json . peek a0100001 3 --verify)" \
			'{"address":"a0100001","length":3,"data":"4869ff"}'
	}
	on_every_console check
}

@test "dump returns what load sent" {
	pattern 20001 >sent
	check() {
		equal "$(json . load 80100001 sent --verify)" \
			'{"address":"80100001","length":20001,"menu_gone":false,"file":"sent"}'
		for cycle in rx rxfast; do
			xplorer dump 80100001 20001 "$STATE.$cycle" --cycle "$cycle"
			cmp sent "$STATE.$cycle"
		done
	}
	on_every_console check
}

@test "rxfaster reads in the menu, and is refused in a game" {
	pattern 3000 >sent
	check() {
		xplorer load 80100000 - <sent
		if [ "$STATE" = menu ]; then
			xplorer dump 80100000 3000 - --cycle rxfaster | cmp - sent
		else
			fails_as unsupported peek 80100000 --cycle rxfaster
		fi
	}
	on_every_console check
}

@test "a megabyte survives a noisy cable" {
	start_daemon noise=0.00001,seed=1,idle=off
	pattern 1048576 >sent
	xplorer load 80080000 sent --verify
	xplorer dump 80080000 1M - --verify | cmp - sent
}

@test "a range where the console has no memory is refused" {
	fails_as range --sim peek fffffffe 4
	fails_as range --sim poke 90000000 00
}

@test "call runs the code that was just written" {
	check() {
		# lui t0,8010h; li t1,VALUE; jr ra; sb t1,100h(t0)
		for value in 5a a5; do
			xplorer poke 80100000 "1080083c ${value}000924 0800e003 000109a1"
			equal "$(json .address call 80100000)" 80100000
			eventually has_bytes 80100100 "$value"
		done
	}
	on_every_console check
}

@test "a freeze outlives its command, and one resume ends it" {
	check() {
		xplorer freeze
		equal "$(json .frozen freeze)" true
		equal "$(json .frozen info)" true
		xplorer poke 80100000 77
		has_bytes 80100000 77
		equal "$(json .frozen resume)" false
		equal "$(json .frozen info)" false
	}
	on_every_console check
}

@test "reboot ends in the menu" {
	check() {
		equal "$(json .rebooted reboot)" true
		eventually state_is menu
	}
	on_every_console check
}

@test "watch reports the state, the first value and a change" {
	check() {
		xplorer poke 80100000 0102
		: >events
		start xplorer --json watch 80100000 2 --interval 10 --count 2 >events
		eventually grep -q 0102 events
		eventually grep -q "$STATE" events
		xplorer poke 80100001 03
		finish "$PID"
		equal "$status" 0
		equal "$(jq -sc 'map(select(.event == "memory").data)' events)" '["0102","0103"]'
		equal "$(xplorer watch --count 1)" "state $STATE"
	}
	on_every_console check
}

@test "watch reports a breakpoint with its 32 words" {
	start_daemon state=game
	start xplorer --json watch --count 2 >events
	eventually grep -q game events
	# Any instruction in the 64 KB that hold the simulated game.
	xplorer wire command set-breakpoint "801f0000 ffff0000 e1800000"
	eventually grep -q breakpoint events
	equal "$(jq -sc '.[1] | [.event, (.data | length)]' events)" '["breakpoint",256]'
}

@test "wire sends raw cycles, and the next command works" {
	check() {
		[ "$STATE" = menu ] && reply=58 || reply=47
		equal "$(xplorer wire tx 5757 rx 1)" "rx $reply"
		equal "$(json '.steps | map(.name)' wire status select 0 data 00 1000)" \
			'["status","select","data"]'
		state_is "$STATE"
	}
	on_every_console check
}

@test "wire can spell out a whole read, and names the step that fails" {
	start_daemon ""
	xplorer poke 80100000 1234
	run -0 xplorer wire tx "5754 80100000 00000002" rxfast 2 checksum 46
	equal "$output" $'rxfast 12 34\nchecksum 00 46 4f 4b'

	run -1 --separate-stderr xplorer --json wire tx 5757 rx 1 rx 1
	equal "$(jq -c '[.steps[].data, .message[:10]]' <<<"$output")" '["5757","58","step 3, rx"]'
	state_is menu
}

@test "wire lists the firmware's commands, and runs no other" {
	check() {
		name=$(json '.commands[] | select(.opcode == "57").name' wire ls)
		xplorer wire ls | grep -q "^57 \* $name "
		[ "$STATE" = menu ] && reply=58 || reply=47
		equal "$(xplorer wire command "$name")" "$reply"
		run -1 xplorer wire command make-tea
		run -1 xplorer wire command "$name" 00
	}
	on_every_console check
}
