#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The Saturn's and the N64's saves in files. No daemon runs.
# shellcheck disable=SC2154 # bats sets stderr

load common
load volumes

# bytes_at FILE OFFSET COUNT
bytes_at() {
	od -An -v -tx1 -j "$2" -N "$3" "$1" | tr -d ' \n'
}

@test "a Saturn's save lies in its image as the BIOS has it" {
	make_bup ONE 100
	xplorer memcard put card.bkr ONE.bup
	equal "$(stat -c %s card.bkr) $(head -c 16 card.bkr)" "32768 BackUpRam Format"
	equal "$(bytes_at card.bkr 128 40)" \
		800000004f4e450000000000000000014120beb0ccde00000000008de22e00000064000300040000
	equal "$(bytes_at card.bkr 168 28)" "$(bytes_at ONE.raw 0 24)00000000"
	equal "$(json '[.kind, .free_blocks, .total_blocks, .saves[0]]' memcard ls card.bkr)" \
		'["saturn",507,510,{"name":"ONE","blocks":3,"region":null,"title":"A ｾｰﾌﾞ","first_block":2,"condition":"intact"}]'
}

@test "Saturn saves go through every format, and each is told by content" {
	make_bup ONE 100
	make_bup TWO 9000
	xplorer memcard put last ONE.bup TWO.bup
	for format in bcr:524288 expanded:1048576 ar:131072 mister:1114112 bkr:32768 expanded:65536; do
		xplorer memcard convert --format "${format%:*}" last next
		mv next last
		equal "$(json .format memcard ls last):$(stat -c %s last)" "$format"
		has_saves last ONE TWO
	done
	equal "$(bytes_at last 0 4)" ff42ff61
	xplorer memcard get last --all out
	cmp out/TWO.bup TWO.bup
}

@test "a packed file stays packed when it changes" {
	make_bup ONE 100
	make_bup TWO 200
	xplorer memcard put plain.bcr ONE.bup
	gzip <plain.bcr >card.bcr
	xplorer memcard put card.bcr TWO.bup
	gunzip <card.bcr >plain.bcr
	has_saves plain.bcr ONE TWO
	head -c 200 card.bcr >cut.bcr
	refuses 1 "gzip file that is damaged or cut off" xplorer memcard ls cut.bcr
}

@test "a Saturn's save is renamed, replaced, deleted and brought back" {
	make_bup ONE 100
	xplorer memcard put card.bkr ONE.bup
	xplorer memcard put --name TWO card.bkr ONE.raw
	cp ONE.raw TWO.raw
	refuses 2 "1 to 11 bytes" xplorer memcard put --name TWELVE_BYTES card.bkr ONE.bup
	refuses 1 "'ONE' already exists" xplorer memcard put card.bkr ONE.bup
	make_bup ONE 300
	xplorer memcard put --replace --yes card.bkr ONE.bup
	cp card.bkr before
	cmp "$(json .backup memcard rm --yes card.bkr TWO)" before
	has_saves card.bkr ONE
	xplorer memcard cp --deleted card.bkr TWO card.bkr
	has_saves card.bkr ONE TWO
}

@test "what does not fit, is damaged or is another console's changes nothing" {
	make_bup ONE 100
	make_bup BIG 40000
	make_note NABE 1
	xplorer memcard put card.bkr ONE.bup
	xplorer memcard put large.bcr BIG.bup
	cp card.bkr before
	refuses 1 "507 of 510 blocks free, and this needs 691" xplorer memcard put card.bkr BIG.bup
	refuses 1 "too small" xplorer memcard restore --yes card.bkr large.bcr
	refuses 1 "is for an N64's controller pak" xplorer memcard put card.bkr NABE.note
	head -c 100 BIG.bup >cut.bup
	refuses 1 "36 of its 40000 bytes" xplorer memcard put card.bkr cut.bup
	cmp card.bkr before

	set_bytes card.bkr 162 '\x7f'
	cp card.bkr before
	refuses 1 "'ONE' lists block 32515" xplorer memcard rm --yes card.bkr ONE
	cmp card.bkr before
	xplorer memcard backup card.bkr copy
	cmp copy before
	head -c 20000 large.bcr >short.bcr
	run -1 xplorer memcard check short.bcr
	[[ ${lines[0]} == "fault: it has 20000 bytes"* ]]
}

@test "a note lies in its pak as the console has it" {
	make_note NABE 2
	xplorer memcard put pak.mpk NABE.note
	equal "$(bytes_at pak.mpk 56 8)" 000101000101fef1
	equal "$(bytes_at pak.mpk 256 16)" 00720000000000000000000600010003
	equal "$(bytes_at pak.mpk 512 256)" "$(bytes_at pak.mpk 256 256)"
	equal "$(bytes_at pak.mpk 768 18)" 4e4142453031000502000000110000001a1b
	cmp -i 1280:0 -n 512 pak.mpk NABE-AB.1.raw
	equal "$(json '[.kind, .free_blocks, .saves[0]]' memcard ls pak.mpk)" \
		'["n64-pak",121,{"name":"NABE-AB.1","blocks":2,"region":"America","title":"AB.1","first_block":5,"condition":"intact"}]'
}

@test "notes go through every format, and each is told by content" {
	make_note NABE 2
	make_note NCDJ 30
	tail -c +17 NCDJ.note >old-style
	xplorer memcard put last NABE.note old-style
	for format in n64:36928 srm:296960 mpk4:131072 mpk:32768; do
		xplorer memcard convert --format "${format%:*}" last next
		mv next last
		equal "$(json .format memcard ls last):$(stat -c %s last)" "$format"
		has_saves last NABE-AB.1 NCDJ-AB.1
	done
	xplorer memcard get last NCDJ-AB.1 out.note
	cmp out.note NCDJ.note
}

@test "a pak holds 16 notes, and a damaged one is named and not changed" {
	for letter in {A..Q}; do
		make_note "NA${letter}E" 2
	done
	xplorer memcard put pak.mpk NA[A-P]E.note
	refuses 1 "16 saves at most" xplorer memcard put pak.mpk NAQE.note
	refuses 2 "cannot be renamed" xplorer memcard put --name X pak.mpk NAQE.note

	set_bytes pak.mpk 269 '\x05'
	xplorer memcard check pak.mpk
	set_bytes pak.mpk 525 '\x05'
	cp pak.mpk before
	refuses 1 "'NAAE-AB.1' has a loop" xplorer memcard rm --yes pak.mpk NABE-AB.1
	cmp pak.mpk before
	equal "$(json '.saves | length' memcard cp --force pak.mpk new.mpk)" 15
}

@test "SRAM and FlashRAM change their byte order by suffix, and by a text that is known" {
	for chip in ram:sra:32768 flash:fla:131072; do
		IFS=: read -r plain swapped size <<<"$chip"
		noise "$size" 1 >"game.$plain"
		swap_words "game.$plain" expected
		equal "$(json .warnings memcard convert "game.$plain" "game.$swapped")" null
		cmp "game.$swapped" expected
		[[ $(json '.warnings[0].message' memcard convert "game.$swapped" "back.$plain") == \
			*"byte order cannot be told"* ]]
		cmp "back.$plain" "game.$plain"

		set_bytes "game.$plain" 60 ZELDA3
		cp "game.$plain" "flash-cart.$swapped"
		equal "$(json .warnings memcard convert "flash-cart.$swapped" "back.$plain")" null
		cmp "back.$plain" "game.$plain"
	done
}

@test "a short file is filled up with a warning, and a padded one is cut" {
	noise 504 1 >short.eep
	[[ $(json '.warnings[0].message' memcard convert short.eep whole.eep) == *"lacks the last 8"* ]]
	equal "$(bytes_at whole.eep 504 99)" ffffffffffffffff
	{ noise 131072 2 && filled 131072 252; } >wii.fla
	xplorer memcard convert wii.fla out.flash
	equal "$(stat -c %s out.flash)" 131072
}

@test "a file that has grown in text mode is refused, and one that is padded is read" {
	make_bup ONE 100
	make_note NABE 2
	xplorer memcard put pak.mpk NABE.note
	xplorer memcard put pak.n64 NABE.note
	for file in ONE.bup pak.mpk pak.n64; do
		cp "$file" "grown-$file"
		printf '\0' >>"grown-$file"
		fails_as bad-file memcard ls "grown-$file"
		truncate -s %1K "$file"
	done
	has_saves ONE.bup ONE
	has_saves pak.mpk NABE-AB.1
	has_saves pak.n64 NABE-AB.1
}

@test "each memory of RetroArch's file is changed without the others" {
	make_note NABE 2
	noise 512 1 >game.eep
	noise 32768 2 >game.ram
	xplorer memcard convert game.eep game.srm
	xplorer memcard convert game.ram game.srm
	xplorer memcard put game.srm:pak2 NABE.note
	cmp -n 512 game.srm game.eep
	swap_words game.ram swapped
	cmp -i $((0x20800)):0 -n 32768 game.srm swapped
	has_saves game.srm:pak2 NABE-AB.1
	equal "$(json .saves memcard ls game.srm:pak1)" "[]"
	[[ $(json '.warnings[0].message' memcard ls game.srm) == *"part eeprom"*"pak2, sram too" ]]
	xplorer memcard convert game.srm out.sra
	cmp out.sra swapped
	refuses 1 "no part 'cart'" xplorer memcard ls game.srm:cart
}

@test "get does not overwrite the file whose part it reads" {
	make_note NABE 2
	make_note NCDJ 3
	xplorer memcard put game.srm:pak2 NABE.note NCDJ.note
	cp game.srm before
	refuses 2 "overwrite the card" xplorer memcard get game.srm:pak2 NABE-AB.1 game.srm
	cmp game.srm before
}

@test "a part is no output file, which would hide that part from then on" {
	make_note NABE 2
	xplorer memcard put pak.mpk NABE.note
	refuses 2 "is a part of a file" xplorer memcard convert pak.mpk game.srm:pak2
	xplorer memcard restore game.srm:pak2 pak.mpk
	mv game.srm game
	refuses 2 "is a part of a file" xplorer memcard backup pak.mpk game:pak3
	refuses 2 "is a part of a file" xplorer memcard get pak.mpk NABE-AB.1 game:pak3
	has_saves game:pak2 NABE-AB.1

	xplorer memcard backup pak.mpk monday:pak1
	cmp monday:pak1 pak.mpk
}

@test "a file that has a slot's name is still a file" {
	make_bup ONE 100
	xplorer memcard put ./cart ONE.bup
	has_saves cart ONE
	fails_as no-daemon memcard ls internal
	refuses 2 "has no slot 'sram'" xplorer --sim memcard ls sram
}

@test "a new file may have the name of a slot that no console here has" {
	run -0 --separate-stderr xplorer memcard format --yes cart
	[[ $stderr == *"taken for a new file"* ]]
	xplorer --sim memcard restore --yes sram cart
	xplorer memcard backup cart pak1
	xplorer memcard convert cart internal
	equal "$(stat -c %s cart sram pak1 internal | uniq)" 131072
}

@test "a PlayStation's new card may have the name of a slot that the console has" {
	make_save BAONE 1
	xplorer memcard put card.mcr BAONE.raw
	cp card.mcr card.bin
	xplorer memcard format empty.mcr
	: >saves
	xplorer --sim=cart=saturn,cart_saves=saves memcard format --yes --force cart
	xplorer --sim=cart=saturn,cart_saves=saves memcard ls cart
	cp saves before

	for case in cart=saturn,cart_saves=saves:cart cart=cd64,save_chip=MX29L1100:flashram; do
		sim=--sim=${case%:*} name=${case#*:}
		for command in "put $name BAONE.raw" "cp card.mcr BAONE $name" "restore --yes $name card.bin"; do
			# shellcheck disable=SC2086 # it has several words
			xplorer "$sim" memcard $command
			cmp "$name" card.mcr
			rm "$name"
		done
		run -0 --separate-stderr xplorer "$sim" memcard format --yes "$name"
		[[ $stderr == *"taken for a new file"*--force* ]]
		cmp "$name" empty.mcr
	done
	cmp saves before
}

@test "a backup that cannot change its size names the format that copies it as it is" {
	refuses 1 "damaged or not formatted" xplorer --sim=cart=saturn memcard backup cart cart.bcr
	[[ $stderr =~ --format\ ([a-z-]+) ]]
	xplorer --sim=cart=saturn memcard backup cart cart.bcr --format "${BASH_REMATCH[1]}"
	[ -s cart.bcr ]
}
