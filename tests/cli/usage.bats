#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The command line itself. No daemon runs, so whatever reaches for one fails with status 1.
# shellcheck disable=SC2154 # bats sets stderr

load common

@test "every command has help, asked for either way, that fits 80 columns" {
	mapfile -t names < <(json '.commands[] | ., .commands[]? | .name' help)
	[[ ${names[*]} == info*wire* ]]
	for name in "${names[@]}"; do
		read -ra words <<<"$name"
		xplorer help "${words[@]::${#words[@]}-1}" | grep -q "^  ${words[-1]} "
		run -0 xplorer help "${words[@]}"
		[[ $output == "Usage: xplorer [OPTION]... $name"* ]]
		equal "$(xplorer "${words[@]}" --help)" "$output"
		(($(wc -L <<<"$output") <= 80))
	done
	run -0 xplorer -h
	(($(wc -L <<<"$output") <= 80))
}

@test "the help groups the commands by job, on one screen" {
	run -0 xplorer --help
	(($(wc -l <<<"$output") <= 50))
	sed -n '/^Commands to run and debug/,/^Commands to keep/p' <<<"$output" | grep -q '^  gdb '
}

@test "a page of help that speaks of the monitor or the helper says what that is" {
	xplorer help run | grep -q '^The monitor is '
	xplorer help bench | grep -q '^The helper is '
	xplorer help version >page
	run -1 grep -e 'The monitor is' -e 'The helper is' page
}

@test "the reference names every command" {
	commands=$(json '.commands[].name' help)
	for word in $commands; do
		echo "$word"
		grep -q -e "\`\(xplorer \)\?${word}[ \`]" "$BATS_TEST_DIRNAME"/../../docs/reference/*.md
	done
}

@test "the version is the same in text and JSON" {
	equal "$(xplorer --version)" "xplorer $(json .version --version)"
}

@test "a missing or unknown command is bad usage" {
	refuses 2 "no command" xplorer
	refuses 2 "unknown command 'pook'" xplorer pook
	refuses 2 "unknown command 'pook'" xplorer help pook
	refuses 2 "unknown command" xplorer --sim fw=4.52 info
	[[ $stderr == *--sim=SPEC* ]]
}

@test "a wrong option is bad usage" {
	refuses 2 "unknown option '--fast'" xplorer --fast info
	refuses 2 "unknown option '-x'" xplorer info -x
	refuses 2 "info has no option --verify" xplorer info --verify
	refuses 2 "--socket needs a value" xplorer info --socket
	refuses 2 "--wait takes no value" xplorer run --wait=3 x
	refuses 2 "do not go together" xplorer --sim --socket x info
	refuses 2 "--cart takes a number" xplorer --cart -1 info
	refuses 2 "--method does not take 'quick'" xplorer --method quick info
	refuses 2 "--cycle does not take" xplorer peek 0 --cycle tx
	refuses 2 "--interval takes a number from 10" xplorer watch 0 --interval 9
	refuses 2 "--interval needs a range" xplorer watch --interval 20
	refuses 2 "--count takes a number" xplorer watch --count 0
}

@test "an option is not known by the start of its name, which a later one could share" {
	refuses 2 "unknown option '--dry'" xplorer flash write --dry new.rom
	refuses 2 "unknown option '--meth=stock'" xplorer --meth=stock info
	refuses 2 "unknown option '--meth'" xplorer info --meth
	refuses 2 "unknown option '--ye=1'" xplorer info --ye=1
}

@test "a wrong argument is bad usage" {
	refuses 2 "dump needs ADDR LEN FILE" xplorer dump 0 4
	refuses 2 "'34' is one argument too many" xplorer poke 0 12 34
	refuses 2 "'main' is not an address" xplorer peek main
	refuses 2 "more than 32 bits" xplorer peek 180010000
	refuses 2 "'ff' is not a length" xplorer peek 0 ff
	refuses 2 "outside the limits" xplorer peek 0 0
	refuses 2 "outside the limits" xplorer dump 0 4096M out
	refuses 2 "1 to 4096 bytes" xplorer watch 0 4097
	refuses 2 "not a row of hex bytes" xplorer poke 0 123
	refuses 2 "not a row of hex bytes" xplorer poke 0 12-34
	refuses 2 "no instruction can be at" xplorer call 80010002
}

@test "all steps of wire are checked before any is sent" {
	refuses 2 "unknown step 'ry'" xplorer wire tx 5757 ry 1
	refuses 2 "rx needs LEN" xplorer wire tx 5757 rx
	refuses 2 "even length" xplorer wire tx 5757 rxfast 3
	refuses 2 "rxfaster needs NS" xplorer wire rxfaster 2
	refuses 2 "1 to 32768" xplorer wire rx 33K
	refuses 2 "limit of 32768" xplorer wire tx "$(printf '%065538d' 0)"
	refuses 2 "SUM is hex" xplorer wire checksum 10000
	refuses 2 "from 0 to 1" xplorer wire select 2
	refuses 2 "needs NAME" xplorer wire command
	refuses 2 "no arguments" xplorer wire ls all
}

@test "bad usage is JSON too, wherever --json stands" {
	run -2 --separate-stderr xplorer --fast info --json
	equal "$(jq -c '[.error, .message, .hint != ""]' <<<"$output")" \
		"[\"invalid\",\"unknown option '--fast'\",true]"
}

@test "a failed write to standard output is an error" {
	refuses 1 "standard output: No space" bash -c 'xplorer help >/dev/full'
	refuses 1 "standard output: No space" bash -c 'xplorer --json --version >/dev/full'
	refuses 1 "standard output: No space" bash -c 'xplorer --sim peek 80010000 16K >/dev/full'
	refuses 1 "standard output: No space" bash -c 'xplorer --sim dump 80010000 4 - >/dev/full'
	refuses 1 "standard output: No space" bash -c 'xplorer --sim watch >/dev/full'
	run -1 bash -c 'xplorer --sim info >&-'
}

@test "a hostile file name stays text" {
	name=$'a\e[2J\n"\xff.exe'
	refuses 1 'a\\x1b\[2J\\x0a"\\xff.exe' xplorer run "$name"

	echo x >"$name"
	equal "$(json .file --sim load 80100000 "$name")" $'a\e[2J\n"\\xff.exe'
}
