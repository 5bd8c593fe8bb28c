#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The simulator's SH-2 against QEMU's SH-4 and binutils' table of instructions. It needs no image.

load common

CASES=$BUILD/tests/real/sh2-cases
COUNT=4000

# Prints "OPCODE TEXT" for all that is an SH-2's instruction.
disassemble_all() {
	perl -e 'print pack("n*", 0 .. 0xffff)' >all
	sh4-linux-gnu-objdump -z -D -b binary -m sh2 -EB all |
		awk -F'\t' 'NF > 2 && $3 !~ /^\.word/ { gsub(/ /, "", $2); print $2, $3, $4 }'
}

@test "the core takes an opcode for an instruction exactly where binutils does" {
	diff <("$CASES") <(disassemble_all | grep -vE ' (trapa|sleep)' | cut -d' ' -f1)
}

@test "random programs end with the registers and the memory that QEMU gets" {
	sh4-linux-gnu-as -big --isa=sh2 -o judge.o "$BATS_TEST_DIRNAME/saturn/sh2-judge.S"
	sh4-linux-gnu-ld -EB --oformat elf32-shbig-linux --no-warn-rwx-segments \
		--section-start=.judge=0x10000000 -e _start -o judge judge.o
	"$CASES" "$COUNT" cases ours >opcodes
	timeout 300 qemu-sh4eb ./judge <cases >theirs
	cmp ours theirs

	# Every form of instruction has run, but for those that sh2-cases.c names.
	disassemble_all | sed -E 's/\<r[0-9]+/r/g; s/([ #(])(0x[0-9a-f]+|-?[0-9]+)/\1/g; s/ *$//' >forms
	join opcodes forms | cut -d' ' -f2- | sort -u >judged
	cut -d' ' -f2- forms | sort -u | comm -23 - judged >others
	run -1 grep -vE '\<sr\>|vbr|rte|trapa|sleep|addv|subv|mac\.w' others
	echo "# figure: $COUNT programs, $(wc -l <opcodes) opcodes of $(wc -l <judged) forms" >&3
}
