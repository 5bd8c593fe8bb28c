#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Our code for the N64's saves, on Mupen64Plus's CPU, PIF, pak, EEPROM, SRAM and FlashRAM.
# programs/n64-jobs.S stands in for the cart's firmware.

load mips
load ../cli/volumes

# Of console/n64/saves/protocol.h.
PROBE=0 READ=1 WRITE=2
PAK_1=0 PAK_2=1 SRAM=4 EEPROM=5 FLASHRAM=6
DONE=1 BAD_JOB=2 NO_CONTROLLER=3 ABSENT=4

PROGRAM_AT=0x1000
JOBS_AT=0x4000

be32() {
	printf '%b' "$(printf %08x "$@" | sed 's/../\\x&/g')"
}

# Of standard input. gzip stores it little-endian.
crc32() {
	gzip -1 | tail -c 8 | od -An -tu4 --endian=little -N4
}

# job STATUS OPERATION MEMORY [OFFSET FILE]: FILE is what is written, or must be read.
job() {
	local file=${5:-/dev/null} sent=/dev/null data_crc=0

	[ "$2" != $WRITE ] || sent=$file
	[ "$2" != $READ ] || data_crc=$(crc32 <"$file")
	be32 "$2" "$3" "${4:-0}" "$(wc -c <"$file")" >words
	{
		cat words
		be32 $(($(cat words "$sent" | crc32))) "$1" $((data_crc)) "$(wc -c <"$sent")"
		cat "$sent"
	} >>list
}

has_finished() {
	grep -qs FINISHED saves/*.eep
}

# run_program CART BASE ENTRY: the last two are names of console/n64/layout.h.
run_program() {
	assemble n64-jobs 0xa4000040 -EB -march=vr4300 -I"$BATS_TEST_DIRNAME/../.." \
		-DPROGRAM_AT=$PROGRAM_AT -DJOBS_AT=$JOBS_AT -DBASE="$2" -DENTRY="$3"

	be32 0x80371240 15 0x80000400 >test.z64
	dd of=test.z64 bs=64 seek=1 status=none <n64-jobs.bin
	dd of=test.z64 bs=256 seek=$((PROGRAM_AT / 256)) status=none <"$BUILD/console/n64/cd64_jump.bin"
	dd of=test.z64 bs=256 seek=$((PROGRAM_AT / 256 + 1)) status=none <"$BUILD/console/n64/$1_saves.bin"
	dd of=test.z64 bs=256 seek=$((JOBS_AT / 256)) status=none <list
	truncate -s 1M test.z64

	mkdir saves
	HOME=$PWD XDG_CACHE_HOME=$PWD XDG_DATA_HOME=$PWD SDL_VIDEODRIVER=dummy \
		start /usr/games/mupen64plus --configdir . --emumode 0 --nospeedlimit --noosd \
		--gfx dummy --audio dummy --rsp dummy --input mupen64plus-input-sdl \
		--set 'Core[SaveSRAMPath]=saves/' --set 'Input-SDL-Control1[mode]=0' \
		--set 'Input-SDL-Control1[plugged]=True' --set 'Input-SDL-Control1[plugin]=2' \
		test.z64 >log 2>&1
	eventually has_finished || { cat log && false; }
	# Its model complains of every access that it does not know.
	run -1 grep -iE 'flashram|eeprom|cont:|pif' log
	kill -KILL "$PID"
	finish "$PID"
}

# Runs the jobs, and then one that marks the EEPROM's last block. Both carts' programs must leave
# the same files.
run_jobs() {
	printf FINISHED >mark
	job $DONE $WRITE $EEPROM 504 mark
	run_program cd64 CD64_SAVES_BASE CD64_JUMP_BASE
	mv saves cd64
	run_program xplorer64 X64_SAVES_BASE X64_SAVES_BASE
	for file in saves/*; do
		# Mupen64Plus gives the paks behind the first a random serial number.
		[[ $file != *.mpk ]] || truncate -s 32768 "$file" cd64/*.mpk
		cmp "$file" cd64/*."${file##*.}"
	done
}

@test "the EEPROM and the pak take what is written, and give it back" {
	noise 504 1 >eeprom
	noise 32768 2 >pak
	job $DONE $WRITE $EEPROM 0 eeprom
	job $DONE $READ $EEPROM 0 eeprom
	job $DONE $WRITE $PAK_1 0 pak
	job $DONE $READ $PAK_1 0 pak
	job $NO_CONTROLLER $PROBE $PAK_2
	job $BAD_JOB $WRITE $PAK_1 32 pak
	run_jobs
	cmp -n 504 saves/*.eep eeprom
	cmp -n 32768 saves/*.mpk pak
}

@test "the FlashRAM is written whole and in part, and its file is what memcard makes" {
	noise 131072 1 >first
	noise 256 2 >part
	cp first game.flash
	dd of=game.flash bs=128 seek=895 conv=notrunc status=none <part
	job $DONE $WRITE $FLASHRAM 0 first
	job $DONE $WRITE $FLASHRAM $((895 * 128)) part
	job $DONE $READ $FLASHRAM 0 game.flash
	run_jobs
	xplorer memcard convert game.flash game.fla
	cmp saves/*.fla game.fla
}

@test "the SRAM is written, and outlasts the search for a FlashRAM" {
	noise 32768 1 >game.ram
	job $DONE $WRITE $SRAM 0 game.ram
	job $ABSENT $PROBE $FLASHRAM
	job $DONE $READ $SRAM 0 game.ram
	run_jobs
	xplorer memcard convert game.ram game.sra
	cmp saves/*.sra game.sra
}
