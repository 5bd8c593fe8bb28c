#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Numbers as people type them, and what becomes of a file that is replaced.
# shellcheck disable=SC2154 # bats sets stderr

load common
load memcard

# pokes ADDR HEXBYTES ARGUMENT...: those bytes result, and the next is spared.
pokes() {
	xplorer poke "$1" 5555555555
	xplorer poke "$1" "${@:3}"
	has_bytes "$1" "${2}55"
}

@test "poke stores a value little-endian on a PlayStation" {
	start_daemon state=game
	pokes 80100000 3412 0x1234
	pokes 80100000 07 0x7
	pokes 80100000 01000000 0x0000_0001
	pokes 80100000 63 --u8 99
	pokes 80100000 0f27 --u16 9999
	pokes 80100000 34120000 --u32 1234h
	pokes 80100000 feff --u16 -- -2
	pokes 80100000 1234 1234
}

@test "poke stores a value big-endian on a Saturn" {
	start_daemon cart=saturn
	pokes 06040000 1234 0x1234
	pokes 06040000 0000270f --u32 9999
}

@test "a value that does not fit is refused before the daemon is asked" {
	refuses 2 "does not fit 8 bits" xplorer poke 80100000 --u8 256
	refuses 2 "does not fit 32 bits" xplorer poke 80100000 0x123456789
	refuses 2 "not a value" xplorer poke 80100000 --u16 12ab
	refuses 2 "one of --u8" xplorer poke 80100000 --u8 --u16 1
}

@test "dump says what it wrote, and warns of a length that looks like hex" {
	run -0 --separate-stderr xplorer --sim dump 0x8010_0000 '2 KB' out
	equal "$output$stderr" "xplorer: wrote 2048 bytes (800h) to out"
	run -0 --separate-stderr xplorer --sim dump 80100000 10000 out
	[[ $stderr == *"wrote 10000 bytes"*"read as decimal"*"64 KB, write 0x10000"* ]]
	equal "$(stat -c %s out)" 10000
}

@test "memcard backup says what it wrote" {
	make_card card
	run -0 --separate-stderr xplorer memcard backup card copy.gme
	equal "$output$stderr" "xplorer: wrote 134976 bytes (20F40h) to copy.gme"
}

@test "flash backup says what it wrote, and keeps the file that it replaces" {
	make_image 128K old | tee cart.rom >first
	make_image 128K new >second
	sim=--sim=chip=SST29EE010,flash=second
	cmp "$(json .backup "$sim" flash backup cart.rom)" first
	cmp cart.rom second
	run -0 --separate-stderr xplorer "$sim" flash backup cart.rom
	equal "$output$stderr" "xplorer: wrote 131072 bytes (20000h) to cart.rom"
	XDG_STATE_HOME=$PWD/second refuses 1 "cannot make" xplorer "$sim" flash backup first
	run -1 cmp first second
}

@test "a file that root replaces keeps its owner, group and mode" {
	[ "$(id -u)" = 0 ] || skip "owners not checked: only root can give a file away"

	make_card card
	touch ram save.mcs
	chown 1234:5678 card ram save.mcs
	chmod 640 card ram save.mcs
	xplorer memcard get card BAONE save.mcs
	xplorer memcard rm --yes card BAONE
	xplorer --sim dump 80100000 4 ram
	equal "$(stat -c %u:%g:%a card ram save.mcs | uniq)" 1234:5678:640
}
