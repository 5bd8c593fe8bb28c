#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Transfers that are cut off. None may report wrong bytes as right, or change RAM beside its range.
# shellcheck disable=SC2154 # bats sets status, output and stderr

load common

SIZE=1500
GUARD=64

guards_hold() {
	xplorer dump 8007ffc0 $((SIZE + 2 * GUARD)) around
	cmp -n $GUARD around /dev/zero
	cmp -n $GUARD -i $((GUARD + SIZE)):0 around /dev/zero
}

# transfer METHOD: new bytes there and back. A wrong byte with status 0 is noted in the file "wrong".
transfer() {
	ROUND=$((${ROUND:-0} + 1))
	tail -c +$ROUND pool | head -c "$SIZE" >data
	xplorer --method "$1" load "$RAM" data || return
	xplorer --method "$1" dump "$RAM" "$SIZE" copy || return
	cmp data copy || touch wrong
}

# How many microseconds of the Pico's work a transfer takes.
time_transfer() {
	local start
	transfer "$1"
	start=$(pico now)
	transfer "$1"
	SPAN=$((($(pico now) - start) / 1000))
}

# sweep CUT MEND: cuts transfers at points all through them. Counts those that needed a reset.
sweep() {
	local points method point
	points=${POINTS:-$(quick_or_all 1 8)}
	RESETS=0 CUTS=0
	pattern $((SIZE + 500)) >pool
	start_bridge ''
	xplorer freeze

	for method in ${METHODS:-stock helper}; do
		time_transfer "$method"
		for ((point = 0; point < points; point++)); do
			echo "$method, point $point of $points"
			"$1" $((SPAN * (2 * point + 1) / (2 * points)))
			until [ "$(pico planned)" = no ]; do
				transfer "$method" || true
			done
			"$2"
			CUTS=$((CUTS + 1))
			recover
			transfer "$method"
			guards_hold
			[ ! -e wrong ]
		done
	done
	echo "# figure: $BATS_TEST_DESCRIPTION: $((CUTS - RESETS)) of $CUTS without a reset" >&3
}

recover() {
	run xplorer freeze
	((status)) || return 0

	echo "$output"
	[[ ${output,,} == *reset* ]]
	RESETS=$((RESETS + 1))
	pico faults reset_us=1
	pico wait 10000
	xplorer info --after-reset
	xplorer freeze
}

kill_daemon() { pico after "$1" kill "$DAEMON"; }
restart_daemon() { finish "$DAEMON" && serve usb:; }

@test "a killed daemon" {
	sweep kill_daemon restart_daemon
	equal $RESETS 0
}

unplug() { pico after "$1" unplug; }
plug() { pico plug; }

@test "an unplugged bridge" {
	sweep unplug plug
	((RESETS <= CUTS / 8))
}

pull_cable() { pico after "$1" faults cable=off; }
push_cable() { pico faults cable=on; }

@test "a pulled cable" {
	sweep pull_cable push_cable
}

damage_usb() { pico after "$1" damage "$DIRECTION" $(($1 % 40)); }
await_damage() { until [ "$(pico damage-planned)" = no ]; do transfer stock || true; done; }

@test "a flipped bit on the way to the bridge" {
	DIRECTION=out sweep damage_usb await_damage
	equal $RESETS 0
}

@test "a flipped bit on the way from the bridge" {
	DIRECTION=in sweep damage_usb await_damage
	equal $RESETS 0
}

cut_in_turn() { if ((CUTS % 2)); then kill_daemon "$1"; else unplug "$1"; fi; }
mend_in_turn() { if ((CUTS % 2)); then restart_daemon; else plug; fi; }

# So long a transfer is written ahead, and read by pushing.
@test "a killed daemon and an unplugged bridge, in the streams of a long transfer" {
	[ "${XPLORER_EXHAUSTIVE:-}" ] || skip "it needs XPLORER_EXHAUSTIVE=1"
	SIZE=100000 METHODS=helper POINTS=14 sweep cut_in_turn mend_in_turn
	equal $RESETS 0
}

@test "a new daemon cancels the long wait of a killed one" {
	local start
	start_bridge ''
	xplorer info
	start=$(pico now)

	pico after 30000 kill-and-hold "$DAEMON"
	run ! xplorer wire rx 1
	restart_daemon
	state_is menu
	# The wait had five seconds left.
	(($(pico now) - start < 10 ** 9))
}
