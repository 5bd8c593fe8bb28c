#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# What a run finds in the kernel, and what it leaves there.
# shellcheck disable=SC2154 # bats sets output and stderr

load common

@test "a program meets no handler, chain, event, device or hook of the one before it" {
	local spec
	compile litter -O2
	compile tidy -O2
	for spec in "${THREE[@]}" fw=n00brom fw=caetla bios=openbios; do
		echo "on $spec"
		start_daemon "$spec"
		xplorer run --tty litter.elf </dev/null
		equal "$(timeout 30 xplorer run --tty tidy.elf </dev/null)" tidy
		stop_daemon
	done
}

@test "under OpenBIOS the monitor starts, and a bare CR for a new line becomes LF" {
	compile tidy -O2
	timeout 30 xplorer --sim=bios=openbios run --tty tidy.elf </dev/null >out
	cmp out <(echo tidy)
}

@test "a program that loads over the kernel is refused under the monitor, and runs without it" {
	compile tidy -O2 -Wl,--section-start=.text=0x80002000
	refuses 1 "80002000h would overwrite the kernel" timeout 30 xplorer --sim run --tty tidy.elf
	xplorer --sim run tidy.elf
}

@test "after a large SetConf the monitor stays, until the program opens a block in its RAM" {
	local sizes events threads
	start_daemon ''
	for sizes in '16 40' '250 4' '140 20'; do
		read -r events threads <<<"$sizes"
		compile blocks -O2 -DEVENTS="$events" -DTHREADS="$threads"
		equal "$(timeout 30 xplorer run --tty blocks.elf <<<q)" 'opened 4 and 4'

		run -1 --separate-stderr timeout 30 xplorer run --tty blocks.elf <<<a
		equal "$output" $'opened 4 and 4\nnow all'
		[[ $stderr == *'the monitor has left'* ]]
		eventually state_is menu
		has_bytes 80100000 "$(printf %02x000000 "$events" "$threads")"
	done
}
