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

# add_banner FILE: a firmware that is known brings no warning.
add_banner() {
	set_bytes "$1" 124 '\x80\x00\x00\x1f'
	set_bytes "$1" 144 'release 4.52'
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
	{ make_image 700 new && head -c 64K old.rom | tail -c +701; } >new.rom
	add_banner new.rom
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
	make_image 64K new >new.rom
	add_banner new.rom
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

# make_stock FILE: 192 KB with the banner of a 2.005.
make_stock() {
	make_image 192K stock >"$1"
	set_bytes "$1" 124 '\x00\x30\x02\x1f'
	set_bytes "$1" $((0x23010)) 'release 2.005\0\0\0'
	set_bytes "$1" $((0x23020)) '24/11/1998-09:50England\0'
}

@test "info names the firmware of a file, in either form and without a daemon" {
	make_stock stock.rom
	xplorer flash encrypt stock.rom stock.fcd
	equal "$(json '[.firmware, .format, .talks_on]' flash info stock.fcd)" \
		'["Xplorer stock firmware 2.005 of 24/11/1998, England","fcd",["xplorer"]]'

	make_image 4K 'Unirom is not licensed' >unirom.rom
	run -0 xplorer flash info unirom.rom
	equal "${lines[0]}" "firmware:  Unirom"
	[[ ${lines[2]} == *"no board"* ]]

	# What a Caetla leaves behind a smaller firmware is not that firmware.
	printf 'caetla ver.0.34 ' >>unirom.rom
	equal "$(json .firmware flash info unirom.rom)" Unirom

	make_image 4K other >other.rom
	set_bytes other.rom 124 '\xf0\x0f\x00\x1f'
	equal "$(json .firmware flash info other.rom)" null
	pattern 4096 >junk
	refuses 1 'junk: .*boot signature' xplorer flash info junk
}

@test "the question names what goes and what comes, and --yes does not silence the warning" {
	cart 256K chip=AT29C020
	make_stock stock.rom
	make_image 4K 'Unirom is not licensed' >unirom.rom

	equal "$(json '[.old_firmware, .warnings]' "$SIM" flash write --yes stock.rom)" '[null,null]'
	run -2 --separate-stderr xplorer "$SIM" flash write unirom.rom </dev/null
	[[ $stderr == *"cannot talk to Unirom"*"firmware, Xplorer stock firmware 2.005"*"with Unirom from unirom.rom"* ]]

	run -0 --separate-stderr xplorer --json "$SIM" flash write --yes unirom.rom
	[[ $stderr == *"warning: this tool cannot talk to Unirom"* ]]
	equal "$(jq -c '[.new_firmware, .written, (.warnings | length)]' <<<"$output")" '["Unirom",true,1]'
}

@test "an image that was cut short is refused in either form, and only --force writes it" {
	cart 256K chip=AT29C020
	make_stock stock.rom
	head -c 128K stock.rom >cut.rom
	xplorer flash encrypt cut.rom cut.fcd

	for file in cut.rom cut.fcd; do
		refuses 1 "$file: the image is cut short: it has 131072 bytes" \
			xplorer "$SIM" flash write --yes $file
	done
	cmp flash old.rom
	equal "$(backups)" ""
	[[ $(json '.warnings[0].message' flash info cut.fcd) == *"cut short"* ]]
	[[ $(json '.warnings[0].message' "$SIM" flash write --dry-run cut.rom) == *"cut short"* ]]

	xplorer "$SIM" flash write --yes --force cut.rom
	cmp -n 128K flash cut.rom
}

@test "a stock image that ends with its cheats, as the maker's files do, brings no warning" {
	make_stock stock.rom
	set_bytes stock.rom $((0x230b8)) '\x00\x50\x02\x1f'
	set_bytes stock.rom $((0x25000)) 'Game\0\0'
	truncate -s $((0x2500a)) stock.rom
	equal "$(json '[.written, .warnings]' --sim flash write --yes stock.rom)" '[true,null]'
}

@test "an unknown firmware, or one for another board, brings a warning too" {
	make_image 4K new >new.rom
	run -0 --separate-stderr xplorer --sim flash write --dry-run new.rom
	[[ $stderr == *"unknown firmware"*"may be unable to talk to"* ]]

	make_stock stock.rom
	run -0 --separate-stderr xplorer --sim=cart=datel,chip=AT29C020 flash write --dry-run stock.rom
	[[ $stderr == *"cannot talk to Xplorer stock firmware"* ]]
}

@test "a PAR3 is backed up and verified, and written only with --force" {
	cart 512K cart=par3
	xplorer "$SIM" flash backup copy.rom
	cmp copy.rom old.rom
	xplorer "$SIM" flash verify old.rom

	cp old.rom new.rom
	set_bytes new.rom 1000 first
	set_bytes new.rom 400000 second
	refuses 1 'PAR3' xplorer "$SIM" flash write --yes new.rom
	cmp flash old.rom

	xplorer "$SIM" flash write --yes --force new.rom
	cmp flash new.rom
	cmp "$(backups)" old.rom
}

@test "verify explains a difference that lies only in the firmware's settings" {
	cart 256K chip=AT29C020
	make_stock stock.rom
	dd if=stock.rom of=flash conv=notrunc status=none
	set_bytes flash $((0x22600)) a
	set_bytes flash $((0x22eff)) b
	refuses 1 '2 bytes.*22600h-22EFFh, where the firmware keeps its settings' \
		xplorer "$SIM" flash verify stock.rom

	for offset in 0x225ff 0x22f00; do
		set_bytes flash $((offset)) c
		refuses 1 '3 bytes, first at .*, not FFh$' xplorer "$SIM" flash verify stock.rom
		set_bytes flash $((offset)) '\xff'
	done
}

@test "chips with one ID and two ways to be written are told apart" {
	for chip in SST29{EE010A,xE010A,EE020A,{S,V}F0{1,2}0} SST2xEE020A; do
		equal "$(json '.chips[].name' "--sim=chip=$chip" flash info)" "$chip"
	done
}

@test "chips lists the table without a daemon" {
	equal "$(json '.known_chips[] | select(.name == "SST39SF040")' flash chips)" \
		'{"name":"SST39SF040","jedec_id":"bfb7","size":524288,"page_size":4096,"writable":true,"tried_against":"simulator","sources":"flashrom, data sheet"}'
	xplorer flash chips | grep -E '^CAT28F010 +31 b4 +128 +131072 +never +simulator +psx-spx$'
}
