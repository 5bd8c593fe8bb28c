#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The examples, and the public header as other languages see it.
# shellcheck disable=SC2317 # a function inside a test is called by its name

load common

@test "the plain client counts up" {
	check() {
		xplorer poke 80100000 29
		equal "$("$BUILD/examples/counter" 80100000)" 42
		equal "$(json .data peek 80100000 1)" 2a
	}
	on_every_console check
}

@test "the event-loop client follows a change, and ends on input" {
	start_daemon state=game
	xplorer poke 80100000 07
	mkfifo keys
	exec {keys}<>keys
	start "$BUILD/examples/monitor" 80100000 <keys >seen
	eventually grep -qx "state game" seen
	eventually grep -qx "value 7" seen
	xplorer poke 80100000 08
	eventually grep -qx "value 8" seen
	echo >&"$keys"
	finish "$PID"
	equal "$status" 0
}

@test "both clients explain a missing daemon" {
	for example in counter monitor; do
		run -1 "$BUILD/examples/$example" 80100000
		[[ $output == "$example: "*socket* ]]
	done
}

@test "the demo draws the same picture over dirty RAM on every console" {
	xplorer --sim=screen=clean.png run "$BUILD/demo.elf"
	xplorer --sim=screen=nothing.png info
	run -1 "$BUILD/tests/compare-screens" clean.png nothing.png
	pattern 100000 >dirt
	check() {
		xplorer load 80010000 dirt
		xplorer run "$BUILD/demo.elf"
		stop_daemon
		cmp screen.png clean.png
	}
	on_every_console check
}

@test "the header is strict C99 and C++, where its names keep C linkage" {
	include=$BATS_TEST_DIRNAME/../../libclient
	strict=(-Wall -Wextra -pedantic -Werror -I "$include" -c)
	printf '#include <xplorer.h>\nint main(void) { xplorer_free(xplorer_new()); }\n' >client.c
	"${CC:-cc}" -std=c99 "${strict[@]}" client.c
	"${CXX:-c++}" -x c++ -std=c++11 "${strict[@]}" client.c
	equal "$(nm -uj client.o | grep xplorer | xargs)" "xplorer_free xplorer_new"
}
