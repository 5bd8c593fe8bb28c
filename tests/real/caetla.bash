# SPDX-License-Identifier: GPL-2.0-or-later
# What the tests on Caetla's two rigs share.

load mips

GAME_FRAMES=80010000
RESULT=80100000
PAYLOAD=40000

# round_trip ADDR SIZE [OPTION]...
round_trip() {
	pattern "$2" >sent
	xplorer "${@:3}" load "$1" sent
	rm -f got
	xplorer "${@:3}" dump "$1" "$2" got
	cmp sent got
}

game_has_left() {
	! has_bytes $GAME_FRAMES "$1"
}

game_runs() {
	eventually game_has_left "$(json .data peek $GAME_FRAMES 4)"
}

make_program() {
	pattern $PAYLOAD >payload
	assemble psx-sum 0x80020000 -DPAYLOAD=$PAYLOAD
	cat psx-sum.bin payload >program
	SUM=$(le32 "$(sum_of payload)" | od -An -tx1 | tr -d ' ')
}

# A program that returns reboots the console, and RAM keeps its result.
runs_a_program() {
	make_program
	xplorer run --at 80020000 program
	has_bytes $RESULT "$SUM"
}
