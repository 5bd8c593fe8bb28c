#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# xplorer cheat and xplorer search. $XPLORER_REAL_CHEATS names a checkout of libretro-database.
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
	equal "$(xplorer cheat convert list.cht --to gameshark)" "$(xplorer cheat decrypt list.txt 4)"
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

@test "the menu takes no cheat" {
	refuses 1 'need a running game' xplorer --sim cheat on 800A4C52 0063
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
	refuses 1 'no stored search' xplorer search start --file mine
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

@test "98% of libretro's PlayStation cheats are understood" {
	[ -n "${XPLORER_REAL_CHEATS:-}" ] ||
		skip "22,144 real cheats not read: set XPLORER_REAL_CHEATS to a checkout of libretro-database"

	cd "$OLDPWD"
	for list in "$XPLORER_REAL_CHEATS/cht/Sony - PlayStation"/*.cht; do
		xplorer --json cheat ls "$list"
	done >"$BATS_TEST_TMPDIR/all"
	jq -se '[.[].cheats[]] | length > 22000 and (map(select(.understood)) | length) > 0.98 * length' \
		"$BATS_TEST_TMPDIR/all"
}
