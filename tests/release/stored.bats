#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The files that users keep. The search is the only one in a format of ours.
# shellcheck disable=SC2154 # bats sets stderr

load ../cli/common
load ../cli/inputs
load stored

# hits COMMAND: of the search in the file `search`.
hits() {
	json '[.step_count, .hit_count, (.hits[:3][] | .address[6:], .value)] | join(" ")' \
		search "$1" --file search
}

@test "the stored search of each release opens whole, back to its start, and goes on" {
	start_daemon state=game
	xplorer poke 80100000 "$(printf '%02x00' {1..39} 7)"
	for sample in "$RELEASE"/stored-search-*.bin; do
		cp "$sample" search
		equal "$(json '[.bits, .address, .length]' search ls --file search)" '[16,"80100000",80]'
		equal "$(hits ls)" "3 1 02 257"
		equal "$(hits undo)" "2 2 02 259 24 277"
		equal "$(hits undo)" "1 3 02 259 24 276 4e 0"
		equal "$(hits undo)" "0 40"
		equal "$(json '[.hits[].value] == [range(1; 41)]' search ls --file search)" true
		equal "$(hits changed)" "1 1 4e 7"
	done
}

@test "a search is stored as the sample of its version is, byte for byte" {
	make_search search
	cmp search "$(sample_of search)"
}

@test "a search of a later version is refused by its number, and left alone" {
	cp "$RELEASE/stored-search-1.bin" search
	set_bytes search 8 '\xff'
	cp search before
	refuses 1 "has version 255" xplorer search undo --file search
	[[ $stderr == *"Update xplorer"* ]]
	cmp search before
}

@test "all else in the state folder is a raw card or a raw flash image, which other tools open" {
	make_save BAONE 1
	xplorer memcard convert BAONE.raw card.mcr
	xplorer memcard convert card.mcr card.gme
	xplorer memcard format --yes card.gme
	make_image 128K old | tee flash >old.rom
	make_image 4K new >new.rom
	xplorer --sim=chip=SST29EE010,flash=flash flash write --yes new.rom
	xplorer --sim search start 80100000 2

	cd "$XDG_STATE_HOME/xplorer"
	equal "$(find . -type f | sed -E 's/[0-9]{4}-[0-9]{2}-[0-9]{2}-[0-9]{6}/DATE/' | sort | xargs)" \
		"./flash/DATE-SST29EE010.rom ./memcards/DATE-card_gme.mcr ./search/current"
	cmp memcards/* "$OLDPWD/card.mcr"
	cmp flash/* "$OLDPWD/old.rom"
}
