#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Every command of the guides runs, and prints what they show.
# shellcheck disable=SC2016 # the dollars are the guides' prompts

load ../cli/common

TOP=$BATS_TEST_DIRNAME/../..

follow() {
	"$BATS_TEST_DIRNAME/follow" "$1" "$TOP/examples"
}

# follows_all NAME [LEFT-OUT]: it has run each line that has a prompt.
follows_all() {
	local guide=$TOP/docs/guides/$1.md

	run follow "$guide"
	equal "$output" "$(($(grep -c '^\$ ' "$guide") - ${2:-0})) commands"
}

@test "there is a case for each guide" {
	equal "$(cd "$TOP/docs/guides" && echo *)" "cheat.md flash.md program.md saves.md"
}

@test "write, run and debug a program" {
	PSN00BSDK_LIBS='' follows_all program 2
}

@test "the same with PSn00bSDK and CMake" {
	[[ ${PSN00BSDK_LIBS:-} ]] || skip "PSN00BSDK_LIBS names no PSn00bSDK"
	follows_all program
}

@test "rescue saves" {
	follows_all saves
}

@test "find a cheat" {
	follows_all cheat
}

@test "reflash a cart" {
	follows_all flash
}

@test "the template's launch.json stops at a line, when GDB is driven as the editor drives it" {
	local launch=.vscode/launch.json

	cp -r "$TOP/examples/template" hello
	start_daemon state=menu
	export XPLORER_SOCKET=../socket
	cd hello
	env -u MAKEFLAGS "$(jq -r '.tasks[] | select(.label == "build").command' .vscode/tasks.json)"

	jq -r '.configurations[0] | "-file-exec-and-symbols \(.executable)",
		"-gdb-set remotetimeout 60", "-target-select remote \(.target)",
		"-break-insert square", "-exec-continue", "-stack-list-frames", "-gdb-exit"' "$launch" |
		timeout 120 "$(jq -r '.configurations[0].gdbpath' "$launch")" -nx -i=mi2 >log
	grep '^\^done,stack=.*func="square".*func="main"' log
}

@test "GDB finds the line of a crash in a second file of the template" {
	cp -r "$TOP/examples/template" hello
	cd hello
	printf '%s\n' 'void store(int *p)' '{' '*p = 1;' '}' >bug.c
	sed -i 's/^\treturn 0;/extern void store(int *); store((int *)1); &/' main.c
	env -u MAKEFLAGS make
	timeout 120 gdb-multiarch -nx -batch hello.elf -ex 'set remotetimeout 60' \
		-ex 'target remote | xplorer --sim gdb hello.elf' -ex continue -ex bt | grep '^#0.*bug.c:3'
}

@test "a command that fails or prints something else is noticed" {
	printf '%s\n' '```console' '$ printf "a*\nb\nc\n"' 'a*' ... c '$ echo one two' 'one ...' '```' >good.md
	equal "$(follow good.md)" "2 commands"
	printf '%s\n' '```console' '$ false' '```' >fails.md
	run -1 follow fails.md
	printf '%s\n' '```console' '$ echo ab' 'a*' '```' >differs.md
	run -1 follow differs.md
	printf '%s\n' '```console' '$ echo unexpected' '```' >silent.md
	run -1 follow silent.md
}
