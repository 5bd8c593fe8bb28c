#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# xplorer cheat and xplorer search.
# shellcheck disable=SC2154 # bats sets stderr

load common

SHARED=$BATS_TEST_DIRNAME/../../../shared/files/cheats

make_list() {
	cat >list.txt <<-'EOF'
		Infinite lives
		85B30A21 CE30

		Weapon
		30020000 00??

		Typo
		80O20000 0001

		Counter
		D2020002 0009
		10020002 0001
	EOF
}

# The game takes a life in its next frame.
hit() {
	xplorer poke 800a4c00 01
	eventually has_bytes 800a4c00 00
}

@test "ls names a mistyped row with its line, and shows the other cheats" {
	make_list
	run -0 xplorer cheat ls list.txt
	equal "$output" "   1  xplorer      Infinite lives
   2  any          Weapon  (has blanks)
   3  ?            Typo
      line 8: '80O20000 0001' has the letter O for a zero
   4  gameshark    Counter
3 of 4 cheats understood"
	equal "$(json '[.understood_count, .cheats[0].rows, .cheats[2].error]' cheat ls - <list.txt)" \
		'[3,["800A4C52 0063"],"bad-cheat"]'
}

@test "explain says what each code does, or that the family is needed" {
	equal "$(json '[.cheats[0].codes[].meaning]' cheat explain D2020002 0009 '3002000000??')" \
		'["if the halfword at 80020002h is at most 0009h (9), run the next code","write ??h to the byte at 80020000h"]'

	run -1 xplorer cheat explain 50000302 0001 80010000 0005
	[[ $output == *ambiguous*--family* ]]
	run -0 xplorer cheat explain 50000302 0001 80010000 0005 --family gameshark
	[[ $output == *"write 0005h (5) to 3 halfwords from 80010000h, in steps of 2, adding 1h"* ]]
	run -0 xplorer cheat explain 50000302 0001 80010000 0005 --family xplorer
	[[ $output == *"write the block's 1 byte to 80000302h"* ]]
}

@test "decrypt, encrypt and convert leave a bad cheat out whole, and print the rest" {
	make_list
	run -1 --separate-stderr xplorer cheat convert list.txt --to xplorer
	equal "$output" $'Infinite lives\n800A4C52 0063\n\nWeapon\n30020000 00??'
	[[ $stderr == *'"Counter": line 11'*'no exact equivalent'* && $stderr == *'"Typo": line 8'* ]]

	equal "$(xplorer cheat encrypt 800a4c52 0063)" "85B30A21 CE30"
	equal "$(xplorer cheat decrypt D4000000 0040)" "D4000000 0040"
	refuses 1 "only an Xplorer's" xplorer cheat encrypt list.txt counter

	xplorer cheat convert list.txt counter --to duckstation >list.cht
	run -0 --separate-stderr xplorer cheat convert list.cht --to gameshark
	equal "$output" "$(xplorer cheat decrypt list.txt 4)"
}

@test "a DuckStation cheat takes an option by name, keeps to its range, and may run once" {
	printf '%s\n' '[Gun]' 'Type = Gameshark' 'Option = Big one:10' 'OptionRange = 1:16' \
		'30020000 00??' '[Gift]' 'Activation = Manual' '20020001 0005' >game.cht
	equal "$(json '.cheats[0].rows[0]' cheat decrypt game.cht gun --value 'big one')" "30020000 000A"
	refuses 1 'takes 1 to 10, not 11' xplorer cheat decrypt game.cht gun --value 11

	start_daemon state=game
	xplorer poke 80020001 01
	xplorer cheat on game.cht gift
	equal "$(json .cheats cheat active)" "[]"
	has_bytes 80020001 06
}

@test "cheats go on and off by name and by code, outlive their client, and end with a reset" {
	make_list
	start_daemon state=game
	xplorer poke 80020000 00000000
	refuses 2 'has 4 cheats' xplorer cheat on list.txt
	refuses 1 '"Weapon".*has blanks' xplorer cheat on list.txt lives weapon
	equal "$(xplorer cheat active)" "no cheat is on"

	xplorer cheat on list.txt lives weapon counter --value 11
	xplorer cheat on list.txt weapon --value 2a
	xplorer cheat on 30020001 0007
	equal "$(json '[.cheats[] | [.name, .engine]]' cheat active)" \
		'[["Infinite lives","cart"],["Counter","daemon"],["Weapon","cart"],["","cart"]]'
	eventually has_bytes 80020000 2a070a00

	xplorer cheat off WEAP
	xplorer cheat off "$(xplorer cheat encrypt 30020001 0007 --key 7)"
	xplorer cheat off list.txt 1
	refuses 1 '"lives" is not on' xplorer cheat off lives
	xplorer poke 80020000 00000000
	eventually has_bytes 80020000 00000a00

	xplorer reboot
	equal "$(json .cheats cheat active)" "[]"
}

# many_cheats COUNT: each writes a byte of its own, from 80020000h.
many_cheats() {
	awk -v count="$1" 'BEGIN { for (i = 0; i < count; i++) printf "N%d\n3002%04X 0001\n", i, i }'
}

@test "of more cheats than fit none goes on, none writes, and those that were on stay" {
	many_cheats 130 >many.txt
	start_daemon state=game
	xplorer poke 80020000 00000000
	xplorer cheat on 30030000 0007 --name N1
	xplorer cheat on 30030001 0008 --name other

	refuses 1 'limit is 128' xplorer cheat on many.txt --all
	equal "$(json '[.cheats[] | [.name, .rows[]]] | sort' cheat active)" \
		'[["N1","30030000 0007"],["other","30030001 0008"]]'
	has_bytes 80020000 00000000
	equal "$(json .frozen info)" false
}

# entry NAME HEXROWS: as an Xplorer's database has it.
entry() {
	printf '%s\0%b' "$1" "$(printf '%02x%s' $((${#2} / 12)) "$2" | sed 's/../\\x&/g')"
}

@test "--all takes one game of a firmware, under its master code, without what is off or cannot run" {
	{
		printf '%16sSony\0\xff\xff\xff\xffRally\0\6' ''
		entry Auto F00200000001
		entry Heading ''
		entry Filler CDEEF45C0008
		entry Fuel 300200020064
		entry Slow 380200030001
		entry Broken 500200040FFF
		printf 'No cheats\0\0Rally 2\0\1'
		entry Fuel 300200050001
		printf '\xff\xff\xff\xff'
	} >image
	start_daemon state=game
	xplorer poke 80020000 000000000000
	refuses 1 'several games' xplorer cheat on image --game rall --all

	equal "$(json '[[.cheats[].rows], [.left_off[].name]]' cheat on image --game rally --all)" \
		'[[["F0020000 0001","30020002 0064"]],["Heading","Filler","Slow","Broken"]]'
	has_bytes 80020000 000000000000
	xplorer poke 80020000 01
	eventually has_bytes 80020000 010064000000
}

@test "a cheat that is off by default goes on by its name, and not with --all" {
	printf '%s\n' '"Game"' '"Fuel" .off' '30020000 0001' '"Fuel 2" .off' '30020001 0001' .end >list
	equal "$(json '[.cheats[].name]' --sim=state=game cheat on list Fuel)" '["Fuel"]'
	run -1 xplorer --sim=state=game cheat on list --all
	[[ $output == *'"Fuel 2" stays off'*'no cheat of list is left'* ]]
	equal "$(xplorer cheat decrypt list | json '[.cheats[].off_by_default]' cheat ls -)" '[true,true]'
}

@test "a Saturn's type 0 is written once, alone or beside a code that stays" {
	start_daemon cart=saturn
	equal "$(json '.cheats[0].engine' cheat on 06041000 0003)" once
	has_bytes 06041000 0003

	xplorer cheat on 06041000 0004 16041002 0005
	eventually has_bytes 06041000 00040005
	xplorer poke 06041000 00000000
	eventually has_bytes 06041000 00000005
}

@test "what RetroArch's search found is a Saturn's by its folder, or by --family" {
	mkdir 'Sega - Saturn'
	printf 'cheat0_%s\n' 'handler = 1' 'address = 1052672' 'memory_search_size = 4' 'value = 356' |
		tee list.cht >'Sega - Saturn/list.cht'
	equal "$(xplorer cheat decrypt list.cht)" "80101000 0164"
	equal "$(xplorer cheat decrypt Sega*/list.cht)" "16001000 0164"
	equal "$(xplorer cheat decrypt list.cht --family saturn)" "16001000 0164"
}

@test "rows on the command line may be full-width" {
	equal "$(xplorer cheat decrypt '８００Ａ４Ｃ５２　００６３')" "800A4C52 0063"
}

@test "lines that are no part of a cheat are pointed out" {
	printf '%s\n' Lives '800A4C52 0063' '<row>800A4C54 0001</row>' >list
	run -0 --separate-stderr xplorer cheat decrypt list
	equal "$stderr" "xplorer: note: list: line 3 is no part of a cheat"
	equal "$(json .unread_count cheat ls list)" 1
}

@test "key 7 comes with a warning" {
	run -0 --separate-stderr xplorer cheat encrypt 880A4C52 BEEF --key 7
	equal "$output" "8FEA2345 9024"
	[[ $stderr == *'wipes the flash'*'Pro 2.14'* ]]
	[[ $(json '.warnings[0].message' cheat encrypt 880A4C52 BEEF --key 7) == *'wipes the flash'* ]]
	run -0 --separate-stderr xplorer cheat encrypt 880A4C52 BEEF --key 6
	equal "$stderr" ""
}

@test "the first SIGTERM ends the work on a long list" {
	many_cheats 60000 >many.txt
	mkfifo pipe
	for command in ls decrypt; do
		xplorer cheat "$command" many.txt >pipe 2>error 3>&- &
		STARTED+=("$!")
		exec {reader}<pipe
		read -ru "$reader"
		kill "$!"
		(($(wc -l <&"$reader") < 30000))
		exec {reader}<&-
		finish "$!"
		equal "$status $(head -n 1 error)" "1 xplorer: cancelled"
	done
}

@test "saved cheats come back with their names, rows and families" {
	local what='[.cheats[] | [.name, .family, .rows]]' before

	start_daemon state=game
	refuses 1 'no cheat is on' xplorer cheat save kept.txt
	xplorer cheat on 50000302 0001 80020000 0005 --family gameshark --name '3002 0000 0001 (old)'
	xplorer cheat on D2020000 0005 30020010 0001 --family duckstation --name Less
	xplorer cheat on 30020011 0001
	before=$(json "$what" cheat active)
	equal "$(xplorer cheat save kept.txt)" "kept.txt: 3 cheats"
	xplorer cheat save kept.txt

	xplorer cheat off --all
	equal "$(json "$what" cheat on kept.txt --all)" "$before"

	make_list
	refuses 1 'did not write it' xplorer cheat save list.txt
	xplorer cheat save list.txt --replace
	cmp list.txt kept.txt
}

@test "a found code is added to a list in that list's format, or not at all" {
	local what='[.format, (.cheats[] | [.name, .rows[]])]'

	xplorer --sim search start 80020000 4
	xplorer search code 1 99 --name Lives --append new.txt
	xplorer search code 2 -1 --name '80020002 FFFF' --append new.txt
	equal "$(json "$what" cheat ls new.txt)" \
		'["text",["Lives","80020000 0063"],["80020002 FFFF","80020002 FFFF"]]'

	[[ $(json '.warnings[0].message' search code 1 --name Lives --append new.txt) == *'"Lives" already' ]]

	printf '[A]\nType = Gameshark\n30020000 0001' >duck.cht
	equal "$(json .warnings search code 1 99 --name Lives --append duck.cht)" null
	equal "$(json "$what" cheat ls duck.cht)" \
		'["duckstation",["A","30020000 0001"],["Lives","80020000 0063"]]'

	echo 'cheat0_code = 30020000+0001' >retro.cht
	iconv -t UTF-16 new.txt | tee wide.txt >copy
	refuses 1 'format retroarch' xplorer search code 1 --name Lives --append retro.cht
	refuses 1 'not be read back' xplorer search code 1 --name Lives --append wide.txt
	cmp wide.txt copy
	refuses 2 'needs --name' xplorer search code 1 --append new.txt
}

# keeps VALUES STEP...: the step leaves hits of those values. It is then undone.
keeps() {
	equal "$(json '[.hits[].value] | join(" ")' search "${@:2}")" "$1"
	xplorer search undo >/dev/null
}

@test "a search takes negative values and ranges" {
	start_daemon state=game
	xplorer poke 80020000 80fbff00057f
	xplorer search start 80020000 6 --bits 8
	keeps '251' equal -5
	keeps '251 255 0 5' equal -5..5
	keeps '128 127' equal 100..0x80
	keeps '255 0 5 127' greater -5
	keeps '128 251' less -1
	keeps '' less -128
	[[ $(xplorer search ls) == *"fb  251  -5"* ]]

	xplorer poke 80020003 fe0870
	keeps '8' plus 1..3
	keeps '254' minus 1..3
	keeps '254' plus -2
	refuses 2 'from -128 to 255' xplorer search equal -129
	refuses 2 'is empty' xplorer search equal 5..1
}

@test "a search finds text at any address, also in Shift JIS" {
	start_daemon state=game
	xplorer poke 80020000 004b49544500004b49540096b39347004b49
	xplorer search start 80020000 18
	equal "$(json '[.bits, .hits[].address]' search text KIT)" '[8,"80020001","80020007"]'
	equal "$(json '[.hits[].address]' search text KITE)" '["80020001"]'
	xplorer search start 80020000 18
	equal "$(json '[.hits[].address]' search text 無敵)" '["8002000b"]'
	refuses 1 '1 to 256 bytes' xplorer search text ''
}

@test "the menu takes no cheat" {
	refuses 1 'need a running game' xplorer --sim cheat on 800A4C52 0063
}

@test "off takes just the cheats that it is given, and of a whole list those that are on" {
	start_daemon state=game
	printf '30020000 0001\n\nLives\n30020001 0002\n\nLIVES\n30020002 0003\n' >list.txt
	xplorer cheat on list.txt 2 3
	equal "$(json '[.cheats[].name]' cheat off list.txt 3)" '["LIVES"]'
	refuses 1 'is not on' xplorer cheat off list.txt 1
	equal "$(json '[.cheats[].name]' cheat off list.txt)" '["Lives"]'

	xplorer cheat on list.txt 2 3
	equal "$(json '[.cheats[].name]' cheat off LIVES)" '["LIVES"]'
	mkdir lives
	equal "$(json '[.cheats[].name]' cheat off lives)" '["Lives"]'
}

@test "a value with many leading zeros is read to its end" {
	equal "$(xplorer cheat decrypt 800A4C52 '00??' --value "$(printf '%040x' 99)")" '800A4C52 0063'
}

@test "a search finds the life counter in five steps, and its code holds it while another watches" {
	start_daemon state=game,lives=5
	refuses 1 'no search' xplorer search changed
	xplorer search start
	hit
	xplorer search less
	xplorer search unchanged
	hit
	xplorer search minus 1
	equal "$(json '[.hit_count, .hits[0]]' search equal 3)" '[1,{"address":"800a4c52","value":3}]'

	equal "$(json .hit_count search equal 4)" 0
	equal "$(json '[.step_count, .hit_count]' search undo)" '[4,1]'
	equal "$(xplorer search code 800a4c52 99)" "800A4C52 0063"

	start xplorer --json search watch --interval 10 >seen
	eventually grep -q '"data": "0300"' seen
	xplorer search code | xplorer cheat on -
	for _ in 1 2 3; do
		hit
		has_bytes 800a4c52 0300
	done
	has_bytes 800a4c58 0500

	equal "$(jq -r '.data // empty' seen)" 0300

	xplorer cheat off --all
	hit
	eventually grep -q '"data": "0200"' seen
}

@test "a search in a file of one's own overwrites no other file, and notices damage" {
	start_daemon state=game
	xplorer poke 80020000 0100000002000000
	echo notes >mine
	refuses 1 'not a stored search' xplorer search start --file mine
	equal "$(cat mine)" notes

	xplorer search start 80020000 8 --bits 32 --file found
	xplorer poke 80020006 01
	xplorer --method stock search plus 65536 --file found
	equal "$(xplorer search code --file found)" $'80020004 0002\n80020006 0001'

	truncate -s -1 found
	refuses 1 damaged xplorer search ls --file found
}

@test "a hit's number is never taken for an address, however many hits there are" {
	xplorer --sim search start 80010000 32K
	equal "$(xplorer search code 10002 0)" "80014E22 0000"
	equal "$(xplorer search code 80010002 0)" "80010002 0000"
	equal "$(xplorer search code 0x10002 0)" "80010002 0000"
	refuses 1 "no hit 16385" xplorer search code 16385
	refuses 1 "no hit 0x1" xplorer search code 0x1
}

@test "the shared rows and blocks match in both directions, and every shared list opens" {
	[ -d "$SHARED" ] || skip "120 real rows, 4 blocks and 5 real lists not read: no ../shared"

	xplorer cheat decrypt "$SHARED/blocks-encrypted.txt" | cmp - "$SHARED/blocks-plain.txt"
	xplorer cheat encrypt "$SHARED/blocks-plain.txt" | cmp - "$SHARED/blocks-encrypted.txt"
	for key in 4 5 6 7; do
		grep "^.$key" "$SHARED/decrypt.tsv" >rows
		cut -f1 rows | xplorer cheat decrypt - | cmp - <(cut -f2 rows)
		cut -f2 rows | xplorer cheat encrypt --key "$key" - | cmp - <(cut -f1 rows)
	done
	for list in "$SHARED"/*.cht; do
		(($(json '.cheats | length' cheat ls "$list") >= 8))
	done
}

@test "a lone cheat with no name and no rows is still there after decrypt" {
	echo 'cheat0_code = ""' >empty.cht
	xplorer cheat decrypt empty.cht >plain.txt
	equal "$(json '.cheats | length' cheat ls plain.txt)" 1
}
