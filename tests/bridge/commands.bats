#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Everyday work through the bridge's firmware.
# shellcheck disable=SC2154 # bats sets status, output and stderr

load common
load ../debug/programs

@test "doctor finds no fault, and names a broken line" {
	start_bridge ''
	run -0 xplorer doctor
	[[ $output == *"the bridge usb:E660583883265039"*"a round trip takes 1.1 ms"*"No fault found."* ]]

	run -1 on_bridge d3=low doctor
	[[ $output == *D3* ]]
}

@test "run --tty carries a program's input, output and exit status" {
	local spec
	compile shout
	for spec in $(quick_or_all state=game "${CONSOLES[*]}"); do
		run -7 --separate-stderr on_bridge "$spec" run --tty shout.elf <<<$'over usb.\a'
		equal "$output" "OVER USB"
	done
}

@test "a memory card is read" {
	make_save BAONE 1
	xplorer memcard convert BAONE.raw card
	start_bridge card1=card

	xplorer memcard get --format raw 1 BAONE - | cmp - BAONE.raw
	if [ "${XPLORER_EXHAUSTIVE:-}" ]; then
		xplorer memcard backup 1 backup.mcr
		cmp backup.mcr card
	fi
}

@test "the flash is written" {
	make_image 128K old | tee flash >old.rom
	{ make_image 2K new && pattern "$(quick_or_all 1024 30720)"; } >new.rom
	start_bridge chip=AT29C010A,flash=flash

	cmp old.rom "$(json .backup flash write --yes new.rom)"
	stop_bridge
	cmp -n "$(stat -c %s new.rom)" flash new.rom
}

@test "each cycle of the stock firmware moves the right bytes" {
	local cycle
	pattern 3000 >data
	start_bridge ''

	xplorer --method stock load "$RAM" data
	for cycle in rx rxfast rxfaster; do
		xplorer dump --cycle $cycle "$RAM" 3000 - | cmp - data
	done
}

@test "a Saturn behind a PPA is written and read, with the data lines turned round" {
	pattern 600 >data
	start_pico cart=saturn
	serve usb:,cart=saturn,adapter=ppa

	xplorer load 06010000 data
	xplorer dump 06010000 600 - | cmp - data
}

@test "noise, skew and a slow console cost time, and no byte" {
	local size fault seed method
	size=$(quick_or_all 6000 16000)
	pattern "$size" >data

	for fault in noise=0.0003 $(quick_or_all '' 'skew_ns=250 skew_ns=900 latency_ns=5000'); do
		for seed in $(quick_or_all 1 '1 2'); do
			for method in stock helper; do
				echo "$fault, seed $seed, $method"
				start_bridge "$fault,seed=$seed,memory=ram,stats=stats"
				xplorer --method $method load "$RAM" data
				xplorer --method $method dump "$RAM" "$size" - | cmp - data
				stop_bridge
				cmp -i 0x80000:0 -n "$size" ram data
				[[ $fault != noise* ]] || (($(jq .damaged_bytes stats) > 0))
			done
		done
	done
}

@test "a long transfer keeps its bytes through noise, and a read takes under 1.6 us a byte" {
	local short long start
	pattern 49152 >data
	start_bridge ''
	xplorer freeze
	xplorer load "$RAM" data

	xplorer --method helper dump "$RAM" 16K copy
	start=$(pico now)
	xplorer --method helper dump "$RAM" 16K copy
	short=$(($(pico now) - start))
	xplorer --method helper dump "$RAM" 48K copy
	long=$(($(pico now) - start - short))
	cmp data copy
	(((long - short) / 32768 < 1600))

	pico faults noise=0.00005
	tac data >other
	xplorer --method helper load "$RAM" other
	xplorer --method helper dump "$RAM" 48K - | cmp - other
}
