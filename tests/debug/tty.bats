# SPDX-License-Identifier: GPL-2.0-or-later
# Output, input, exit, crashes and --watch.
# shellcheck disable=SC2154,SC2030,SC2031 # bats sets status, output, stderr and stderr_lines

load common

# stands_still ELF NAME
stands_still() {
	local before
	before=$(xplorer --json peek "$(address "$@")" 4 | jq -r .data)
	sleep 0.3
	[[ $before != 00000000 ]] && holds "$@" "$before"
}

@test "100,000 lines arrive whole and in order on each firmware, and wait for a slow terminal" {
	local spec pid slow pids=()
	compile lines -O2
	for spec in "${THREE[@]:1}"; do
		start xplorer --sim="$spec" run --tty lines.elf </dev/null >"$spec.out"
		pids+=("$PID")
	done

	start_daemon "${THREE[0]}"
	xplorer run --debug lines.elf
	for spec in slow fast; do
		start xplorer tty </dev/null >"$spec.out"
		pids+=("$PID")
	done
	slow=${pids[2]}
	eventually has_subscribed "$slow"
	eventually has_subscribed "${pids[3]}"
	kill -STOP "$slow"
	debugger lines.elf gdb <<<detach
	eventually stands_still lines.elf printed
	holds lines.elf finished 00000000
	kill -CONT "$slow"

	for pid in "${pids[@]}"; do
		finish "$pid"
		equal "$status" 0
	done
	for spec in "${THREE[@]:1}" slow fast; do
		seq 100000 | cmp - "$spec.out"
	done
}

converse() {
	local text
	text=$(seq -f 'word%g' 700 | xargs)
	run -65 --separate-stderr xplorer run --tty shout.elf <<<"$text.A"
	equal "$output" "${text^^}"
	equal "$stderr" ""
}

@test "input reaches the program, and its exit status becomes the command's" {
	compile shout
	on_each_firmware converse
}

@test "a status of 256 is no success, and --json tells it whole" {
	compile mishaps
	run -1 xplorer --sim --json run --tty mishaps.elf <<<x
	equal "$(jq -c . <<<"$output")" '{"event":"exit","status":256}'
}

@test "with nobody listening the program goes on, and a late terminal gets its last 2 KB" {
	compile lines -DCOUNT=1000
	start_daemon ''
	xplorer run --debug lines.elf
	debugger lines.elf gdb <<<detach
	eventually holds lines.elf finished 01000000
	run -0 --separate-stderr xplorer tty </dev/null
	equal "$output" "$(seq 1000 | sed 's/$/\r/' | tail -c 2048 | tr -d '\r')"
	equal "$stderr" "xplorer: 2845 bytes of output came while nobody listened"
}

@test "with interrupts off for good, the last line still arrives" {
	compile lines -DCOUNT=20 -DCRITICAL
	start xplorer --sim run --tty lines.elf </dev/null >output
	eventually grep -qx 20 output
	seq 20 | cmp - output
}

@test "a program that polls for the vertical blank gets it" {
	compile mishaps -O2
	run -5 timeout 60 xplorer --sim run --tty mishaps.elf <<<p
}

answer_while_running() {
	start xplorer run --tty sums.elf </dev/null >output 2>errors
	eventually holds sums.elf waiting 01000000
	xplorer vram fill --area 0,0,16,16 ff0000
	xplorer screenshot --area 0,0,16,16 shot.png
	xplorer dump 80000000 128K ram.bin
	"${MIPS}objcopy" -O binary -j .text sums.elf text.bin
	cmp -i 65536:0 -n "$(stat -c %s text.bin)" ram.bin text.bin
	eventually grep -qx waiting output
	equal "$(json .firmware info)" monitor
	xplorer cheat on "$(address sums.elf bonus) 1234"
	eventually holds sums.elf bonus 34120000

	run -65 xplorer run --tty shout.elf <<<.A
	finish "$PID"
	equal "$status" 1
	grep -q 'the program is gone' errors
}

@test "peek, the helper, a screenshot, a cheat and the next run need no reset" {
	compile sums
	compile shout
	on_each_firmware answer_while_running
}

@test "a crash tells its cause, its place with the symbol, and the registers" {
	compile mishaps
	start_daemon ''
	run -1 --separate-stderr xplorer run --tty mishaps.elf <<<a
	equal "$output" ""
	equal "${stderr_lines[0]}" "xplorer: the program crashed: misaligned load or jump"
	[[ ${stderr_lines[1]} == "  at      8001"????"  load_from+0x"* ]]
	[[ ${stderr_lines[2]} == "  address 8001"????"  table+0x5" ]]
	[[ ${stderr_lines[3]} == "  ra      8001"????"  main+0x"* ]]
	[[ $stderr == *" sp 801ffe"* ]]

	for crash in 'b data-bus load_from' 'd division main' 'j fetch-bus null'; do
		run -1 xplorer --json run --tty mishaps.elf <<<"$crash"
		equal "$(jq -r '"\(.cause) \(.symbol)"' <<<"$output" | cut -d + -f 1)" "${crash#* }"
	done
	equal "$(jq -r .registers.pc <<<"$output")" 9e000000
}

@test "--watch runs each new build, and outlasts a bad one" {
	start_daemon ''
	compile lines -DCOUNT=1
	start xplorer run --tty --watch lines.elf </dev/null >output 2>errors
	eventually grep -q 'exited with status 0' errors
	echo rubbish >lines.elf
	eventually grep -q 'not a' errors
	# In one step: a linker that stalls before its chmod would make it two builds.
	compile lines -DCOUNT=2 -o next.elf
	mv next.elf lines.elf
	eventually grep -qx 2 output
	kill -INT "$PID"
	finish "$PID"
	equal "$status" 0
	equal "$(xargs <output)" '1 1 2'
}

@test "tty --follow waits for a program, and stays for the next" {
	compile lines -DCOUNT=2
	start_daemon ''
	start xplorer --json tty --follow </dev/null >events
	eventually has_subscribed "$PID"
	xplorer run --tty lines.elf </dev/null
	xplorer run --tty lines.elf </dev/null
	eventually awk '/"exit"/ { exits++ } END { exit exits != 2 }' events
	equal "$(jq -j '.data // empty' events)" 310d0a320d0a310d0a320d0a
}

@test "what the monitor cannot go with is refused" {
	compile lines
	refuses 1 'needs the BIOS' xplorer --sim run --debug --pre-boot lines.elf
	refuses 2 'needs a folder' xplorer --sim run --writable lines.elf
	refuses 2 'cannot follow' xplorer --sim run --watch - <lines.elf
	refuses 1 'cannot open the folder' xplorer --sim run --files missing lines.elf
}

@test "a monitor that has fallen silent is blamed on the program, not on the cart's switch" {
	compile lines -DCOUNT=20 -DCRITICAL
	start_daemon ''
	start xplorer run --tty lines.elf </dev/null >output
	eventually grep -qx 20 output
	kill -KILL "$PID"
	finish "$PID"
	eventually eval '! xplorer info 2>errors'
	grep -q 'interrupts off, or overwritten the monitor' errors
}
