#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The Action Replay's packed saves, against the flash and the three unpackers of Datel's 2.02.

load common
load ../cli/volumes

ROM=saturn-action-replay.rom

# unpack_by OFFSET: runs that routine of the firmware on the file "area".
unpack_by() {
	cp "$REAL/$ROM" rom
	sh4-linux-gnu-as -big --isa=sh2 --defsym "UNPACKER=$1" -o unpack.o - \
		<"$BATS_TEST_DIRNAME/programs/saturn-unpack.S"
	sh4-linux-gnu-ld -EB --oformat elf32-shbig-linux -Ttext-segment=0x10000000 -e _start \
		-o unpack unpack.o
	qemu-sh4eb ./unpack >unpacked
}

@test "the save in a real cart's flash is listed, and packs to the bytes that were there" {
	need $ROM
	equal "$(json '[.format, .saves[].name] | join(" ")' memcard ls "$REAL/$ROM")" "ar-flash VFIGHTER_01"
	xplorer memcard convert "$REAL/$ROM" area.ar
	cmp -i 0:128K -n 128K area.ar "$REAL/$ROM"
}

@test "the firmware unpacks what we pack, by each of its methods" {
	need $ROM
	make_bup NOISE 9000
	make_bup AGAIN 9000
	for method in RLE01:0xa6dc DEF01:0xa0ec DEF02:0xa524; do
		{ printf %s "${method%:*}" && head -c $((131072 - 5)) /dev/zero; } >area
		xplorer memcard format --yes area
		xplorer memcard put area NOISE.bup AGAIN.bup
		equal "$(head -c 5 area)" "${method%:*}"

		unpack_by "${method#*:}"
		equal "$(stat -c %s unpacked)" 524288
		set_bytes unpacked 0 "BackUpRam Format"
		has_saves unpacked AGAIN NOISE
		has_saves area AGAIN NOISE
	done
}
