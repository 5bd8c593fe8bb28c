#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# What the commands do and say on a noisy cable. tests/driver/test-noise.c has the sweep.

load common

@test "with idle=off a pause between two commands changes nothing" {
	local pause
	for pause in 0 0.2; do
		start_daemon "state=game,noise=0.001,idle=off,stats=stats.$pause"
		xplorer peek 801f0030 >"seen.$pause"
		sleep "$pause"
		xplorer peek 801f0030 2K >>"seen.$pause"
		stop_daemon
	done
	cmp seen.0 seen.0.2
	cmp stats.0 stats.0.2
}

@test "a dump over a noisy cable is right, and needs no warning" {
	xplorer --sim=seed=2 dump 1f000000 16000 good.bin
	xplorer --json --sim=noise=0.001,seed=2,idle=off dump 1f000000 16000 seen.bin >result
	cmp good.bin seen.bin
	equal "$(jq .warnings result)" null

	xplorer --sim=cart=cd64,seed=1 dump b2000000 2000 good.bin
	rm seen.bin
	for seed in {1..8}; do
		run xplorer --sim="cart=cd64,noise_all=0.003,seed=$seed,idle=off" dump b2000000 2000 seen.bin
		((status)) || cmp good.bin seen.bin
	done
	[ -e seen.bin ]
}

@test "--method stock warns on a noisy cable, in JSON too, and doctor has the rate" {
	start_daemon noise=0.001,seed=2,idle=off seed=2
	xplorer --json --cart 1 dump --method stock 1f000000 16000 seen.bin >result
	equal "$(jq .warnings result)" null
	xplorer --cart 1 doctor | grep "none since the daemon's start"

	xplorer --json dump --method stock 1f000000 16000 seen.bin >result 2>errors
	grep 'warning: .*could not be checked' errors
	jq -r '.warnings[0].message' result | grep 'could not be checked'

	run xplorer doctor
	[[ $output =~ [1-9][0-9]*" since the daemon's start, in 16000 bytes" ]]
}

@test "a write that needed a second try says that it may have strayed" {
	head -c 4000 /dev/zero | tr '\0' U >data
	xplorer --json --sim=noise=0.001,seed=2,idle=off load 80080000 data >result
	jq -r '.warnings[0].message' result | grep 'written elsewhere'
}

@test "no row goes to the cart's engine over a noisy cable" {
	start_daemon state=game,noise=0.001,idle=off state=game
	# Or the daemon would run the cheat through the noise, as often as the wall clock has it.
	xplorer freeze
	xplorer cheat on '80080000 1234'
	xplorer --cart 1 cheat on '80080000 1234'
	equal "$(xplorer --json cheat active | jq -r '.. | .engine? // empty')" daemon
	equal "$(xplorer --cart 1 --json cheat active | jq -r '.. | .engine? // empty')" cart
}
