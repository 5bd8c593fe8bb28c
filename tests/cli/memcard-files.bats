#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Memory cards in files. No daemon runs.
# shellcheck disable=SC2154 # bats sets stderr

load common
load memcard

@test "every save of the real files comes out with its hash" {
	need_real_cards
	for file in $(real_cards); do
		has_expected_saves "$file" xplorer memcard get "$REAL_CARDS/$file"
		xplorer memcard check "$REAL_CARDS/$file"
	done
	equal "$(json '.saves[0].title' memcard ls "$REAL_CARDS/cut-short.gme")" \
		"CASTLEVANIA-2 PHOENIX 208%"
	xplorer memcard format new.mcr
	cmp new.mcr "$REAL_CARDS/empty.mcr"
}

@test "ls shows name, blocks, region and title" {
	make_card card
	make_save BIKANA 1 '\x83\x5a\x81\x5b\x83\x75\x81\x40\x82\x50'
	xplorer memcard put card BIKANA.raw
	run -0 xplorer memcard ls card
	equal "${lines[2]}" "BETWO                      2  Europe   @2   BETWO"
	equal "${lines[4]}" "11 of 15 blocks free"
	equal "$(LC_ALL=C json '.saves[2]' memcard ls - <card)" \
		'{"name":"BIKANA","blocks":1,"region":"Japan","title":"セーブ 1","first_block":4,"condition":"intact"}'
}

@test "a save goes through every format, and each is told by content" {
	make_save BETWO 2
	cp BETWO.raw BETWO
	last=BETWO
	for format in psx gme mcs vgs rzip mcr; do
		xplorer memcard convert "$last" "out.$format"
		mv "out.$format" "$format.dat"
		last=$format.dat
		equal "$(json .format memcard ls "$last")" "$format"
	done
	holds "$last" BETWO
}

@test "the signed formats are read, and not written" {
	make_card card
	refuses 1 "vmp file is signed" xplorer memcard convert card out.VMP
	[[ $stderr == *"as .mcr. MemcardRex"* ]]
	refuses 1 "psv file is signed" xplorer memcard get card BAONE out.psv
	[[ $stderr == *"as .mcs. MemcardRex"* ]]
	[[ ! -e out.VMP && ! -e out.psv ]]
	{ printf '\0PMV\x80' && head -c 123 /dev/zero && cat card; } >psp
	holds psp BETWO
	refuses 1 "vmp file is signed" xplorer memcard rm --yes psp BAONE
}

@test "a change keeps the file's format, and a dated raw backup" {
	make_card before.mcr
	xplorer memcard convert before.mcr card.gme
	run -0 xplorer memcard rm --yes card.gme BAONE
	[[ ${lines[0]} =~ ^backup:\ ($XDG_STATE_HOME/xplorer/memcards/20[0-9-]+-card_gme.mcr)$ ]]
	first=${BASH_REMATCH[1]}
	second=$(json .backup memcard format --yes card.gme)
	cmp "$first" before.mcr
	equal "$(names "$second")" BETWO
	equal "$(json '[.format, .free_blocks]' memcard ls card.gme)" '["gme",15]'

	xplorer memcard restore --yes card.gme "$first"
	holds card.gme BAONE BETWO
	equal "$(json .backup memcard restore --yes card.gme "$first")" null
}

@test "without a backup there is no change" {
	make_card card
	cp card before
	XDG_STATE_HOME=$PWD/before refuses 1 "cannot make" xplorer memcard format --yes card
	cmp card before
	[[ $(XDG_STATE_HOME='' HOME=$PWD json .backup memcard format --yes card) == \
		"$PWD/.local/state/xplorer/memcards/"* ]]
}

@test "an output file loses no card" {
	make_card card.mcr
	cp card.mcr before
	refuses 2 "overwrite the card" xplorer memcard get card.mcr BAONE ./card.mcr
	refuses 1 "has 2 saves" xplorer memcard convert card.mcr out.mcs
	refuses 2 "is a slot" xplorer memcard convert card.mcr 1
	xplorer memcard convert card.mcr all.raw
	cmp all.raw before
	cmp "$(json .backup memcard convert BAONE.raw card.mcr)" before
	cmp "$(json .backup memcard get before BAONE --icon all.raw)" before
}

@test "what destroys asks, and only a yes goes ahead" {
	make_card card
	cp card before
	refuses 2 "would delete 'BAONE' from card" xplorer memcard rm card BAONE
	refuses 2 "erase everything \(2 saves: 'BAONE', 'BETWO'\)" xplorer memcard format card
	refuses 2 "overwrite everything" xplorer memcard restore card before
	refuses 2 "replace 'BAONE' on card" xplorer memcard put --replace card BAONE.raw
	run -1 at_terminal "" "xplorer memcard rm card BAONE"
	cmp card before
	at_terminal y "xplorer memcard rm card BAONE"
	equal "$(names card)" BETWO
}

@test "a file that another program changes or holds is left alone" {
	make_card card
	run -1 at_terminal y "xplorer memcard format card" xplorer memcard rm --yes card BAONE
	[[ $output == *"changed by another program"* ]]
	refuses 1 "is locked" flock card xplorer memcard format --yes card
	holds card BETWO
}

@test "a deleted save comes back" {
	make_card card
	xplorer memcard rm --yes card BETWO
	refuses 1 "'BETWO' is deleted" xplorer memcard get card BETWO out.raw
	equal "$(names card --deleted)" "BAONE BETWO"
	xplorer memcard get --deleted card BETWO out.raw
	cmp out.raw BETWO.raw
	xplorer memcard cp --deleted card BETWO card
	holds card BAONE BETWO

	xplorer memcard rm --yes card BETWO
	refuses 1 "as @2 and @4" xplorer memcard get --deleted card BETWO out.raw
	xplorer memcard cp --deleted card @4 card
}

@test "a full card, a name that exists and a wrong file change nothing" {
	make_card card
	cp card before
	make_save BABIG 13
	refuses 1 "12 of 15 blocks free, and this needs 13" xplorer memcard put card BABIG.raw
	refuses 1 "'BAONE' already exists" xplorer memcard put card BAONE.raw
	refuses 1 "has no save 'BAON'" xplorer memcard rm --yes card BAON
	fails_as invalid memcard rm --yes card BAON
	refuses 1 "one save, and no card" xplorer memcard put BAONE.raw card
	refuses 1 "one save, and no card" xplorer memcard restore --yes card BAONE.raw
	refuses 1 "has no name" xplorer memcard put card - <BAONE.raw
	refuses 2 "no slot 3" xplorer memcard ls 3
	echo letter >text
	refuses 1 "looks like text" xplorer memcard format --yes text
	head -c 128K /dev/zero >blank
	refuses 1 "not formatted" xplorer memcard put blank BAONE.raw
	cmp card before
	[ ! -e "$XDG_STATE_HOME" ]

	xplorer memcard put --replace --yes --name BETWO card BABIG.raw
	mv BABIG.raw BETWO.raw
	holds card BAONE BETWO
}

@test "cp copies all saves or none" {
	make_card card
	xplorer memcard format other
	xplorer memcard cp card BETWO other
	refuses 1 "'BETWO' already exists" xplorer memcard cp card other
	equal "$(names other)" BETWO
	equal "$(json '[.saves[].name]' memcard cp --replace --yes card other)" '["BAONE","BETWO"]'
	holds other BAONE BETWO
}

@test "a damaged card is not changed, and its intact saves are read" {
	make_card card
	make_loop card
	cp card before
	xplorer memcard format other
	for command in "put card BAONE.raw" "rm --yes card BAONE" "get card BETWO x" \
		"convert card x" "restore --yes other card" "cp card other"; do
		read -ra words <<<"$command"
		refuses 1 "loop in its block chain" xplorer memcard "${words[@]}"
	done
	cmp card before
	run -1 xplorer memcard check card
	[[ ${lines[0]} == "fault: the save 'BETWO' has a loop"* ]]
	run -1 --separate-stderr xplorer --json memcard ls card
	equal "$(jq -c '[.saves[].condition, .error]' <<<"$output")" '["intact","damaged","bad-file"]'

	holds card BAONE
	xplorer memcard cp --force card other
	equal "$(names other)" BAONE
	xplorer memcard backup card copy
	cmp copy before
}

@test "a bad checksum takes --force, and a missing block cannot be forced" {
	make_card card
	head -c 24K card >short
	refuses 1 "cut off" xplorer memcard get --force short BETWO out.raw
	refuses 1 "cut off" xplorer memcard convert --force short out.mcr
	set_bytes card '2 * 128 + 127' x
	refuses 1 "bad checksum" xplorer memcard get card BETWO out.raw
	xplorer memcard get --force card BETWO out.raw
	cmp out.raw BETWO.raw
}

@test "a name or a title leads to no other path and is no escape" {
	make_save BAONE 1 '\e]0;x\a'
	mkdir here && cd here
	xplorer memcard format card
	run -0 xplorer memcard put --name $'../\e[2J\xff' card ../BAONE.raw
	[[ $output != *$'\e'* ]]
	run -0 xplorer memcard ls card
	[[ ${lines[1]} == '../\x1b[2J\xff '*'\x1b]0;x\x07' ]]
	xplorer memcard get card '../\x1b[2J\xff' out.raw
	cmp out.raw ../BAONE.raw
	refuses 1 "Is a directory" xplorer memcard get card @1 .
	xplorer memcard get card @1
	equal "$(LC_ALL=C && echo *)" "%2E%2E%2F%1B%5B2J%FF.mcs card out.raw"
}

@test "the icon is a PNG of 16 by 16 with alpha" {
	make_card card
	xplorer memcard get card BAONE one.mcs --icon icon.png
	equal "$(od -An -tx1 -j12 -N14 icon.png)" " 49 48 44 52 00 00 00 10 00 00 00 10 08 06"
	xplorer memcard get one.mcs BAONE alone.png
	cmp icon.png alone.png
}
