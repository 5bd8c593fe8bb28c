# SPDX-License-Identifier: GPL-2.0-or-later
# trace, profile, regs and GDB, on a game that was started without the monitor.
# shellcheck disable=SC2016,SC2154 # the dollars are GDB's, and bats sets stderr

load common

LIVES=800a4c52 HIT=800a4c00

firmware_is() {
	[ "$(json .firmware info)" = "$1" ]
}

has_no_monitor() {
	local firmware
	firmware=$(json .firmware info) && [ "$firmware" != monitor ]
}

# Without the monitor's RAM, the game's variables, and where the kernel saves an interrupted thread.
dump_the_rest() {
	local range
	xplorer dump 80000000 2M "$1" >/dev/null
	for range in c160-df80 ee00-10000 a4c00-a4c60 1f0030-1f0034 e1f4-e2b4 7800-8800; do
		dd if=/dev/zero of="$1" bs=4 seek=$((16#${range%-*} / 4)) conv=notrunc status=none \
			count=$(((16#${range#*-} - 16#${range%-*}) / 4))
	done
}

# traced ARGUMENT...: in the background, and returns once it is at work.
traced() {
	start xplorer "$@" >traced
	eventually has_subscribed "$PID"
}

@test "trace names the store that takes a life, its cheat disables that, and RAM is as before" {
	start_daemon state=game,lives=3
	dump_the_rest before
	traced --json trace $LIVES 2 --count 1
	xplorer poke $HIT 01
	finish "$PID"
	equal "$status" 0
	equal "$(jq -r '[.pc, .instruction, .address, .value] | join(" ")' traced)" \
		'801f00dc sh $t1, 0x4c52($t2) 800a4c52 2'
	has_no_monitor
	game_runs
	dump_the_rest after
	cmp before after

	xplorer cheat on "$(jq -r .cheat traced)"
	eventually has_bytes 801f00de 0024
	xplorer poke $HIT 01
	eventually has_bytes $HIT 00
	has_bytes $LIVES 0200
}

@test "a trace, a profile or a GDB that is killed leaves the game running, and RAM as before" {
	local command
	start_daemon fw=1.091,state=game,lives=3
	dump_the_rest before
	mkfifo keys
	exec {keys}<>keys
	for command in 'trace 800a4c44 2' 'profile 100' gdb; do
		# shellcheck disable=SC2086 # the words are the arguments
		traced $command <&"$keys"
		eventually firmware_is monitor
		kill -KILL "$PID"
		finish "$PID"
		eventually has_no_monitor
		game_runs
	done
	dump_the_rest after
	cmp before after
}

@test "Ctrl-C ends a trace with its table, and the cart's cheats outlast it" {
	start_daemon state=game,lives=3
	xplorer cheat on '800A4C56 0007'
	xplorer cheat on '800A4C54 0009'
	traced trace 800a4c44
	eventually grep -q 'sh $t1, 0x4c44($t2) .* writes' traced
	refuses 1 'at work already' xplorer profile
	refuses 1 'stay on while the monitor' xplorer cheat off 2
	kill -INT "$PID"
	finish "$PID"
	equal "$status" 0
	grep -Eq '^ +[0-9]+  801f0044  sh .* 801F0046 2400' traced
	xplorer cheat off 2
	xplorer poke 800a4c54 00000000
	game_runs
	has_bytes 800a4c54 00000700
	xplorer cheat off --all
}

@test "GDB halts a game, watches it, and leaves it running" {
	start_daemon fw=2.005,state=game,lives=3
	debugger '' gdb <<-END
		watch *(short *)0x$LIVES
		set *(char *)0x$HIT = 1
		continue
	END
	in_order gdb.log '^Old value = 3' '^New value = 2'
	eventually has_no_monitor
	game_runs
}

@test "regs and profile find the game in its loop, and the profile opens in speedscope" {
	start_daemon state=game
	equal "$(json '.pc[:6], .registers.sp' regs | xargs)" '801f00 801fff00'
	equal "$(json '.samples, .functions[0].name, .functions[0].share > 0.9' profile 1 --output p.json |
		xargs)" '689 801f0008 true'
	equal "$(jq -c '.profiles[0] | [.type, .samples[0], (.weights | add * 100 | round)]' p.json)" \
		'["sampled",[0],100]'
	equal "$(jq -r '.shared.frames[0].name' p.json)" 801f0008
	has_no_monitor
}

@test "a trace misses no kind of access, and changes the result of none" {
	local cell option
	compile accesses
	cell=$(address accesses.elf cell)
	start_daemon ''
	for option in '' --reads; do
		xplorer run --debug accesses.elf
		debugger accesses.elf gdb <<<detach
		traced --json trace $option cell+2 2
		xplorer poke go 01
		finish "$PID"
		jq -r '"\(.pc) \(.value)"' traced | sort | uniq -c | awk '{ print $2, $1 }' |
			cut -c1-8 | uniq -c | awk '{ print $2, $1 }' >"values$option"
		equal "$(jq -s 'group_by(.pc) | map(length) | unique' -c traced)" '[100]'
		equal "$(jq -r .address traced | cut -c1-7 | sort -u)" "${cell:0:7}"
		run xplorer --json tty </dev/null
		equal "$(jq .status <<<"$output")" -1200
	done
	diff values <(for name in round byte part taken passed; do
		echo "$(address accesses.elf $name) $([ $name = part ] && echo 100 || echo 1)"
	done)
	diff values--reads <(echo "$(address accesses.elf signed) 1")
}

@test "free threads make room for the monitor, and come back as they were" {
	compile lines -DCOUNT=1
	start_daemon state=game,lives=3
	xplorer poke 80000114 001e0000
	dump_the_rest before
	xplorer dump 8000e2b4 7488 threads
	traced trace 800a4c44
	eventually firmware_is monitor
	has_bytes 80000114 000c0000
	kill -KILL "$PID"
	finish "$PID"
	eventually has_bytes 80000114 001e0000
	game_runs
	dump_the_rest after
	cmp before after
	xplorer dump 8000e2b4 7488 - | cmp - threads

	xplorer poke 8000f0f4 00400000
	refuses 1 'no room for the monitor: .* A000F1B4h' xplorer trace $LIVES
	game_runs
	run -0 xplorer run --tty lines.elf </dev/null
	has_bytes 80000114 00030000
}

@test "under Caetla a game is traced and debugged, and Caetla answers again afterwards" {
	start_daemon fw=caetla,state=game,lives=3
	dump_the_rest before
	equal "$(json .pc trace 800a4c44 --count 1)" 801f0044
	firmware_is Caetla
	debugger '' gdb <<-END
		watch *(short *)0x$LIVES
		set *(char *)0x$HIT = 1
		continue
	END
	in_order gdb.log '^Old value = 3' '^New value = 2'
	eventually firmware_is Caetla
	game_runs
	dump_the_rest after
	cmp before after
}

@test "what cannot be traced is refused" {
	start_daemon state=game
	refuses 1 'would cover the kernel' xplorer trace 80000080 4
	refuses 1 'aligned block 80000000h to 801FFFFFh' xplorer trace 800ffffe 4
	refuses 1 'is a port' xplorer trace 1f801070 4
	refuses 1 'BFC00000h is in ROM' xplorer trace --reads bfc00000
	refuses 2 'takes a number' xplorer trace $LIVES --count 0
	refuses 1 'no program runs under the monitor' xplorer --sim trace $LIVES
	[[ $stderr == *'Start a game'* ]]
	has_no_monitor
}

@test "regs says so if the console is frozen" {
	start_daemon state=game
	xplorer freeze
	refuses 1 'the console is frozen' xplorer regs
	xplorer resume
	eventually has_no_monitor
	game_runs
}

@test "a trace whose daemon goes still ends with its table" {
	local pid
	start_daemon state=game,lives=3
	traced trace 800a4c44
	pid=$PID
	eventually grep -q writes traced
	stop_daemon
	finish "$pid"
	equal "$status" 1
	grep -q "cheat on '801F0046 2400'" traced
}

@test "GDB's user is told of a reset, also while the game is halted" {
	start_daemon state=game
	mkfifo keys
	exec {keys}<>keys
	start xplorer gdb <&"$keys" >replies 2>errors
	printf '$?#3f' >&"$keys"
	eventually grep -q '\$[ST]' replies
	xplorer reboot
	finish "$PID"
	grep -q 'the console was reset' errors
}

@test "signals flip the simulator's switch and press its reset button, which ends a trace" {
	start_daemon state=game
	kill -USR2 "$DAEMON"
	eventually fails_as no-console info
	kill -USR2 "$DAEMON"
	eventually xplorer info
	traced trace $LIVES
	kill -USR1 "$DAEMON"
	finish "$PID"
	equal "$status" 0
	eventually state_is menu
}
