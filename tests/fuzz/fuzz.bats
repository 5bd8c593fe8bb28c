#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# A brief run of each fuzzer, with the same inputs each time. `make fuzz` looks for new ones.
#
# With -use_cmp the operands of comparisons go into inputs, and some of those are addresses.

fuzz() {
	run "$BATS_TEST_DIRNAME/run" "$BUILD" "$1" -seed=1 -use_cmp=0 -runs="$2"
	tail -n 40 <<<"$output"
	# libFuzzer may go a few runs past its limit.
	[[ $status == 0 && $output =~ Done\ ([0-9]+)\ runs ]]
	((BASH_REMATCH[1] >= $2))
}

@test "no program file upsets the parsers" {
	fuzz program 10000
}

@test "no memory card or save upsets the parsers" {
	fuzz card 2000
}

@test "no file of the Saturn or the N64 upsets the parsers" {
	fuzz volume 100
}

@test "no list of cheats and no stored search upsets the parsers" {
	fuzz cheats 5000
}

@test "no firmware image and no pair of them upsets the checks or the plan of a write" {
	fuzz flash 300
}

@test "nothing that a client sends upsets the daemon" {
	fuzz socket 1500
}

@test "nothing that a daemon sends upsets the library" {
	fuzz replies 30000
}

@test "nothing that GDB sends upsets the remote protocol's parser" {
	fuzz gdb 20000
}
