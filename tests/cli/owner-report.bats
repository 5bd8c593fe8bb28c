#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# `xplorer doctor --report`.

load common

# answer NAME
answer() {
	jq -r --arg name "$1" '.questions[] | select(.name == $name).answer' report.json
}

@test "it has the checks, the benchmark, the pins and the answers, and leaves the RAM as it was" {
	start_daemon fw=2.005,version_bit=stays,menu_at=0x801a0000
	xplorer poke 80080000 c0ffee
	equal "$(json .file doctor --report report.json)" report.json

	jq -e '.fault == null and (.checks | length) > 5 and .info.firmware == "2.x"' report.json
	jq -e '.bench.trials | length > 4 and all(.right)' report.json
	[[ $(answer banner) == *"release 2.005"* ]]
	equal "$(answer version-bit)" high
	[[ $(answer menu-ram) == *" 80080000-80080fff 801a0000-801dbfff"* ]]
	jq -r .pins.vcd report.json >pins.vcd
	grep -q ' ACK ' pins.vcd
	(($(grep -c '^1m$' pins.vcd) >= 2))
	has_bytes 80080000 c0ffee
}

@test "a game runs on afterwards, and a version bit that drops is seen" {
	start_daemon state=game,version_bit=drops
	xplorer doctor --report report.json
	equal "$(answer version-bit)" low
	equal "$(answer menu-ram)" ""
	equal "$(json '[.state, .frozen]' info)" '["game",false]'
}

@test "a cart that does not answer still gives its fault and its pins" {
	run -1 xplorer --sim=cable=off doctor --report report.json
	jq -e '.fault.name == "cable" and (has("bench") | not) and (.pins.vcd | test("\n#"))' report.json
}

@test "another console gets no benchmark, and says why it has no trace" {
	xplorer --sim=cart=saturn doctor --report report.json
	jq -e '(has("bench") | not) and (.pins.message | test("PPA"))' report.json
	jq -e 'any(.questions[]; .name == "start" and .try)' report.json
}

@test "it names no file, folder or socket of the user's" {
	mkdir 'Ann Smith'
	: >'Ann Smith/card'
	xplorer --sim="card1=$PWD/Ann Smith/card" doctor --report sim.json
	run -1 xplorer --socket "$PWD/Ann Smith/socket" doctor --report absolute.json
	run -1 xplorer --socket 'Ann Smith/socket' doctor --report relative.json
	equal "$(jq -r .fault.message absolute.json)" "no daemon answers at [removed]"
	equal "$(jq -r .fault.message relative.json)" "no daemon answers at [removed]"
	run -1 grep -e Ann -e Smith -e "$PWD" sim.json absolute.json relative.json
}

@test "a name of one letter is not found behind an apostrophe" {
	XPLORER_SOCKET=s xplorer --sim=cart=saturn doctor --report report.json
	[[ $(jq -r .pins.message report.json) == *"Xplorer's"* ]]
}

@test "a file that cannot be written is refused before the cart is touched" {
	refuses 1 "absent/report.json" xplorer doctor --report absent/report.json
	refuses 2 "standard output" xplorer doctor --report -
}

@test "a daemon's own trace goes on after the capture" {
	start xplorerd --socket socket --port sim:cart=xplorer64 --trace own.vcd
	eventually daemon_listens
	xplorer doctor --report report.json
	local before
	before=$(wc -c <own.vcd)
	xplorer info
	(($(wc -c <own.vcd) > before))
}
