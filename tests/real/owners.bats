#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Images that only an owner has, on MAME: an Xplorer's own firmware, and Sony's BIOS.

load mame

need_own() {
	[ -e "$REAL/$1" ] || skip "XPLORER_REAL holds no $2"
}

# The firmware may take longer to come up than one command waits.
answers() {
	xplorer info >/dev/null 2>&1
}

# serves_memory_and_programs
serves_memory_and_programs() {
	local method
	eventually answers
	for method in auto helper; do
		pattern 5000 >sent
		xplorer --method "$method" load 80090000 sent
		xplorer --method "$method" dump 80090000 5000 - | cmp - sent
	done

	compile litter -O2
	compile tidy -O2
	timeout 120 xplorer run --tty litter.elf </dev/null
	equal "$(timeout 120 xplorer run --tty tidy.elf </dev/null)" tidy
}

@test "stock firmware answers, moves memory in each form, and runs programs" {
	local bios=retail-bios.bin
	need_own stock.rom "dump of an Xplorer's own firmware"
	if [ ! -e "$REAL/$bios" ]; then
		bios=openbios.bin
		need "$bios"
	fi

	start_mame "$bios" stock.rom
	eventually answers
	[[ $(json .firmware info) == [124].x ]]
	xplorer doctor
	xplorer --json bench 4K | jq -e '.trials | length > 4 and all(.right)'
	xplorer dump 1f000000 4K - | cmp - <(head -c 4096 "$REAL/stock.rom")
	serves_memory_and_programs
}

@test "Sony's BIOS takes the monitor, and a Psy-Q game runs on beside it" {
	need_own retail-bios.bin "BIOS of Sony's"
	need n00brom.rom programs/psyq-blasteroids.cpe
	start_mame retail-bios.bin n00brom.rom
	serves_memory_and_programs
	runs_on "$REAL/programs/psyq-blasteroids.cpe"
	equal "$(timeout 120 xplorer run --tty tidy.elf </dev/null)" tidy
}
