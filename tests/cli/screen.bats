#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# screenshot and vram.

load common

# make_picture DEPTH: sent.png, of 320x240, from cells of every value.
make_picture() {
	local cells=$(($1 == 24 ? 480 : 320))
	start_daemon fw=4.52
	pattern $((cells * 240 * 2)) | xplorer vram put --raw --area "0,0,$cells,240" -
	xplorer vram get --depth "$1" --area 0,0,320,240 sent.png
	stop_daemon
}

# cells AREA: in hex.
cells() {
	xplorer vram get --raw --area "$1" - | od -An -v -tx1 | tr -d ' \n'
}

# The simulator's own picture of its screen is a second opinion.
round_trip() {
	xplorer vram put sent.png
	xplorer screenshot shot.png
	cmp sent.png shot.png
	stop_daemon
	"$BUILD/tests/compare-screens" screen.png sent.png
}

@test "a picture comes back equal from screenshot, on each firmware, in menu and game" {
	make_picture 15
	on_every_console round_trip
}

@test "a display of 24 bits is told, and comes back equal" {
	make_picture 24
	start_daemon state=game,depth=24,screen=screen.png
	xplorer vram put --depth 24 sent.png
	equal "$(json '[.x, .y, .width, .height, .depth]' screenshot shot.png)" "[0,0,320,240,24]"
	cmp sent.png shot.png
	stop_daemon
	"$BUILD/tests/compare-screens" screen.png sent.png
}

@test "an area is exact to the cell, and its neighbours stay" {
	start_daemon display=256x240
	xplorer vram fill --area 600,300,8,4 8001
	xplorer vram fill --area 601,301,2,1 '#ff0800'
	equal "$(cells 600,301,4,2)" 01803f003f0001800180018001800180

	xplorer vram fill --depth 24 --area 600,302,3,1 112233
	equal "$(cells 600,302,6,1)" 112233112233112233800180

	xplorer screenshot --area 601,301,2,1 two.png
	xplorer vram put --area 1022,511 two.png
	equal "$(cells 1022,511)" 3f003f00
	equal "$(json '[.x, .y, .width, .height]' screenshot --area 8,256 shot.png)" "[8,256,256,240]"

	refuses 2 "do not fit" xplorer vram put --area 1023,0 two.png
	refuses 2 "has 2x1 pixels" xplorer vram put --area 0,0,4,4 two.png
	refuses 2 "256x240 pixels .* do not fit" xplorer screenshot --area 0,300 out.png
	head -c 60 two.png >cut.png
	refuses 1 "cut off" xplorer vram put cut.png
	[ ! -e out.png ]
}

@test "bad input is refused before the daemon is asked" {
	for area in 1 1,2,3 1,2,0,4 1,2,3,4,5 a,b 1,,2 -1,0; do
		refuses 2 "not an area" xplorer screenshot --area "$area" out.png
	done
	refuses 2 "outside the 1024x512" xplorer vram get --area 0,512 out.png
	refuses 2 "do not fit" xplorer vram get --depth 24 --area 0,0,683,1 out.png
	refuses 2 "does not take '16'" xplorer vram get --depth 16 out.png
	refuses 2 "not a colour" xplorer vram fill fff
	echo text >text
	refuses 1 "not a PNG: it looks like text" xplorer vram put text
	refuses 1 "has 5 bytes, and 2x2 cells have 8" xplorer vram put --raw --area 0,0,2,2 text
}

@test "a group of commands tells what it has" {
	refuses 2 "vram needs a command" xplorer vram
	refuses 2 "vram has no command 'got'" xplorer vram got
	refuses 2 "vram fill has no option --raw" xplorer vram fill --raw 0
	refuses 2 "vram get needs FILE" xplorer vram get
	equal "$(json '[.commands[].name]' help vram)" '["vram get","vram put","vram fill"]'
}
