#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The saves of an N64 behind a CD64, on the simulator, which runs our code for them.
# shellcheck disable=SC2154 # bats sets stderr

load common
load n64-saves

export CART=cd64

# Of each sweep.
POINTS=4
[ -z "${XPLORER_EXHAUSTIVE:-}" ] || POINTS=60

@test "each chip is backed up and restored, and its old bytes are kept" {
	for chip in "${CHIPS[@]}"; do
		use_chip "$chip"
		xplorer "--sim=$SPEC" memcard backup "$SLOT" copy
		cmp copy old
		cmp "$(json .backup "--sim=$SPEC" memcard restore --yes "$SLOT" "$NEW")" old
		cmp chip "$NEW"
	done
}

@test "a chip is one save for ls, get, put and rm" {
	use_chip sram:sram:32768
	start_daemon "$SPEC"
	equal "$(json '.capabilities | index("saves") != null' info)" true
	equal "$(json '[.kind, .saves[].name]' memcard ls sram)" '["n64-sram","sram"]'
	xplorer memcard get sram sram game.sra
	swap_words old expected
	cmp game.sra expected
	xplorer memcard get --format raw sram sram - | cmp - old
	refuses 1 "already exists" xplorer memcard put sram game.sra
	xplorer memcard rm --yes sram sram
	filled 32768 377 | cmp - chip
	xplorer memcard put sram game.sra
	cmp chip old
}

@test "an emulator's 16 Kbit go onto an EEPROM of 4 only if the rest is blank" {
	use_chip eeprom:eeprom4k:512
	noise 2048 3 >large.eep
	refuses 1 "too small" xplorer "--sim=$SPEC" memcard restore --yes eeprom large.eep
	{ cat new.eep && filled 1536 377; } >padded.eep
	xplorer "--sim=$SPEC" memcard restore --yes eeprom padded.eep
	cmp chip new.eep
}

@test "a change of a FlashRAM erases only the sectors that differ" {
	use_chip flashram:MX29L1100:131072
	cp old new.flash
	set_bytes new.flash 20000 one
	set_bytes new.flash 100000 two
	xplorer "--sim=$SPEC,stats=stats" memcard restore --yes flashram new.flash
	cmp chip new.flash
	equal "$(jq .sector_erases stats)" 2
}

@test "slot 1 is the pak, under every reading of the BIOS" {
	use_pak
	for reading in echo=on extra_byte=on on_drop=stay,drop_after=900 adapter=commslink; do
		cp old pak
		xplorer "--sim=$SPEC,$reading" memcard put --replace --yes 1 NTWO.note
		has_saves pak NOLD-AB.1 NTWO-AB.1
	done
	start_daemon "$SPEC,pak_in=3"
	has_saves pak3 NOLD-AB.1 NTWO-AB.1
	xplorer memcard format --yes --force pak3
	has_saves pak
	refuses 1 "pak in controller 1 is not there" xplorer memcard ls 1
	refuses 1 "controller 4 does not answer" xplorer memcard ls pak4
}

@test "looking for a chip that is not there changes nothing" {
	use_chip sram:sram:32768
	fails_as no-card "--sim=$SPEC" memcard ls flashram
	fails_as no-card "--sim=$SPEC" memcard ls eeprom
	cmp chip old
	fails_as no-card --sim=cart=cd64,save_chip=eeprom4k memcard ls sram

	use_chip flashram:unknown:131072
	[[ $(json '.warnings[0].message' "--sim=$SPEC" memcard backup sram copy) == *"is blank"* ]]
	refuses 1 "ID 00AB00CDh" xplorer "--sim=$SPEC" memcard restore --yes flashram "$NEW"
	cmp chip old
}

@test "a byte that does not change is found, and the error names the way back" {
	for chip in sram:sram:32768 eeprom:eeprom4k:512 flashram:MX29L1101:131072; do
		use_chip "$chip"
		fails_as card-failed "--sim=$SPEC,stuck=300" memcard restore --yes "$SLOT" "$NEW"
		[[ $(jq -r .hint <<<"$output") == *"memcard restore $SLOT $XDG_STATE_HOME/"* ]]
	done
}

@test "a BIOS that does not come back from our code still reaches the SRAM" {
	use_chip sram:sram:32768
	refuses 1 "did not answer again" xplorer "--sim=$SPEC,after_code=deaf" memcard ls 1
	[[ $stderr == *"--method stock"* ]]
	xplorer "--sim=$SPEC,after_code=deaf" --method stock memcard restore --yes sram "$NEW"
	cmp chip "$NEW"
	xplorer "--sim=$SPEC" --method helper memcard backup sram copy
	cmp copy "$NEW"
}

@test "in the pak menu no code is sent, and the stock method reaches the pak" {
	use_pak
	refuses 1 "shows no pak" xplorer "--sim=$SPEC" --method stock memcard ls 1
	start_daemon "$SPEC,menu=pak"
	refuses 1 "would copy our code onto the pak" xplorer memcard ls 1
	refuses 1 "would copy our code onto the pak" xplorer memcard ls eeprom
	refuses 1 "only the BIOS's copy" xplorer --method stock memcard put --replace --yes 1 NTWO.note
	xplorer --method stock memcard backup 1 copy
	cmp copy old
	cmp pak old
	xplorer --method stock memcard put --force --replace --yes 1 NTWO.note
	has_saves pak NOLD-AB.1 NTWO-AB.1
}

@test "a cut or noise leaves a chip all old or all new" {
	for chip in sram:sram:32768 eeprom:eeprom4k:512 flashram:MX29L1100:131072; do
		use_chip "$chip"
		# A small change keeps the run short. It spans two sectors.
		cp old "$NEW"
		set_bytes "$NEW" 8 first
		set_bytes "$NEW" "$(stat -c %s old) / 7" last
		all=$(accesses memcard restore --yes "$SLOT" "$NEW")
		reads=$(accesses memcard backup "$SLOT" copy)

		for ((point = 1; point <= POINTS; point++)); do
			cp old chip
			cut=$((reads * 3 / 2 + (all - reads * 3 / 2) * point / (POINTS + 1)))
			run -1 xplorer "--sim=$SPEC,unplug_access=$cut" memcard restore --yes "$SLOT" "$NEW"
			cmp -s chip old || cmp chip "$NEW"
		done
		for ((seed = 1; seed <= POINTS / 4; seed++)); do
			cp old chip
			xplorer "--sim=$SPEC,noise=0.0005,seed=$seed" memcard restore --yes "$SLOT" "$NEW"
			cmp chip "$NEW"
			cp old chip
			run xplorer "--sim=$SPEC,noise_all=0.0001,seed=$seed" memcard restore --yes "$SLOT" "$NEW"
			((status == 1)) && cmp -s chip old || cmp chip "$NEW"
		done
	done
}

@test "a cut, a pulled pak or noise loses no note" {
	use_pak
	all=$(accesses memcard put --replace --yes 1 NTWO.note)
	writes=$(jq .sector_writes stats)
	reads=$(accesses memcard backup 1 copy)
	for ((point = 1; point <= POINTS; point++)); do
		cut=$((reads * 3 / 2 + (all - reads * 3 / 2) * point / (POINTS + 1)))
		for fault in "unplug_access=$cut" "pull_pak_after=$((writes - (point - 1) * 16 / POINTS))"; do
			cp old pak
			run -1 xplorer "--sim=$SPEC,$fault" memcard put --replace --yes 1 NTWO.note
			pak_lost_nothing
		done
	done
	for ((seed = 1; seed <= POINTS / 4; seed++)); do
		cp old pak
		xplorer "--sim=$SPEC,noise=0.0005,seed=$seed" memcard put --replace --yes 1 NTWO.note
		has_saves pak NOLD-AB.1 NTWO-AB.1
	done
}

@test "a cut write in the pak menu reaches the pak whole or not at all" {
	use_pak
	SPEC+=,menu=pak
	command=(--method stock memcard put --force --replace --yes 1 NTWO.note)
	all=$(accesses "${command[@]}")
	cp pak new
	for ((point = 1; point <= POINTS; point++)); do
		cp old pak
		run -1 xplorer "--sim=$SPEC,unplug_access=$((all * 2 / 3 + all * point / POINTS / 4))" "${command[@]}"
		cmp -s pak old || cmp pak new
	done
}
