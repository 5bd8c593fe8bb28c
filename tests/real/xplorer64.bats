#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The link code of all six known builds of the Xplorer64's firmware. See rig/xplorer64.c.

load mips

BUILDS=(b1772 b1834 b1864 b1930 b2510 b2515)
PAYLOAD=20000

# on_every_build FUNCTION [,KEY=VALUE]
on_every_build() {
	local build
	for build in "${BUILDS[@]}"; do
		echo "on $build"
		need "xplorer64-$build.bin"
		start_rig "xplorer64:rom=$REAL/xplorer64-$build.bin${2:-}"
		"$1"
		stop_daemon
	done
}

# make_program OUT [GCC OPTION]...
make_program() {
	pattern $PAYLOAD >payload
	assemble n64-sum 0x80300000 -EB -DPAYLOAD=$PAYLOAD -DSUM="$(sum_of payload)" "${@:2}"
	cat n64-sum.bin payload >"$1"
}

answers_info() {
	equal "$(json '[.cart, .state] | join(" ")' info)" "xplorer64 menu"
}

@test "every build answers info, again and again" {
	twice() {
		answers_info
		answers_info
	}
	on_every_build twice
}

@test "every build runs code, whole and uncached, at both ends of the free RAM" {
	make_program returns
	make_program stays -DSTAYS
	runs() {
		xplorer run --at 80131800 returns
		answers_info
		xplorer run --at "$(printf %x $((0x803ff000 - $(stat -c %s returns))))" returns
		answers_info

		xplorer run --at 80300000 stays
		fails_as no-console info
	}
	on_every_build runs
}

@test "every build lives on, since code for its own RAM or stack is refused" {
	make_program returns
	refused() {
		refuses 1 "firmware or its stack" xplorer run --at 80000400 returns
		refuses 1 "firmware or its stack" xplorer run --at 803fb100 returns
		answers_info
	}
	on_every_build refused
}

@test "every build hangs after a damaged upload, and the command asks for a reset" {
	make_program returns
	hangs() {
		refuses 1 "wrong checksum of the program" xplorer run --at 80300000 returns
		refuses 1 "no answer" xplorer info
		# shellcheck disable=SC2154 # bats sets it
		[[ $stderr == *"Reset the console"* ]]
	}
	on_every_build hangs ,damage=5000
}
