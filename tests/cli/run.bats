#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Programs in each format, from the file to the picture.

load common
load programs

setup_file() {
	cd "$BATS_FILE_TMPDIR" || return
	make_probe trusting.elf -DTRUSTING
	"$BUILD/xplorer" --sim=screen=green.png run trusting.elf
	make_probe probe.elf
	make_exe probe.elf probe.exe
	make_cpe probe.elf probe.cpe
	pattern 16384 >dirt
}

is_green() {
	"$BUILD/tests/compare-screens" screen.png "$BATS_FILE_TMPDIR/green.png"
}

# passes SPEC ARGUMENT...
passes() {
	rm -f screen.png
	xplorer "--sim=$1,screen=screen.png" run "${@:2}"
	is_green
}

# The name says nothing of the format.
runs_over_dirty_ram() {
	cp "$BATS_FILE_TMPDIR/$FILE" program
	xplorer load 80010000 "$BATS_FILE_TMPDIR/dirt"
	equal "$(json '.format + " " + .sp' run program)" "$FORMAT 801fff00"
	stop_daemon
	is_green
}

@test "a PS-X EXE runs with its gp, sp and bss" {
	FILE=probe.exe FORMAT="ps-x exe" on_every_console runs_over_dirty_ram
}

@test "an ELF runs with its gp, sp and bss" {
	FILE=probe.elf FORMAT=elf on_every_console runs_over_dirty_ram
}

@test "a CPE runs with its gp and sp" {
	FILE=probe.cpe FORMAT=cpe on_every_console runs_over_dirty_ram
}

@test "the header's stack is honoured, and the probe sees a wrong one" {
	STACK=0x807ffff0 make_probe probe.elf
	make_exe probe.elf right.exe 0x807f0000 0xfff0
	passes fw=4.52 right.exe
	xplorer --sim=screen=screen.png run probe.elf
	run -1 is_green
}

@test "an ELF from the linker's default script runs, also stripped to its segments" {
	link_probe probe.elf -g -Wl,-Ttext=0x80010000
	passes fw=4.52 probe.elf
	"${MIPS}strip" probe.elf
	passes fw=4.52 probe.elf
	drop_sections probe.elf
	passes fw=4.52 probe.elf
}

@test "a program that covers the firmware's RAM runs" {
	BALLAST=0x1ec000 make_probe probe.elf
	passes fw=2.005 probe.elf
}

@test "a program can come from standard input" {
	passes fw=4.52 - < <(cat "$BATS_FILE_TMPDIR/probe.exe")
}

@test "--wait and --pre-boot start a program on a console that is booting" {
	for firmware in 1.091 2.005 4.52; do
		passes "fw=$firmware,state=boot" --wait "$BATS_FILE_TMPDIR/probe.exe"
		passes "fw=$firmware,state=boot" --pre-boot "$BATS_FILE_TMPDIR/probe.exe"
	done
}

@test "a bad file is refused with its reason before the daemon is asked" {
	: >empty
	refuses 1 "empty: the file is empty" xplorer run empty
	head -c 2047 "$BATS_FILE_TMPDIR/probe.exe" >short
	refuses 1 "short: the file is cut off" xplorer run short
	for kind in elf cpe; do
		head -c -1 "$BATS_FILE_TMPDIR/probe.$kind" >short
		refuses 1 "short: the file is cut off" xplorer run short
	done
	refuses 1 "not a PlayStation program: it is an ELF file for" xplorer run "$BUILD/xplorer"
	refuses 1 "looks like text" xplorer run "$BATS_TEST_FILENAME"
	link_probe object.o -c
	refuses 1 "relocatable" xplorer run object.o
	link_probe linux.elf
	refuses 1 "linked for Linux's address" xplorer run linux.elf
	truncate -s 100G huge
	refuses 1 "limit of 256 MB" xplorer run huge
	fails_as bad-file run short
}
