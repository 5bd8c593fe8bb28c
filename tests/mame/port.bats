#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The mame: port, with a BIOS and a firmware of our own.
# shellcheck disable=SC2154 # bats sets status, output and stderr

load ../cli/common
load ../cli/inputs

MIPS=${MIPS_PREFIX:-mipsel-linux-gnu-}

# rom NAME ADDRESS SIZE SOURCE...
rom() {
	"${MIPS}gcc" -march=r3000 -mfp32 -msoft-float -mno-abicalls -fno-pic -G0 -Os -nostdlib \
		-static -no-pie -ffreestanding -I. -e start -Wl,--build-id=none,-Ttext="$2" \
		-o "$BATS_FILE_TMPDIR/$1.elf" "${@:4}"
	"${MIPS}objcopy" -O binary -j .text -j .rodata "$BATS_FILE_TMPDIR/$1".{elf,bin}
	truncate -s "$3" "$BATS_FILE_TMPDIR/$1.bin"
}

setup_file() {
	cd "$BATS_TEST_DIRNAME/../.." || return
	rom bios 0xbfc00000 512K tests/mame/rom/bios.S
	rom firmware 0x1f000000 4K tests/mame/rom/firmware{-start.S,.c} console/monitor/link.c
}

BIOS=$BATS_FILE_TMPDIR/bios.bin
FIRMWARE=$BATS_FILE_TMPDIR/firmware.bin
PORT=mame:bios=$BIOS,rom=$FIRMWARE

# start_mame [,KEY=VALUE...]
start_mame() {
	mkdir -p tmp
	TMPDIR=$PWD/tmp start xplorerd --socket socket --port "$PORT${1:-}"
	DAEMON=$PID
	eventually daemon_listens
}

# refuses_port STATUS PATTERN PORT
refuses_port() {
	run "-$1" --separate-stderr xplorerd --socket socket --port "$3"
	echo "$stderr"
	[[ $stderr =~ $2 ]]
}

has_ended() {
	[[ $(ps -o stat= -p "$1") =~ ^Z?$ ]]
}

@test "memory goes both ways by each method, and a program runs" {
	local method
	start_mame
	equal "$(json .port_kind info)" mame
	for method in stock helper; do
		pattern 3000 | tail -c "$((2000 + ${#method}))" >sent
		xplorer --method "$method" load 80100000 sent
		xplorer --method "$method" dump 80100000 "$(stat -c %s sent)" - | cmp - sent
	done
	has_bytes 80001004 01000000
	xplorer run "$BUILD/demo.elf"
	fails_as no-console info
}

@test "a time-out passes in emulated time, and the reset brings a deaf console back" {
	local boots
	start_mame ,switch=off
	has_bytes 80001004 00000000
	boots=$(json .data peek 80001000 1)

	xplorer poke 80100000 ffff001000000000
	xplorer call 80100000
	fails_as no-console peek 80001000 1
	xplorer reboot --hard
	has_bytes 80001000 "$(printf %02x $(((0x$boots + 1) % 256)))"
}

@test "the flash can be written and boots, and the user's file stays as it is" {
	cp "$FIRMWARE" before.bin
	{ cat "$FIRMWARE" && pattern 1000; } >new.rom
	start_mame
	equal "$(json '.chips[0].name' flash info)" W29C020
	xplorer flash write --yes new.rom
	xplorer dump 1f000000 5096 - | cmp - new.rom
	cmp "$FIRMWARE" before.bin
}

@test "a memory card is a file" {
	make_save BAONE 1
	xplorer memcard convert BAONE.raw card.mcr
	start_mame ,card2=card.mcr
	equal "$(json '.saves[].name' memcard ls 2)" BAONE
	run -1 xplorer memcard ls 1
}

@test "a MAME that ends is started again, and none outlives the daemon or leaves a file" {
	local mame
	start_mame
	xplorer info
	kill -KILL "$(pgrep -P "$DAEMON")"
	fails_as no-port peek 80001004 4
	has_bytes 80001004 01000000

	mame=$(pgrep -P "$DAEMON")
	kill -KILL "$DAEMON"
	eventually has_ended "$mame"
	equal "$(ls -A tmp)" ""
}

@test "without MAME the daemon says what to install" {
	XPLORER_MAME=/nonexistent refuses_port 1 'needs MAME.*apt install mame' "$PORT"
}

@test "a MAME that does not start has its last words passed on" {
	printf '#!/bin/sh\necho "no such driver"\n' >broken
	chmod +x broken
	XPLORER_MAME=broken start_mame
	refuses 1 "MAME did not start: no such driver" xplorer info
}

@test "a key or a file that is wrong is named" {
	head -c 600000 /dev/zero >large
	mkfifo pipe
	refuses_port 2 'lacks its bios=' mame
	refuses_port 2 'lacks its rom=' "mame:bios=$BIOS"
	refuses_port 2 'cannot open missing' "$PORT,bios=missing"
	refuses_port 2 'pipe is no plain file' "$PORT,bios=pipe"
	refuses_port 2 'no PlayStation BIOS' "$PORT,bios=$FIRMWARE"
	refuses_port 2 'no firmware that a PlayStation would start' "$PORT,rom=$BIOS"
	refuses_port 2 'larger than the 512 KB' "$PORT,rom=large"
	refuses_port 2 'no raw memory card' "$PORT,card1=large"
	refuses_port 2 'window cannot be "yes"' "$PORT,window=yes"
	refuses_port 2 'access_ns must be' "$PORT,access_ns=0"
	refuses_port 2 'no key "speed"' "$PORT,speed=2"
	refuses_port 2 'is an Xplorer' "$PORT,cart=saturn"
}
