#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The saves of an N64 behind an Xplorer64. tests/firmwares/test-xplorer64-saves.c has more sweeps.

load common
load n64-saves

export CART=xplorer64

POINTS=2
[ -z "${XPLORER_EXHAUSTIVE:-}" ] || POINTS=60

@test "an EEPROM and a FlashRAM are restored, and their old bytes are kept" {
	for chip in eeprom:eeprom4k:512 flashram:MX29L1101:131072; do
		use_chip "$chip"
		# A small change keeps the run short.
		cp old "$NEW"
		set_bytes "$NEW" 250 changed
		cmp "$(json .backup "--sim=$SPEC" memcard restore --yes "$SLOT" "$NEW")" old
		cmp chip "$NEW"
	done
}

@test "the SRAM is read, but written only by force" {
	use_chip sram:sram:32768
	start_daemon "$SPEC"
	equal "$(json '.capabilities | index("saves") != null' info)" true
	xplorer memcard backup sram copy
	cmp copy old
	refuses 1 "only a drawing of the board" xplorer memcard restore --yes sram "$NEW"
	fails_as no-card memcard ls flashram
	fails_as no-card memcard ls eeprom
	cmp chip old
	cmp "$(json .backup memcard restore --force --yes sram "$NEW")" old
	cmp chip "$NEW"
}

@test "what is not there, not known or not reached is named" {
	use_chip flashram:unknown:131072
	start_daemon "$SPEC,pak_in=3"
	refuses 1 "ID 00AB00CDh" xplorer memcard restore --yes flashram "$NEW"
	cmp chip old
	refuses 1 "pak in controller 1 is not there" xplorer memcard ls 1
	refuses 1 "controller 4 does not answer" xplorer memcard ls pak4
	refuses 1 "firmware cannot reach the cartridge's SRAM" xplorer --method stock memcard ls sram
	refuses 1 "SRAM is not there" xplorer --sim=cart=xplorer64,save_chip=eeprom4k memcard ls sram
}

@test "a byte that does not change is found, and the error names the way back" {
	use_chip sram:sram:32768
	fails_as card-failed "--sim=$SPEC,stuck=300" memcard restore --force --yes sram "$NEW"
	[[ $(jq -r .hint <<<"$output") == *"memcard restore "*"sram $XDG_STATE_HOME/"* ]]
}

@test "a note is replaced, and a cut or a pulled pak loses none" {
	use_pak
	all=$(accesses memcard put --replace --yes 1 NTWO.note)
	writes=$(jq .sector_writes stats)
	has_saves pak NOLD-AB.1 NTWO-AB.1
	reads=$(accesses memcard backup 1 copy)
	for ((point = 1; point <= POINTS; point++)); do
		cut=$((reads + (all - reads) * point / (POINTS + 1)))
		for fault in "unplug_access=$cut" "pull_pak_after=$((writes - (point - 1) * 16 / POINTS))"; do
			cp old pak
			run -1 xplorer "--sim=$SPEC,$fault" memcard put --replace --yes 1 NTWO.note
			pak_lost_nothing
		done
	done
}
