#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Memory cards in the simulator's slots. A whole card through the helper takes the simulator some
# seconds, so most cases go by the sector commands. XPLORER_EXHAUSTIVE=1 adds the long ones.
# shellcheck disable=SC2154 # bats sets stderr

load common
load memcard

xplorer() {
	command xplorer --method "${METHOD:-stock}" "$@"
}

stat_of() {
	jq ".$1" stats.json
}

# The backup that the last `run xplorer --json` names.
kept() {
	jq -r .backup <<<"$output"
}

@test "a card is restored and read back on each firmware" {
	make_card image
	for way in 1.091:auto 2.005:stock 4.52:stock; do
		fw=${way%:*} METHOD=${way#*:}
		rm -f card && xplorer memcard format card && cp card before
		start_daemon "fw=$fw,card1=card"
		cmp "$(json .backup memcard restore --yes 1 image)" before
		cmp card image
		holds 1 BETWO
		stop_daemon
	done
}

@test "every save of the real files comes out with its hash after a restore" {
	need_real_cards
	for way in ${XPLORER_EXHAUSTIVE:+1.091:auto 2.005:auto 4.52:auto 2.005:stock} 4.52:stock; do
		fw=${way%:*} METHOD=${way#*:}
		: >card
		start_daemon "fw=$fw,card1=card"
		for file in $(real_cards); do
			xplorer memcard convert "$REAL_CARDS/$file" image.mcr
			[[ $file == *.PSV ]] || cp "$REAL_CARDS/$file" image.mcr
			xplorer memcard restore --yes 1 image.mcr
			has_expected_saves "$file" xplorer memcard get 1
		done
		stop_daemon
	done
}

@test "a game goes on after its card was listed, and just a few sectors are read" {
	make_card card
	equal "$(names 2 --method auto --sim=state=game,card2=card,stats=stats.json)" "BAONE BETWO"
	equal "$(stat_of stopped)" null
	(($(stat_of sector_reads) < 128))
}

@test "only the sectors that differ are written" {
	make_card card
	cp card image
	set_bytes image 100000 x
	equal "$(json .sectors --sim=card1=card,stats=stats.json memcard restore --yes 1 image)" 1
	equal "$(stat_of sector_writes)" 1
	cmp card image
}

@test "saves go between the slots, are deleted and formatted away" {
	make_card one
	: >two
	start_daemon card1=one,card2=two
	xplorer memcard cp 1 2
	xplorer memcard rm --yes 2 BAONE
	xplorer memcard format --yes 1
	xplorer memcard check 2
	equal "$(names one)/$(names two)" /BETWO
	holds two BETWO
}

@test "a put that is cut off leaves the other saves whole, and the backup brings the card back" {
	make_card before
	make_save BINEW 2
	cuts=(128 129)
	[ -z "${XPLORER_EXHAUSTIVE:-}" ] || cuts=({1..130})
	for cut in "${cuts[@]}"; do
		cp before card
		run -1 --separate-stderr xplorer --json "--sim=card1=card,pull_after=$cut" \
			memcard put 1 BINEW.raw
		[[ $stderr == *"memcard restore 1 $(kept)"* ]]
		holds card BAONE BETWO
		xplorer memcard check card
		xplorer --sim=card1=card memcard restore --yes 1 "$(kept)"
		cmp card before
	done
}

@test "a card that is swapped in during a put is not written to" {
	make_card before
	make_save BINEW 1
	xplorer memcard convert BETWO.raw other
	for cut in 16 64; do
		cp before one && cp other two
		fails_as card-changed "--sim=card1=one,card2=two,swap_after=$cut" memcard put 1 BINEW.raw
		cmp two other
		holds one BAONE BETWO
	done
}

@test "a card that changes while the question is open is left alone" {
	make_card card
	start_daemon card1=card
	run -1 at_terminal y "xplorer --method stock memcard format 1" xplorer memcard rm --yes 1 BAONE
	[[ $output == *"slot 1 was swapped"* ]]
	holds card BETWO
}

@test "no card and a PS2 card are named" {
	refuses 1 "slot 2" xplorer --sim memcard ls 2
	fails_as no-card --sim memcard format --yes 1
	run -1 xplorer --method auto --sim=state=game,slot1=ps2 memcard backup 1 out
	[[ $output == *PS2* && ! -e out ]]
}

@test "a damaged card in a slot is not changed, but backed up" {
	make_card card
	make_loop card
	cp card before
	start_daemon card1=card
	refuses 1 "slot 1 is damaged.*loop" xplorer memcard rm --yes 1 BAONE
	xplorer memcard backup 1 out
	cmp out before
	cmp card before
}

@test "a sector that the card lists as worn is left alone" {
	make_card card
	make_save BINEW 1
	set_bytes card '16 * 128' '\x01\x01\0\0'
	xplorer --sim=card1=card,bad_sector=257 memcard put 1 BINEW.raw
	holds card BINEW
	cmp -n 128 card BINEW.raw $((36 * 128)) 128
}

@test "with noise a backup is exact or fails" {
	make_card card
	specs=(stock:fw={2.005,4.52})
	[ -z "${XPLORER_EXHAUSTIVE:-}" ] ||
		specs=({stock:fw={2.005,4.52},auto:fw={1.091,2.005,4.52}",state="{menu,game}}",seed="{1..4})
	exact=0
	for spec in "${specs[@]}"; do
		rm -f out
		METHOD=${spec%:*}
		if xplorer "--sim=${spec#*:},card1=card,noise=0.0001,idle=off,stats=stats.json" memcard backup 1 out; then
			cmp out card
			(($(stat_of damaged_bytes) > 0))
			exact=$((exact + 1))
		else
			[ ! -e out ]
		fi
	done
	echo "# figure: $exact of ${#specs[@]} backups with noise were exact, the rest failed" >&3
	((exact))
}

@test "the old firmware's own commands move whole saves" {
	make_card card
	make_save BINEW 2
	start_daemon fw=1.091,card1=card,stats=stats.json
	equal "$(json '[.saves[] | .title, .blocks]' memcard ls 1)" \
		'["BAONE",1,"BETWO",2]'
	xplorer memcard get 1 BETWO out.raw
	cmp out.raw BETWO.raw
	holds "$(json .backup memcard put 1 BINEW.raw)" BAONE BETWO
	xplorer memcard rm --yes 1 BAONE
	refuses 1 "already exists" xplorer memcard put 1 BINEW.raw
	refuses 1 "no command for a card's sectors" xplorer memcard backup 1 out
	stop_daemon
	equal "$(names card)" "BETWO BINEW"
	holds card BETWO BINEW
}
