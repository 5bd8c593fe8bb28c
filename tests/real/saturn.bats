#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The link code of Datel's Saturn Action Replay 2.02, on QEMU behind a PPA, with Yabause's flash.

load common

# Offsets into the rig's file of memory.
HIGH_RAM=0 LOW_RAM=$((0x100000)) BIOS=$((0x200000)) VDP2=$((0x280000))
FLASH=$((0x300000)) BACKUP_RAM=$((0x380000)) CART_RAM=$((0x400000))

# assemble NAME: bare SH-2 code from the standard input.
assemble() {
	sh4-linux-gnu-as -big --isa=sh2 -o "$1.o"
	sh4-linux-gnu-objcopy -O binary "$1.o" "$1"
}

start_saturn() {
	need saturn-action-replay.rom
	sh4-linux-gnu-as -big --isa=sh2 -o cpu.o "$BATS_TEST_DIRNAME/rig/saturn-cpu.S"
	sh4-linux-gnu-ld -EB --oformat elf32-shbig-linux -Ttext-segment=0x10000000 -e _start -o cpu cpu.o
	start_rig "saturn:rom=$REAL/saturn-action-replay.rom,cpu=cpu,memory=memory,yabause=$BUILD/tests/real/yabause.so"
}

# put FILE OFFSET, and holds FILE OFFSET: the console's memory, without the driver.
put() {
	dd if="$1" of=memory bs=4K seek="$2" oflag=seek_bytes conv=notrunc status=none
}

holds() {
	cmp -n "$(stat -c %s "$1")" -i "0:$2" "$1" memory
}

@test "Datel's Saturn firmware reads, writes and runs" {
	start_saturn
	equal "$(json .firmware info)" "Action Replay, 4 MB of RAM"

	pattern 9001 >data
	put data $((HIGH_RAM + 0x20001))
	xplorer dump 06020001 9001 copy
	cmp copy data

	xplorer load 26040000 data
	holds data $((HIGH_RAM + 0x40000))
	xplorer poke 06050003 a7
	printf '\0\0\0\xa7\0' >poked
	holds poked $((HIGH_RAM + 0x50000))

	# It leaves its own address in the word behind it, and then waits for frames.
	assemble program <<-'END'
		mova	result, r0
		mov.l	r0, @r0
		mov.l	blanking, r1
	1:	mov.b	@r1, r0
		bra	1b
		 nop
	blanking:
		.long	0x25f80005
	result:
	END
	xplorer run program
	printf '\x06\x00\x40\x10' >result
	eventually holds result $((HIGH_RAM + 0x4010))
}

# The poll sees only the adapter's last byte. If that stays 49h, the cart waits for a greeting.
@test "the Saturn's frames go on after a call whose last byte is the greeting's first" {
	start_saturn
	# A game whose first instruction is E249h. It counts its frames, and calls the cart's poll.
	assemble game <<-'END'
		mov	#0x49, r2
		mov	#0, r8
	1:	mov.l	blanking, r1
		mov.b	@r1, r0
		mov.l	poll, r0
		jsr	@r0
		 nop
		mova	frames, r0
		add	#1, r8
		bra	1b
		 mov.l	r8, @r0
		.balign	4
	blanking:
		.long	0x25f80005
	poll:
		.long	0x0200cd54
	frames:
	END
	xplorer run game
	eventually has_counted $((HIGH_RAM + 0x4020))
}

has_counted() {
	(($(od -An -td4 --endian=big -j "$1" -N4 memory) > 3))
}

@test "a Saturn routine is called once, and returns to the cart" {
	start_saturn
	assemble routine <<-'END'
		mova	calls, r0
		mov.l	@r0, r1
		add	#1, r1
		rts
		 mov.l	r1, @r0
		.balign	4
	calls:
		.long	0
	END
	xplorer load 00240000 routine
	xplorer call 00240000
	has_bytes 0024000c 00000001
}

@test "each address that the Saturn's firmware guards gives the right bytes, or is refused" {
	start_saturn
	pattern 300 >data
	for place in "20200000 $LOW_RAM" "202ffed4 $((LOW_RAM + 0xffed4))" "20000000 $BIOS" \
		"20180000 $BACKUP_RAM" "25e00000 $VDP2"; do
		put data "${place#* }"
		xplorer dump "${place% *}" 300 copy
		cmp copy data
	done
	xplorer load 20210000 data
	holds data $((LOW_RAM + 0x10000))

	for address in 02000000 22000000 02040000 22040000 02400000 22400000 227fffff; do
		refuses 1 "protects" xplorer peek $address 1
	done
	refuses 1 "protects" xplorer run --at 02400000 data
	xplorer load 22400000 data
	holds data "$CART_RAM"
}

@test "the daemon keeps a Saturn cheat's value in place" {
	start_saturn
	xplorer cheat on 16011988 A049 36011991 0063
	printf '\xa0\x49\0\0\0\0\0\0\0\x63' >cheated
	eventually holds cheated $((HIGH_RAM + 0x11988))
	xplorer poke 06011988 0000
	eventually holds cheated $((HIGH_RAM + 0x11988))
}

@test "doctor finds nothing wrong with Datel's Saturn firmware" {
	start_saturn
	xplorer doctor >report
	grep -q "^ok  *noise" report
}

# The helper's place, in low work RAM.
PLACE=$((LOW_RAM + 0xfe000))

@test "behind Datel's firmware a backup of the flash equals the image" {
	start_saturn
	pattern 8192 >data
	put data "$PLACE"
	head -c 256K "$REAL/saturn-action-replay.rom" >image
	xplorer flash backup copy
	cmp copy image
	holds data "$PLACE"
	equal "$(json .state info)" on
}

@test "Yabause's flash takes an image with every kind of step, and the firmware starts again" {
	start_saturn
	head -c $((0x16000)) "$REAL/saturn-action-replay.rom" >image
	# The header's date, the end of the code, a page that becomes blank and one that was.
	printf 1996 | dd of=image bs=1 seek=$((0x18)) conv=notrunc status=none
	pattern 1000 | dd of=image bs=1 seek=$((0x12001)) conv=notrunc status=none
	tail -c 256 image | dd of=image bs=1 seek=$((0x13000)) conv=notrunc status=none
	pattern 300 | dd of=image bs=1 seek=$((0x15e00)) conv=notrunc status=none
	equal "$(json '[.steps[].phase] | join(" ")' flash write --yes image)" "fill unsign body sign clear"
	equal "$(json .state info)" on
	holds image "$FLASH"
	xplorer flash verify image
}

@test "the image's own save goes to Yabause's backup RAM, and back to its flash by another name" {
	start_saturn
	pattern 40000 >data
	put data "$LOW_RAM"
	xplorer memcard get 2 VFIGHTER_01 save.bup
	xplorer memcard convert save.bup card.bkr
	xplorer memcard convert --format expanded card.bkr expanded
	xplorer memcard restore --yes --force 1 card.bkr
	diff <(od -An -v -tx1 -w2 expanded | cut -c5-) \
		<(od -An -v -tx1 -w2 -j "$BACKUP_RAM" -N 65536 memory | cut -c5-)

	xplorer memcard put --name COPY 2 save.bup
	dd if=memory of=area bs=128K skip=$((FLASH / 0x20000 + 1)) count=1 status=none
	equal "$(json '[.saves[].name] | index("COPY") != null' memcard ls area)" true
	holds data "$LOW_RAM"
}

@test "a program that Datel's firmware has started reaches the terminal, and returns" {
	start_saturn
	run -5 timeout 100 xplorer run --tty "$BUILD/saturn-echo.bin" <<<hello
	equal "${lines[1]}" hello
	equal "$(json .state info)" on
}
