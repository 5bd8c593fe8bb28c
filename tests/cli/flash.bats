#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# `xplorer flash`, on images that are made here and on a flash that is a file.
# shellcheck disable=SC2154 # bats sets status, output and stderr

load common
load inputs

# cart SIZE SPEC: the flash is the file `flash`, and old.rom a copy of it. $SIM is for --sim.
cart() {
	make_image "$1" old | tee flash >old.rom
	SIM=--sim=$2,flash=flash
}

backups() {
	find "$XDG_STATE_HOME" -name '*.rom' 2>/dev/null | sort
}

@test "decrypt and encrypt take either form, and need no daemon" {
	make_image 4K new >new.rom
	xplorer flash encrypt new.rom new.fcd
	run -1 cmp -s new.rom new.fcd
	xplorer flash encrypt new.fcd - | cmp - new.fcd
	xplorer flash decrypt - - <new.fcd | cmp - new.rom
	equal "$(json '[.format, .length]' flash decrypt new.rom again)" '["rom",4096]'
	cmp again new.rom

	pattern 4096 >junk
	refuses 1 'junk: .*boot signature' xplorer flash decrypt junk out
	[ ! -e out ]
}

@test "the image that xpcrypt encrypted decrypts to its plain form, and back" {
	local files=$BATS_TEST_DIRNAME/../../../shared/files/flash
	[ -d "$files" ] || skip "xpcrypt's pattern.fcd not compared: ../shared is missing"

	xplorer flash decrypt "$files/pattern.fcd" - | cmp - "$files/pattern.rom"
	xplorer flash encrypt "$files/pattern.rom" - | cmp - "$files/pattern.fcd"
}

@test "info tells chips, banks, mirrors and SRAM" {
	equal "$(json '[.board, .chips[].name, .size, .banks, .mirrored, .sram_size, .writable]' \
		--sim=chip=AT29C020+SST29EE020,sram=128K flash info)" \
		'["xplorer","AT29C020","SST29EE020",524288,4,false,131072,true]'

	run -0 xplorer --sim=chip=AM29F010 flash info
	equal "${lines[1]}" "chip 1:    AM29F010, ID 01 20, 128 KB in pages of 16 KB"
	equal "${lines[2]}" "flash:     128 KB in 1 bank, mirrored"
	equal "$(json .writable --sim=chip=CAT28F010 flash info)" false
}

@test "backup has all banks, and verify names the first difference" {
	cart 512K state=game
	printf last | dd of=flash bs=1 seek=524284 conv=notrunc status=none

	xplorer "$SIM" flash backup cart.fcd
	xplorer flash decrypt cart.fcd - | cmp - flash
	run -1 cmp -s cart.fcd flash
	xplorer "$SIM" flash verify cart.fcd
	refuses 1 '4 bytes, first at offset 7FFFCh: it has 6Ch, not FFh' xplorer "$SIM" flash verify old.rom
}

@test "a chip that is not known can still be backed up" {
	: >flash
	xplorer --sim=chip=unknown,protect=off,flash=flash flash backup cart.rom
	cmp cart.rom flash
}

@test "write saves a backup first, takes a smaller .fcd, and leaves the rest alone" {
	cart 256K chip=AT29C020
	make_image 700 new >new.rom
	xplorer flash encrypt new.rom new.fcd

	equal "$(json '[.pages, .written, [.steps[].phase]]' "$SIM" flash write --dry-run new.fcd)" \
		'[2,false,["unsign","body","sign"]]'
	refuses 2 "replace the cart's firmware" xplorer "$SIM" flash write new.fcd </dev/null
	cmp flash old.rom
	equal "$(backups)" ""

	backup=$(json .backup "$SIM" flash write --yes new.fcd)
	equal "$backup" "$(backups)"
	cmp "$backup" old.rom
	cmp -n 700 flash new.rom
	cmp -i 700 flash old.rom

	equal "$(xplorer "$SIM" flash write new.rom </dev/null)" "the flash holds this image already"
}

@test "without a place for the backup nothing is written" {
	cart 128K chip=SST29EE010
	make_image 4K new >new.rom
	XDG_STATE_HOME=$PWD/new.rom refuses 1 new.rom xplorer "$SIM" flash write --yes new.rom
	cmp flash old.rom
}

@test "a bad image or chip is refused with the reason, and nothing is erased" {
	cart 256K chip=AT29C020
	: >empty
	pattern 4096 >unsigned
	make_image 513K new >huge
	make_image 512K new >fx.rom
	make_image 4K new >new.rom

	refuses 1 'empty: the image is empty' xplorer "$SIM" flash write --yes empty
	refuses 1 'boot signature' xplorer "$SIM" flash write --yes unsigned
	refuses 1 'too large' xplorer "$SIM" flash write --yes huge
	refuses 1 'fx.rom: .*512 KB firmware does not fit a 256 KB cart' xplorer "$SIM" flash write --yes fx.rom
	refuses 1 'unknown' xplorer --sim=chip=unknown flash write --yes new.rom
	refuses 1 '12 V' xplorer --sim=chip=CAT28F010 flash write --yes new.rom
	refuses 2 'needs --method stock' xplorer "$SIM" flash write --burn c7 new.rom
	cmp flash old.rom
	equal "$(backups)" ""
}

@test "after a worn cell the console answers, and the backup goes back" {
	cart 128K ""
	make_image 4K new >new.rom
	start_daemon chip=SST29EE010,flash=flash,worn=257

	run -1 --separate-stderr xplorer --json flash write --yes new.rom
	backup=$(backups)
	equal "$(jq -r '"\(.written) \(.backup)"' <<<"$output")" "false $backup"
	[[ $stderr == *"worn cell at offset 00101h"*"1F000101h"*"$backup"*"Do not reset"* ]]
	equal "$(json .state info)" rescue
	equal "$(json .unfinished flash info)" true
	fails_as flash-unfinished reboot

	xplorer flash write --yes "$backup"
	cmp flash old.rom
	equal "$(json .state info)" menu
}

@test "--method stock burns by the firmware, and verifies" {
	make_image 4K new >new.rom
	cart 128K chip=SST29EE010,stats=stats.json
	run -1 xplorer "$SIM" --method stock flash write --yes --burn c7 new.rom
	[[ $output == *"only the cheat database"* ]]
	cmp flash old.rom
	xplorer "$SIM" --method stock flash write --yes --burn 55 new.rom
	cmp -n 4096 flash new.rom
	equal "$(jq .burn_attempts stats.json)" 1
}
