#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The commands follow each console's own rules: its CPU, its byte order, its RAM and its codes.

load common

@test "a call is aligned as the console's CPU needs it" {
	xplorer --sim=cart=saturn,stats=stats call 06004002
	[[ $(jq .last_call stats) =~ 6004002|100679682 ]]
	refuses 2 "no instruction can be at" xplorer --sim=cart=saturn call 06004001
	refuses 2 "no instruction can be at" xplorer --sim call 80010002
	fails_as no-daemon call 06004002
}

@test "a Saturn's work RAM is searched in its byte order, and its code holds the value" {
	start_daemon cart=saturn,state=game
	xplorer poke 06020000 00030300
	equal "$(json '[.address, .length]' search start)" '["06002000",1040384]'
	xplorer search start 06020000 4
	equal "$(json .hits search equal 3)" '[{"address":"06020000","value":3}]'
	xplorer poke 06020000 0002
	equal "$(json .hit_count search minus 1)" 1
	equal "$(json 'select(.data) | .data' search watch --count 1)" 0002

	equal "$(xplorer search code 26020000 99)" "16020000 0063"
	xplorer search code 1 99 | xplorer cheat on -
	eventually has_bytes 06020000 0063
}

@test "a code for a Saturn's low work RAM is not taken for a GameShark's" {
	start_daemon cart=saturn,state=game
	xplorer poke 00200010 0003
	xplorer search start 00200010 2
	equal "$(xplorer search code 1 99 | json '.cheats[].family' cheat on --once -)" saturn
	has_bytes 00200010 0063
}

@test "a search stays with its console, and an N64 has no codes" {
	xplorer --sim=cart=cd64 search start 80100000 4
	xplorer --sim=cart=cd64 search unchanged
	refuses 1 "started on a Nintendo 64" xplorer --sim search unchanged
	refuses 1 "no cheat codes are known" xplorer search code 1
}
