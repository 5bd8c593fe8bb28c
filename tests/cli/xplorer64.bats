#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# An Xplorer64's flash, cheat database and terminal, from the command line.

load common
load inputs

# make_images: the simulator's own as "old", and "new" with a cheat in its database.
make_images() {
	: >flash
	xplorer --sim=cart=xplorer64,flash=flash info >/dev/null
	cp flash old
	cp flash new
	set_bytes new $((0x30000)) 'Game\x00\x01Lives\x00\x01\xe8\x76\x82\xd3\x59\x4f'
}

@test "a scrambled image is written, and its cheats are then read from the cart and converted" {
	make_images
	xplorer flash encrypt new scrambled
	run -1 cmp -s new scrambled

	start_daemon cart=xplorer64,flash=flash
	cmp old "$(json .backup flash write --yes scrambled)"
	cmp flash new
	xplorer flash backup - | xplorer cheat convert - --to gameshark64 >list
	equal "$(json '.cheats[] | "\(.game) \(.name) \(.family) \(.rows[])"' cheat ls list)" \
		"Game Lives gameshark64 80202F7D 00FF"
}

@test "images that are cut off or for another console are refused" {
	make_images
	head -c 128K new >short
	make_image 131072 PSX >other
	start_daemon cart=xplorer64,flash=flash
	refuses 1 "has 131072 bytes" xplorer flash write --yes short
	refuses 1 "for a PlayStation" xplorer flash write --yes other
	refuses 1 "for a Nintendo 64" xplorer --sim flash write --yes new
	cmp flash old
}

@test "after a failed burn the backup is written back, though the flash cannot be read" {
	make_images
	cp old changed
	set_bytes changed 4096 xx
	start_daemon cart=xplorer64,flash=flash,worn=4096
	fails_as flash-failed flash write --yes changed
	state_is rescue
	fails_as flash-unfinished flash backup lost

	equal "$(json '"\(.written) \(.backup)"' flash write --yes old)" "true null"
	cmp flash old
	fails_as needs-reset info
}

@test "a watch or a call beyond 4 MB is refused without an Expansion Pak" {
	start_daemon cart=xplorer64
	refuses 1 "past this N64's 4 MB" timeout 60 xplorer watch 80500000 --count 1
	refuses 1 "past this N64's 4 MB" xplorer call 80500000
}

@test "half an image is told by its size, and also where zeros make up for that" {
	make_images
	head -c 128K new >half
	[[ $(json '.warnings[0].message' flash info half) == *"cut short"* ]]
	head -c 200K new >most
	[[ $(json '.warnings[0].message' flash info most) == *"has 204800 bytes"* ]]

	truncate -r new half
	refuses 1 'only zeros after' xplorer --sim=cart=xplorer64,flash=flash flash write --yes half
	cmp flash old
}

@test "a program has a terminal, and no other part of a monitor" {
	local program=(--at 80210000 "$BUILD/n64-echo.bin")

	start_daemon cart=xplorer64,idle=off
	equal "$(json '.capabilities | index("tty") != null' info)" true
	for line in hello "and again"; do
		run "-${#line}" timeout 100 xplorer run --tty "${program[@]}" <<<"$line"
		equal "$output" "This is the N64. Type a line."$'\n'"$line"
	done
	refuses 1 "under the monitor" xplorer run --debug "${program[@]}"
	refuses 1 "program's files" xplorer run --files . "${program[@]}"
}
