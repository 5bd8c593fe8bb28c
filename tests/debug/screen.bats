#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Video memory beside a program that draws.

load common

@test "a program that is caught in a command to its GPU runs on until it has finished that" {
	local try
	compile draw -O2
	start_daemon fw=n00brom
	start xplorer run --tty draw.elf </dev/null >out
	eventually grep -q drawn out

	for try in 1 2 3 4 5 6 7 8; do
		echo "try $try"
		xplorer vram get --raw --area 0,0,2,1 - | cmp - <(printf '\x1f\x00\x1f\x00')
	done
}
