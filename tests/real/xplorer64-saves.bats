#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Saves, under all six builds of the Xplorer64's firmware. Those bring and call our code, and use the
# PIF and the slot on top before and after it. The memories are the simulator's.

load xplorer64
load ../cli/n64-saves

export CART=xplorer64

# What the menu counts on. The firmware itself calls the code, and so has been back in its menu.
buses() {
	xplorer run --at 803f4000 n64-buses.bin >&2
	xplorer dump 803f5000 80 - | od -An -v -tx1 | tr -d ' \n'
}

# keeps_buses COMMAND...
keeps_buses() {
	local before

	assemble n64-buses 0x803f4000 -EB
	before=$(buses)
	[[ $before == ff01040100000000ff010401* ]]
	"$@"
	equal "$(buses)" "$before"
	answers_info
}

restore_chip() {
	cmp "$(json .backup memcard restore "${FORCE[@]}" --yes "$SLOT" "$NEW")" old
	cmp chip "$NEW"
}

# on_chip SLOT:CHIP:SIZE BUILD...
on_chip() {
	local build

	for build in "${@:2}"; do
		echo "$1 on $build"
		use_chip "$1"
		start_build "$build" ",save_chip=${SPEC#*,save_chip=}"
		keeps_buses restore_chip
		stop_daemon
	done
}

@test "under every build a note is replaced on a pak" {
	use_pak
	for build in "${BUILDS[@]}"; do
		cp old pak
		start_build "$build" ,pak=pak
		keeps_buses xplorer memcard put --replace --yes 1 NTWO.note
		has_saves pak NOLD-AB.1 NTWO-AB.1
		stop_daemon
	done
}

@test "under every build an SRAM is backed up and restored" {
	FORCE=(--force)
	on_chip sram:sram:32768 "${BUILDS[@]}"
}

@test "under every build an EEPROM is backed up and restored" {
	on_chip eeprom:eeprom4k:512 "${BUILDS[@]:1}"
	on_chip eeprom:eeprom16k:2048 "${BUILDS[0]}"
}

@test "under every build a FlashRAM is backed up and restored" {
	on_chip flashram:MX29L1100:131072 "${BUILDS[@]:0:3}"
	on_chip flashram:MX29L1101:131072 "${BUILDS[@]:3}"
}
