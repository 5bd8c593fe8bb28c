#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Caetla 0.34, from its entry point on. See rig/caetla.c.

load caetla

# start_caetla [,KEY=VALUE]
start_caetla() {
	need caetla.rom
	assemble caetla-bios 0xbfc00000
	start_rig "caetla:rom=$REAL/caetla.rom,bios=caetla-bios.bin${1:-}"
}

is_caetla_in() {
	equal "$(json '[.firmware, .state] | join(" ")' info)" "Caetla $1"
}

@test "Caetla is found in its menu, and reads and writes there" {
	start_caetla
	is_caetla_in menu
	round_trip 80020001 10000
	xplorer poke 80030000 c0ffee
	has_bytes 80030000 c0ffee

	xplorer dump 1f000000 4096 rom
	cmp -n 4096 rom "$REAL/caetla.rom"
	has_bytes 1f801814 0000001c
}

@test "Caetla is found in a game, which goes on after reads and writes" {
	start_caetla ,state=game
	is_caetla_in game
	round_trip 80020001 10000
	game_runs
}

@test "code is called in a game under Caetla, and the game goes on" {
	start_caetla ,state=game
	make_program
	xplorer load 80020000 program
	xplorer dump 80000080 16 vector
	xplorer call 80020000
	has_bytes "$RESULT" "$SUM"
	is_caetla_in game
	game_runs
	xplorer dump 80000080 16 - | cmp - vector
}

@test "the monitor joins a game under Caetla, and leaves it" {
	start_caetla ,state=game
	equal "$(json .registers.sp regs)" 801fff00
	is_caetla_in game
	game_runs
}

@test "Caetla is found while it boots, and reaches its menu" {
	start_caetla ,state=boot
	is_caetla_in menu
	xplorer reboot
	is_caetla_in menu
	round_trip 80020000 100
}

@test "Caetla is led out of the boot handler that a state query has entered" {
	start_caetla
	xplorer reboot
	eventually xplorer wire tx 57 rx 1 >reply
	equal "$(cat reply)" "rx 52"
	is_caetla_in menu
}

@test "Caetla is found where an earlier PC has kept control" {
	start_caetla ,state=game
	xplorer wire tx 43 rx 1 tx 4c rx 1 tx 01ff rx 2 >reply
	equal "$(tail -n 1 reply)" "rx 02 00"
	is_caetla_in game
	game_runs
}

@test "in a game Caetla refuses its main mode, as the simulator does" {
	start_caetla ,state=game
	xplorer wire tx 43 rx 1 tx 4c rx 1 tx 0100 rx 1 >reply
	equal "$(tail -n 1 reply)" "rx fe"
}

@test "Caetla runs a program from its menu, and then another" {
	start_caetla
	runs_a_program
	xplorer poke "$RESULT" 00000000
	runs_a_program
}

@test "Caetla runs a program in place of a game" {
	start_caetla ,state=game
	is_caetla_in game
	runs_a_program
}

@test "Caetla runs a program that was asked for while it boots" {
	start_caetla ,state=boot
	runs_a_program
}

@test "Caetla starts the helper, which moves memory and calls code" {
	start_caetla
	round_trip 80040000 50000 --method helper
	make_program
	xplorer load 80020000 program
	xplorer call 80020000
	has_bytes "$RESULT" "$SUM"
}

@test "the RAM that Caetla's menu works in is read and written" {
	start_caetla
	xplorer dump 801e0000 131072 live
	round_trip 801dc000 147456
}
