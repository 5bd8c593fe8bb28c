#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later

load common

@test "bench measures each form, and puts the game's memory back" {
	start_daemon state=game
	pattern 65536 >before
	xplorer load 80020000 before

	xplorer --json bench 64K >result
	jq -e '.modelled and .state == "game" and (.trials | length == 7 and all(.right))' result
	jq -e '.trials | map({(.name): .ns}) | add | .tx > .["helper-write"] and .rx > .rxfast' result

	xplorer dump 80020000 64K after
	cmp before after
	equal "$(json .frozen info)" false
}

@test "bench keeps to one method, counts retries, and says that a simulated time is modelled" {
	run -0 xplorer --sim=noise=0.0002 --method helper bench 32K
	[[ $output == *"modelled time"*helper-write* && $output != *rxfast* ]]
	grep -E '^helper-.* [1-9][0-9]*$' <<<"$output"
}

@test "bench refuses a length that would reach the menu" {
	run -2 xplorer --sim bench 2M
}
