#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Many saves at once, and the names of raw saves.
# shellcheck disable=SC2154 # bats sets stderr

load common
load memcard

@test "get --all and put carry every save to a new card, in each format" {
	make_card card
	for format in mcs psx raw; do
		equal "$(json '[.folder, .saves[].file] | join(" ")' \
			memcard get card --all "$format" --format "$format")" \
			"$format $format/BAONE.$format $format/BETWO.$format"
		equal "$(json .created memcard put "$format.gme" "$format"/*)" true
		equal "$(json .format memcard ls "$format.gme")" gme
		holds "$format.gme" BAONE BETWO
	done
}

@test "get --all reads a slot, and keeps a file that it replaces" {
	make_card card
	mkdir out
	echo precious >out/BETWO.mcs
	backup=$(json '.saves[1].backup' --sim=card1=card memcard get 1 --all out/)
	equal "$(<"$backup")" precious
	holds out/BETWO.mcs BETWO
	refuses 2 "a CARD and a FOLDER" xplorer memcard get card --all BAONE out
	refuses 2 "a CARD and a FOLDER" xplorer memcard get card --all
	refuses 2 "needs CARD NAME" xplorer memcard get card
	refuses 1 "Not a directory" xplorer memcard get card --all BAONE.raw
}

@test "get --all gives saves whose names differ only in case a file each" {
	make_card card
	xplorer memcard put --name baone card BETWO.raw
	xplorer memcard get card --all out
	equal "$(names "out/baone (2).mcs")" baone
}

@test "get without FILE names the file after the save, and spares the card" {
	make_card BAONE.mcr
	run -0 xplorer memcard get BAONE.mcr @2
	equal "$output" "saved: BETWO.mcs"
	holds BETWO.mcs BETWO
	refuses 2 "overwrite the card" xplorer memcard get BAONE.mcr BAONE --format mcr
}

@test "put adds all of its files or none, and then makes no card" {
	make_card card
	make_save BABIG 13
	refuses 1 "this needs 16" xplorer memcard put new BAONE.raw BETWO.raw BABIG.raw
	refuses 1 "two of those saves are named 'BAONE'" xplorer memcard put new card BAONE.raw
	refuses 1 "cannot read missing" xplorer memcard put new BAONE.raw missing
	refuses 2 "--name is for one save" xplorer memcard put --name X new BAONE.raw BETWO.raw
	for number in {1..16}; do
		cp BAONE.raw "BA$number"
	done
	refuses 1 "more saves than the 15" xplorer memcard put new BA{1..16}
	[ ! -e new ]
	refuses 2 "replace 'BAONE', 'BETWO' on card" xplorer memcard put --replace card B{AONE,ETWO}.raw
}

@test "a raw save gets the name that its game looks for" {
	make_save BESLES-00001ONE 1
	cp BESLES-00001ONE.raw "One (Europe) (En,Fr)-BESLES-00001ONE.srm"
	run -0 --separate-stderr xplorer memcard put card One*.srm
	equal "$stderr" ""
	holds card BESLES-00001ONE
}

@test "a raw save whose name cannot be known lists, and says so" {
	make_save backup 1 TITLE
	cp backup.raw "A long title without a code.srm"
	equal "$(json '.saves[0] | .name + .title' memcard ls A*.srm)" "?TITLE"
	refuses 1 "name cannot be known" xplorer memcard put card A*.srm
	refuses 1 "name cannot be known" xplorer memcard convert A*.srm out.mcs
	refuses 1 "name cannot be known" xplorer memcard get A*.srm @1
	equal "$(json .warnings memcard put --name BESLES-00001ONE card A*.srm)" null
	[[ $(json '.warnings[0].message' memcard put card backup.raw) == *"cannot be known"* ]]
	equal "$(names card)" "BESLES-00001ONE backup"
}

@test "a card that RetroArch compressed stays compressed when it changes" {
	make_card card
	xplorer memcard convert --format rzip card game.srm
	xplorer memcard rm --yes game.srm BAONE
	equal "$(head -c 6 game.srm)" "#RZIPv"
	equal "$(names game.srm)" BETWO
}

@test "the raw saves of save-file-converter go onto a card under their games' names" {
	[ -n "${XPLORER_REAL_SAVES:-}" ] ||
		skip "third-party saves not read: set XPLORER_REAL_SAVES to a checkout of euan-forrester/save-file-converter"

	mapfile -t saves < <(find "$XPLORER_REAL_SAVES/frontend/tests/data/save-formats/ps1" -name '*.srm')
	((${#saves[@]}))
	for save in "${saves[@]}"; do
		name=${save%.srm}
		name=BAS${name##*BAS}
		equal "$(names "$save")" "$name"
		rm -f card
		equal "$(json .warnings memcard put card "$save")" null
		xplorer memcard get --format raw card "$name" - | cmp - "$save"
	done
	echo "# figure: ${#saves[@]} raw saves" >&3
}
