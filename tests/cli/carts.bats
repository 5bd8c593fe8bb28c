#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The Saturn's cart, the CD64 and the adapters, as a user names and uses them.

load common

# make_rom FILE SIZE
make_rom() {
	{
		printf '\x80\x37\x12\x40\0\0\0\x0f\x80\0\x04\0'
		pattern $(($2 - 12))
	} >"$1"
}

# refuses_port PORT PATTERN: before any device is opened.
refuses_port() {
	run -2 xplorerd --socket socket --port "$1"
	[[ $output =~ $2 ]]
}

@test "a port's cart and adapter must be named, and must go together" {
	refuses_port absent/port,cart=cd64 "plain cable.*ppa commslink"
	refuses_port absent/port,cart=xplorer,adapter=ppa "does not work over a PPA"
	refuses_port absent/port,cart=dreamcast "no driver.*saturn"
	refuses_port absent/port,adapter=usb "no adapter"
	refuses_port absent/port,kart=cd64 "no key"
	refuses_port absent/port,cart=saturn,adapter=commslink "a port of its own"
	for address in "" : :0x378 :0x322 :0x340 :0x320x :0x100000320; do
		refuses_port "commslink$address,cart=unknown" "cannot be at"
	done
}

@test "a service names its ports in XPLORERD_PORTS" {
	XPLORERD_PORTS=" sim:cart=cd64  sim:cart=saturn,id=5a" start xplorerd --socket socket
	eventually daemon_listens
	equal "$(json '.cart + " " + .state' info)" "cd64 menu"
	equal "$(json .firmware --cart 1 info)" "Action Replay, 1 MB of RAM"
	equal "$(json '.capabilities | join(" ")' --cart 1 info)" "read write call run saves flash cheat tty"
}

@test "a ROM runs the same in each byte order, and one of an odd size is padded" {
	make_rom z64 8192
	dd if=z64 of=v64 conv=swab status=none
	objcopy -I binary -O binary --reverse-bytes=4 z64 n64
	for order in z64 v64 n64; do
		cp $order rom
		equal "$(json '.format + " " + .entry' --sim=cart=cd64,memory=dram run rom)" "$order 80000400"
		cmp dram z64
	done

	printf x >>z64
	xplorer --sim=cart=cd64,memory=dram,stats=stats run z64
	cmp dram <(cat z64 && printf '\0\0\0')
	equal "$(jq .calls stats)" 1
}

@test "a file for another console, or too large, is refused before a byte is sent" {
	make_rom rom 8192
	head -c 100 rom >short
	cp rom large
	truncate -s 32M large
	printf x >>large
	echo "PS-X EXE" >exe

	refuses 1 "limit is 32 MB" xplorer --sim=cart=cd64,stats=stats run large
	equal "$(jq .exchanges stats)" 0
	refuses 1 "cut off" xplorer --sim=cart=cd64 run short
	refuses 1 "not an N64 ROM.*PS-X EXE" xplorer --sim=cart=cd64 run exe
	refuses 1 "not bare code.*N64 ROM" xplorer --sim=cart=saturn run rom
	refuses 1 "not a PlayStation program.*N64 ROM" xplorer --sim run rom
}

@test "a Saturn binary starts at 06004000h, or where --at says" {
	pattern 3001 >code
	equal "$(json .entry --sim=cart=saturn run code)" 06004000
	xplorer --sim=cart=saturn,memory=ram,stats=stats run --at 06010000 code
	cmp -n 3001 -i 65536:0 ram code
	[[ $(jq .last_call stats) =~ 6010000|100728832 ]]
}

@test "doctor finds the cartridge's size, and dump copies it" {
	make_rom head 8192
	cp head rom
	truncate -s 2M rom
	start_daemon cart=cd64,rom=rom
	xplorer doctor >report
	grep -q "dump B2000000 2M" report
	xplorer dump B2000000 8K copy
	cmp copy head
}

# doctor_blames SPEC CHECK
doctor_blames() {
	xplorer "--sim=$1" doctor >report && return 1
	cat report
	grep -q "^fault  *$2 " report
}

@test "doctor tells a silent console from a missing adapter, a bad line and noise" {
	xplorer --sim=cart=saturn,adapter=commslink doctor
	doctor_blames cart=cd64,state=game console
	doctor_blames cart=saturn,adapter=commslink,state=off console
	doctor_blames cart=saturn,cable=off adapter
	doctor_blames cart=cd64,d1=low firmware
	doctor_blames cart=cd64,tristate=off firmware
	doctor_blames cart=saturn,noise=0.001,idle=off noise
}

@test "Saturn codes are listed, and the daemon keeps writing them, high byte first" {
	printf '%s\n' Master F6000914:C305 B6002800:0000 "" Lives 16011988:A004 "36011991 0063" >list
	run -0 xplorer cheat ls list Lives
	[[ $output =~ saturn ]]

	start_daemon cart=saturn,state=game
	xplorer poke 06011990 0000
	xplorer cheat on list --all
	xplorer poke 06011988 0000
	eventually has_bytes 06011988 a004
	has_bytes 06011990 0063

	xplorer cheat on --once D6011988 A004 16011990 1234 D6011988 04A0 16011990 5678
	equal "$(json .data peek 06011990 1)" 12
	xplorer cheat off --all
	xplorer poke 06011988 0000
	has_bytes 06011988 0000

	refuses 1 "" xplorer cheat on 800A4C52 0063
	refuses 1 "for a Saturn" xplorer --sim=state=game cheat on 16011988 A004
	refuses 1 "cannot run cheats" xplorer --sim=cart=cd64 cheat on 16011988 A004
}

@test "reboot --hard pulls the reset line of a FiveWire cable, and of nothing else" {
	start_daemon state=game,adapter=fivewire
	equal "$(json '.capabilities | any(. == "reboot-hard")' info)" true
	xplorer freeze
	xplorer reboot --hard
	eventually state_is menu
	equal "$(json .frozen info)" false

	xplorer --sim=cart=datel,adapter=fivewire,stats=stats reboot --hard
	equal "$(jq -c '[.reboots, .exchanges]' stats)" "[1,0]"
	refuses 1 "cannot be reset over a PPA" xplorer --sim=cart=saturn reboot --hard
}
