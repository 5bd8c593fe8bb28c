#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later

load common

@test "bench measures each form, and puts the game's memory back" {
	start_daemon state=game,idle=off
	pattern 65536 >before
	xplorer load 80080000 before

	xplorer --json bench 64K >result
	jq -e '.modelled and .state == "game" and (.trials | length == 7 and all(.right))' result
	jq -e '.trials | map({(.name): .ns}) | add | .tx > .["helper-write"] and .rx > .rxfast' result

	xplorer dump 80080000 64K after
	cmp before after
	equal "$(json .frozen info)" false
}

@test "bench keeps to one method, counts retries, and says that a simulated time is modelled" {
	run -0 xplorer --sim=noise=0.0002,idle=off --method helper bench 32K
	[[ $output == *"modelled time"*helper-write* && $output != *rxfast* ]]
	grep -E '^helper-.* [1-9][0-9]*$' <<<"$output"
}

@test "bench refuses a length that would reach the menu" {
	run -2 xplorer --sim bench 2M
}

@test "bench keeps the menu where it can, and says so where it cannot" {
	equal "$(xplorer --sim --json bench 4K | jq -c '[.menu_gone, (.trials | length)]')" '[false,8]'
	xplorer --sim=fw=1.091 --method helper --json bench 772K |
		jq -e '.menu_gone and (.trials | all(.right))'
}

@test "a write over the menu says that it is gone, and a reboot brings it back" {
	start_daemon state=menu
	equal "$(json .menu_gone poke 80080000 01)" false
	run -0 xplorer poke 80010000 01020304
	[[ $output == *"menu is gone"*"xplorer reboot"* ]]
	equal "$(json .state info)" parked
	has_bytes 80010000 01020304

	xplorer reboot
	eventually xplorer poke 80080000 01
	equal "$(json '[.state, .firmware]' info)" '["menu","4.x"]'
	equal "$(json .menu_gone poke 80010000 01)" true
}

@test "bench measures the helper alone where the firmware has no stock cycles" {
	local firmware
	for firmware in n00brom caetla; do
		xplorer --sim=fw=$firmware --json bench 4K |
			jq -e '.trials | length == 4 and all(.right and (.name | startswith("helper")))'
	done
}

@test "bench goes through every form on a port ten times as fast" {
	run -0 xplorer --sim=access_ns=100,idle=off bench 32K
	[[ $output == *rxfaster* ]]
}
