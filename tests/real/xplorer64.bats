#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# All six known builds of the Xplorer64's firmware, from their start to their menus. See rig/xplorer64.c.

load xplorer64

PAYLOAD=20000

# on_every_build FUNCTION [,KEY=VALUE]
on_every_build() {
	local build
	for build in "${BUILDS[@]}"; do
		echo "on $build"
		start_build "$build" "${2:-}"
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

		xplorer run --at 80210000 stays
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

@test "every build lets the helper write, read and call, and then has its menu back" {
	make_program returns
	moves() {
		xplorer load 80210001 payload
		xplorer dump a0210001 $PAYLOAD back
		cmp payload back
		xplorer poke 80220000 123456
		has_bytes 80220000 123456
		has_bytes b0400000 28432920

		xplorer load 80230000 returns
		xplorer call a0230000
		xplorer run --at 80230000 returns
		answers_info
		refuses 1 "4 MB" xplorer peek 80400000
	}
	on_every_build moves
}

@test "a program that any build has started reaches the terminal, and returns to the menu" {
	converses() {
		# shellcheck disable=SC2153 # tests/run sets BUILD
		run -5 timeout 300 xplorer run --tty --at 80210000 "$BUILD/n64-echo.bin" <<<hello
		equal "${lines[-1]}" hello
		answers_info
	}
	on_every_build converses
}

@test "no build's menu uses the RAM in which an image waits for its burn" {
	assemble n64-map 0x803f4000 -EB
	unused() {
		xplorer load 803f4000 n64-map.bin
		xplorer call 803f4000
		has_bytes 803f5000 01
		has_bytes 803f5021 00000000000000
	}
	on_every_build unused
}

@test "an Expansion Pak is found" {
	start_build b2510 ,ram=8
	xplorer poke 807ffffe abcd
	has_bytes 807ffffe abcd
}

@test "every build's flash is backed up, and burnt by its own code" {
	burns() {
		xplorer flash backup backup
		cmp backup "$IMAGE"
		set_bytes backup $((0x1ff0)) 'changed'
		refuses 1 "first at offset 01FF0h" xplorer flash verify backup
		xplorer flash write --yes backup
		cmp flash backup
		answers_info
	}
	on_every_build burns
}

@test "1.000 is replaced by a scrambled image of 1.067, which then starts" {
	need xplorer64-b2510{,-scrambled}.bin
	start_build b1772
	xplorer flash write --yes "$REAL/xplorer64-b2510-scrambled.bin"
	xplorer flash verify "$REAL/xplorer64-b2510.bin"
	stop_daemon
	cmp flash "$REAL/xplorer64-b2510.bin"

	start_rig xplorer64:flash=flash
	await_menu
	answers_info
}

@test "after a failed burn the firmware takes only burns, even after one that mends the flash" {
	start_build b2510 ,worn=0x1ff0
	cp flash changed
	set_bytes changed $((0x1ff0)) 'changed'
	fails_as flash-failed flash write --yes changed
	state_is rescue
	fails_as flash-unfinished flash backup lost

	xplorer flash write --yes "$IMAGE"
	cmp flash "$IMAGE"
	fails_as needs-reset info
}

@test "chips that are busy in ID mode are kept from the firmware, and the helper writes them" {
	start_build b2510 ,id_mode=strict
	cp flash changed
	set_bytes changed $((0x1ff0)) 'changed'
	fails_as unsupported flash write --yes changed
	[[ $output == *"burn would fail"* ]]
	cmp flash "$IMAGE"

	xplorer flash write --yes --force changed
	cmp flash changed
	answers_info
}

@test "a damaged image hangs the firmware before it burns" {
	start_build b2510 ,damage=20000
	tr '\377' '\376' <"$IMAGE" >changed
	fails_as damaged flash write --yes changed
	[[ $output == *"flash was not touched"* ]]
	cmp flash "$IMAGE"
}

@test "scrambling agrees with the chips of real carts" {
	for build in b1772 b2510; do
		need "xplorer64-$build"{,-scrambled}.bin
		xplorer flash encrypt "$REAL/xplorer64-$build.bin" "$build"
		cmp "$build" "$REAL/xplorer64-$build-scrambled.bin"
	done
}

@test "a backup of the simulator's Xplorer64 equals the real image that it holds" {
	for build in "${BUILDS[@]}"; do
		need "xplorer64-$build.bin"
		cat "$REAL/xplorer64-$build.bin" >flash
		xplorer --sim=cart=xplorer64,flash=flash flash backup - | cmp - "$REAL/xplorer64-$build.bin"
	done
}

# rows_of COMMAND FILE...: a line of 12 digits for each row.
rows_of() {
	json '.cheats[].rows[] | sub(" "; "")' cheat "$@"
}

# The list has some rows in the clear. In one of them only the cipher sets a bit that has no effect.
@test "the database of 1.067G decrypts to the rows of the maker's own list" {
	need xplorer64-b1930{.bin,-cheats.txt}
	rows_of decrypt "$REAL/xplorer64-b1930.bin" | sed 's/^01/00/' | sort >ours
	equal "$(wc -l <ours)" 2907
	rows_of decrypt --family xplorer64 "$REAL/xplorer64-b1930-cheats.txt" | sed 's/^01/00/' |
		sort | diff - ours
}

# decrypt_on_console SHIFT: the rows of the file "encrypted", by the firmware's routine.
decrypt_on_console() {
	local results

	results=$(printf %x $((0x80210000 + $1)))
	printf %b "$(sed 's/$/000000000000/; s/../\\x&/g' encrypted | tr -d '\n')" >nodes
	assemble n64-decrypt 0x803f4000 -EB -DCOUNT="$(wc -l <encrypted)" -DSHIFT="$1"
	xplorer load 80210000 nodes >&2
	xplorer load "$results" nodes >&2
	xplorer load 803f4000 n64-decrypt.bin >&2
	xplorer call 803f4000 >&2
	xplorer dump "$results" "$(stat -c %s nodes)" - | od -An -v -tx1 -w12 | tr -d ' ' |
		cut -c 1-12 | tr a-f A-F
}

@test "the firmware's own routine decrypts that list as we do, but in place it loses a C" {
	need xplorer64-b1930-cheats.txt
	start_build b2510
	grep -aP '^\t\t' "$REAL/xplorer64-b1930-cheats.txt" | tr -d '\r\t :' >encrypted
	decrypt_on_console 0x10000 >theirs
	rows_of decrypt --family xplorer64 "$REAL/xplorer64-b1930-cheats.txt" | diff - theirs

	echo C8768A485957 >encrypted
	equal "$(decrypt_on_console 0x10000)" 812037F00007
	equal "$(decrypt_on_console 0)" 802037F00007
}
