#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# n00bROM and OpenBIOS on MAME.
# shellcheck disable=SC2154 # bats sets output

load mame
load ../cli/inputs

has_drawn() {
	xplorer vram get --raw --area 0,0,320,8 top.raw &&
		(($(od -An -v -tx2 -w2 top.raw | sort -u | wc -l) > 1))
}

@test "a Psy-Q game prints, and memory, screen, card and GDB work while it runs" {
	need programs/psyq-blasteroids.cpe
	make_save BAONE 1
	xplorer memcard convert BAONE.raw card.mcr
	start_n00brom ,card1=card.mcr

	start xplorer run --tty "$REAL/programs/psyq-blasteroids.cpe" </dev/null >game.out
	eventually grep -qx 'PS-X Control PAD Driver' game.out
	grep -qx 'ResetGraph:jtb=8001d690,env=8001d6d8' game.out

	xplorer dump bfc00000 4K - | cmp - <(head -c 4096 "$REAL/openbios.bin")
	xplorer dump 80010000 64K ram.bin
	grep -qaF 'ResetGraph:jtb=%08x' ram.bin
	has_bytes 80010000 "$(od -An -tx1 -N8 ram.bin | tr -d ' ')"

	equal "$(json '[.width, .height]' screenshot screen.png)" '[320,240]'
	eventually has_drawn

	xplorer memcard backup 1 backup.mcr
	cmp card.mcr backup.mcr

	# The BIOS's B vector is called in each frame.
	debugger <<-'END'
		hbreak *0xb0
		continue
		printf "at %x\n", $pc
		delete
		stepi
		printf "at %x\n", $pc
		detach
	END
	in_order gdb.log '^at b0$' '^at b4$' detached
	equal "$(json .firmware info)" monitor
}

@test "GDB debugs a program of ours by its source" {
	compile sums -O0
	start_n00brom
	xplorer run --debug sums.elf
	debugger sums.elf <<-'END'
		break square
		continue
		continue
		backtrace
		delete
		watch bonus
		continue
	END
	in_order gdb.log 'square \(number=1\)' 'square \(number=2\)' '^#1 .* add_squares' \
		'^Old value = 0' '^New value = 7'
}

@test "a program meets no hook of the one before it" {
	compile litter -O2
	compile tidy -O2
	start_n00brom
	xplorer run --tty litter.elf </dev/null
	equal "$(timeout 120 xplorer run --tty tidy.elf </dev/null)" tidy
}

@test "on its home screen n00bROM serves memory, the benchmark, a card and the flash" {
	xplorer memcard format --yes card.mcr
	make_save BAONE 1
	cp card.mcr first.mcr
	start_n00brom ,card1=first.mcr,card2=card.mcr
	equal "$(json '[.firmware, .state]' info)" '["n00bROM","menu"]'

	pattern 5000 >sent
	xplorer load 80100000 sent
	xplorer dump 80100000 5000 - | cmp - sent
	xplorer --json bench 4K | jq -e '.modelled and (.trials | length > 0 and all(.right))'
	equal "$(json '.chips[0].name' flash info)" W29C020

	# n00bROM polls the pad of port 1 alone.
	equal "$(json .free_blocks memcard ls 1)" 15
	xplorer memcard put 2 BAONE.raw
	stop_daemon
	xplorer memcard get --format raw card.mcr BAONE - | cmp - BAONE.raw
}

@test "an edited program is patched over the last one, and finds its data whole" {
	local hash

	seq 20000 | gzip -n >table.bin
	compile edited -O2
	start_n00brom
	hash=$(timeout 120 xplorer run --tty edited.elf </dev/null)
	[[ $hash =~ ^[0-9a-f]{8}$ ]]

	compile edited -O2 -DEDIT
	xplorer poke 80014000 01020304
	equal "$(timeout 120 xplorer run --tty edited.elf </dev/null)" "edited"$'\n'"$hash"
	has_bytes 8000d800 "$(od -An -tx1 -N8 "$BUILD/console/patcher.bin" | tr -d ' ')"

	xplorer run --stay edited.elf
	xplorer run --stay edited.elf
}

@test "Psy-Q's libpad gives up on the empty port 2, also when root counter 2 starts over meanwhile" {
	need programs/psyq-tuto9.cpe
	start_n00brom
	start xplorer run --tty "$REAL/programs/psyq-tuto9.cpe" </dev/null >game.out
	eventually grep -q '^ResetGraph' game.out
	equal "$(json .firmware info)" monitor
	equal "$(json '.registers.sp[:4]' regs)" 807f
}
