#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The Datel driver against Caetla 0.34's copies of Datel's handlers. See rig/caetla-datel.c.

load caetla

FIRST_CHAIN=8000e000

# The rig's BIOS gives Caetla one look. After so long a boot the driver takes it for the second.
SLOW_BOOT=-DBOOT_FRAMES=150

# start_datel STATE [GCC OPTION]...
start_datel() {
	need caetla.rom
	assemble caetla-bios 0xbfc00000 "${@:2}"
	start_rig "datel:rom=$REAL/caetla.rom,bios=caetla-bios.bin${1:+,state=$1}"
}

prints_and_exits() {
	assemble psx-print 0x80020000
	run -7 xplorer run --tty --at 80020000 psx-print.bin </dev/null
	[[ $output == *"hello, Datel"* ]]
}

@test "Caetla's boot handler takes the helper, which moves memory and calls code" {
	start_datel boot
	equal "$(json '[.cart, .firmware, .state] | join(",")' info)" "datel,PAR1 or PAR2,menu"
	round_trip 80020001 10000
	make_program
	xplorer load 80020000 program
	xplorer call 80020000
	has_bytes "$RESULT" "$SUM"
}

@test "Caetla's boot handler starts a program after a reboot, and then the same again" {
	start_datel boot "$SLOW_BOOT"
	runs_a_program
	xplorer poke "$RESULT" 00000000
	runs_a_program
}

@test "Caetla's game handler takes the hook, and the game is read and written as it runs" {
	start_datel game
	equal "$(json .state info)" game
	has_bytes $FIRST_CHAIN 00e800a0
	round_trip 80020001 10000
	game_runs
}

@test "in Caetla's game a freeze stops the frames until the resume" {
	start_datel game
	xplorer freeze
	frames=$(json .data peek "$GAME_FRAMES" 4)
	round_trip 80020000 10000
	has_bytes "$GAME_FRAMES" "$frames"
	xplorer resume
	game_runs
}

@test "in Caetla's game the helper comes as a guest, and gives its RAM back" {
	start_datel game
	xplorer dump 8000c000 8064 before
	round_trip 80040000 50000 --method helper
	has_bytes 1f801814 0000001c
	xplorer dump 8000c000 8064 after
	cmp before after
	game_runs
}

@test "in Caetla's game a cheat holds its value, and a search finds the frames" {
	start_datel game
	xplorer cheat on "80020000 1234"
	xplorer poke 80020000 0000
	eventually has_bytes 80020000 3412
	xplorer cheat off "80020000 1234"

	xplorer search start 80010000 4096
	game_runs
	xplorer search changed
	xplorer search ls >hits
	grep -qi "$GAME_FRAMES" hits
}

@test "a program takes the place of Caetla's game, without a reboot" {
	start_datel game
	runs_a_program
}

@test "a program that Caetla's handlers have let in prints to the terminal, and exits" {
	start_datel boot "$SLOW_BOOT"
	prints_and_exits
	stop_daemon

	start_datel game
	prints_and_exits
}

# The rig raises no exception, so a breakpoint cannot be tried. The word loads the exit status.
@test "GDB reads, changes and continues a program that Caetla's handler has let in" {
	start_datel game
	assemble psx-print 0x80020000
	xplorer run --debug --at 80020000 psx-print.bin
	# shellcheck disable=SC2016 # The dollars are GDB's.
	timeout 120 gdb-multiarch -nx -batch -ex 'set architecture mips:3000' -ex 'set remotetimeout 60' \
		-ex 'target remote | xplorer gdb' -ex 'printf "at %x\n", $pc' \
		-ex 'find /1w 0x80020000, +64, 0x24020007' -ex 'set *(char *)$_ = 5' -ex continue \
		</dev/null 2>&1 | tee gdb.log
	grep -qx 'at 80020000' gdb.log
	grep -q 'exited with code 05' gdb.log
}

@test "Caetla's menu has no interrupts here, so the hook cannot answer, and the error says so" {
	start_datel ""
	run ! xplorer peek 80020000 4
	[[ $output == *"no interrupt reaches the BIOS's kernel"* ]]
}
