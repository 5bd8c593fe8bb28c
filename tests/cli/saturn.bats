#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# A Saturn's flash and terminal, as a user reaches them.

load common

ECHO=$BUILD/saturn-echo.bin
GREETING="This is the Saturn. Type a line."

@test "a Saturn's flash is backed up, written and verified" {
	: >flash
	xplorer --sim=cart=saturn,flash=flash flash backup old.rom
	cmp old.rom flash
	{ head -c 1000 old.rom && pattern 3000; } >new.rom
	refuses 1 differs xplorer --sim=cart=saturn,flash=flash flash verify new.rom
	cmp old.rom "$(json .backup --sim=cart=saturn,flash=flash flash write --yes new.rom)"
	cmp -n 4000 flash new.rom
	cmp -i 4000 flash old.rom

	refuses 1 "for a Saturn" xplorer --sim flash write --yes new.rom
	refuses 1 "no encrypted form" xplorer flash encrypt new.rom new.fcd
	refuses 1 "data sheet" xplorer --sim=cart=saturn,chip=W29C020 flash write --yes new.rom
}

# tests/carts/test-terminal.c has the same through noise.
@test "a Saturn's program prints, reads a line and exits" {
	local line

	line=$(printf 'Input %.0s' {1..12})
	for keys in adapter=commslink fw=iapetus; do
		run -72 timeout 100 xplorer "--sim=cart=saturn,$keys" run --tty "$ECHO" <<<"$line"
		equal "$output" "$GREETING"$'\n'"$line"
	done
}

@test "a Saturn has a terminal, and no other part of a monitor" {
	refuses 1 "under the monitor" xplorer --sim=cart=saturn run --debug "$ECHO"
	refuses 1 "under the monitor" xplorer --sim=cart=saturn run --stay "$ECHO"
	refuses 1 "program's files" xplorer --sim=cart=saturn run --files . "$ECHO"
	printf '\xff\xff' >crash
	refuses 1 "SH-2 stopped at 06004000h" timeout 100 xplorer --sim=cart=saturn run --tty crash
}
