#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# What `flash info` and `flash write` make of real firmware images.
# shellcheck disable=SC2154 # bats sets stderr

load common
load ../cli/inputs

# names FILE FIRMWARE BOARDS
names() {
	equal "$(json '"\(.firmware): \(.talks_on | join(" "))"' flash info "$1")" "$2: $3"
}

@test "each real image is named, with the boards on which it talks" {
	need {n00brom,caetla,unirom,saturn-action-replay}.rom xplorer64-b{1772,1834,2510,2515,1930,1864}.bin
	names "$REAL/n00brom.rom" "n00bROM build 202008241756" xplorer
	names "$REAL/caetla.rom" "Caetla 0.34 with Unirom" "xplorer datel"
	names "$REAL/unirom.rom" Unirom ""
	names "$REAL/saturn-action-replay.rom" "Saturn Action Replay Plus 2.02" saturn
	tail -c 256K "$REAL/saturn-action-replay.rom" >kai.rom
	names kai.rom "Pseudo Saturn Kai 6.483" ""
	for build in 1.000E:1772:England 1.000E:1834:England 1.067E:2510:England 1.067E:2515:England \
		1.067G:1930:Germany 1.067U:1864:USA; do
		IFS=: read -r release number territory <<<"$build"
		names "$REAL/xplorer64-b$number.bin" "Xplorer64 $release build $number, $territory" xplorer64
	done
}

@test "Unirom over Caetla is warned of, and what is left of Caetla does not hide it" {
	need caetla.rom unirom.rom
	: >flash
	xplorer --sim=flash=flash flash write --yes "$REAL/caetla.rom"
	run -0 --separate-stderr xplorer --json --sim=flash=flash flash write --yes "$REAL/unirom.rom"
	[[ $stderr == *"cannot talk to Unirom"* ]]
	equal "$(jq -r .old_firmware <<<"$output")" "Caetla 0.34 with Unirom"
	names flash Unirom ""
}

@test "an n00bROM that has saved its settings differs only there" {
	need n00brom.rom
	: >flash
	xplorer --sim=flash=flash flash write --yes "$REAL/n00brom.rom"
	# The byte that its boot code reads to learn the kind of cart.
	printf '\2' | dd of=flash bs=1 seek=$((0x105)) conv=notrunc status=none
	refuses 1 'keeps its settings' xplorer --sim=flash=flash flash verify "$REAL/n00brom.rom"
}

# needs_bytes FILE LENGTH: it passes whole and with that length, and no shorter start of it does.
needs_bytes() {
	local len
	for len in "$(stat -L -c %s "$1")" $(($2)); do
		head -c "$len" "$1" >start
		equal "$(json .warnings flash info start)" null
	done
	for len in $(($2 - 1)) 300 4096 $(seq 16384 16384 $(($2 - 1))); do
		head -c "$len" "$1" >start
		[[ $(json '.warnings[0].message' flash info start) == *"cut short"* ]]
	done

	# As a download that has its whole size from the start.
	head -c $(($2 / 2)) "$1" >start
	truncate -r "$1" start
	[[ $(json '.warnings[0].message' flash info start) == *"cut short"* ]]
}

@test "no real image is taken for a cut one, and each is once it lacks a byte of its code" {
	need {n00brom,caetla,unirom,saturn-action-replay}.rom xplorer64-b{1772,1834,2510,2515,1930,1864}.bin
	needs_bytes "$REAL/n00brom.rom" 0x7138
	needs_bytes "$REAL/unirom.rom" 0xbf28
	needs_bytes "$REAL/caetla.rom" 0x2bf28
	needs_bytes "$REAL/saturn-action-replay.rom" 0x10efe
	tail -c 256K "$REAL/saturn-action-replay.rom" >kai.rom
	needs_bytes kai.rom 0x360a8
	for build in 1772 1834 2510 2515 1930 1864; do
		equal "$(json .warnings flash info "$REAL/xplorer64-b$build.bin")" null
		head -c 128K "$REAL/xplorer64-b$build.bin" >start
		truncate -s 256K start
		[[ $(json '.warnings[0].message' flash info start) == *"only zeros after"* ]]
	done
}

@test "Caetla is known to be cut without a header that names it" {
	need caetla.rom
	{ make_image 256 other && head -c 128K "$REAL/caetla.rom" | tail -c +257; } >alone.rom
	equal "$(json .warnings flash info alone.rom)" null
	truncate -s 64K alone.rom
	refuses 1 "cut short" xplorer --sim flash write --yes alone.rom
}
