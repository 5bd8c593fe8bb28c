#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Programs as other toolchains and discs have them.
# shellcheck disable=SC2154 # bats sets stderr

load common
load programs

JR_RA=0x03e00008
LI_V0=0x24020000

# exe_of ADDR WORD...
exe_of() {
	{ printf 'PS-X EXE' && le32 0 0 "$1" 0 "$1" $((4 * ($# - 1))) && cat /dev/zero; } | head -c 2048
	le32 "${@:2}"
}

# ecoff_of WORD...: code at 80140000h, a word of small data with gp at it, and a small bss.
ecoff_of() {
	le32 0x30162 0 0 0 0x10f0038 0x10b 0 0 0 0x80140000 0 0 0 0 0 0 0 0 0x80141000
	le32 0 0 0x80140000 0x80140000 $((4 * $#)) 200 0 0 0 0x20
	le32 0 0 0x80141000 0x80141000 4 196 0 0 0 0x200
	le32 0 0 0x80141004 0x80141004 4 0 0 0 0 0x400
	le32 40 "$@"
}

# Code in high work RAM, entered at its second instruction; data in low; a bss; debug information.
sh_coff() {
	be32 0x5000004 0 0 0 0x1c0207 0 0 0 0 0x6004002 0 0
	be32 0 0 0x6004000 0x6004000 8 208 0 0 0 0x20
	be32 0 0 0x200100 0x200100 4 216 0 0 0 0x40
	be32 0 0 0x6004008 0x6004008 4 0 0 0 0 0x82
	be32 0 0 0 0 4 216 0 0 0 0x200
	be32 0x90009 0xaffe0009 0x11223344
}

# sh_elf FLAGS: the same.
sh_elf() {
	be32 0x7f454c46 0x1020100 0 0 0x2002a 1 0x6004002 52 0 "$1" 0x340020 0x20000 0
	be32 1 116 0x6004000 0x6004000 8 12 5 2
	be32 1 124 0x200100 0x200100 4 4 6 2
	be32 0x90009 0xaffe0009 0x11223344
}

@test "an EXE whose size is too large runs, with a warning" {
	exe_of 0x80010000 $JR_RA $((LI_V0 + 42)) >short.exe
	set_bytes short.exe 0x1c '\0\x08'
	run -42 --separate-stderr xplorer --sim run --tty short.exe
	[[ $stderr == *"warning: short.exe: its header announces 2048 bytes, and only 8 follow"* ]]
}

@test "an ELF built with Debian's defaults brings a warning whose flags end it" {
	echo 'int start(void) { return 42; }' >main.c
	link=(-nostdlib -static -no-pie -e start "-Wl,-Ttext=0x80010000" main.c)
	"${MIPS}gcc" "${link[@]}" -Wl,--build-id=none -T "$BATS_TEST_DIRNAME/../../examples/demo/demo.ld" -o default.elf
	[[ $(json '.warnings[0].message' --sim run default.elf) == *"mips32r2 and as PIC"* ]]

	hint=$(json '.warnings[0].hint' --sim run default.elf)
	hint=${hint#*-gcc }
	read -ra flags <<<"${hint%.}"
	"${MIPS}gcc" "${flags[@]}" "${link[@]}" -o right.elf
	run -42 --separate-stderr xplorer --sim run --tty right.elf
	[[ $stderr != *warning* ]]
}

@test "a CPE header that is linked below the code is not loaded, and gives the stack" {
	cat >main.S <<-'EOF'
		.section .header, "a"
		.byte 'C', 'P', 'E', 1, 8, 0, 3, 0x74, 0, 0, 0, 0x1f, 0x80, 1, 0, 0, 1, 0x80, 12, 0, 0, 0
		.text
		.globl start
		start: li $2, 42
		jr $31
	EOF
	echo 'SECTIONS { .header 0x8000ffea : { *(.header) } .text : { *(.text) } /DISCARD/ : { *(*) } }' >cpe.ld
	"${MIPS}gcc" -march=r3000 -mfp32 -mno-abicalls -fno-pic -nostdlib -static -no-pie -e start \
		-Wl,--build-id=none -T cpe.ld -o main.elf main.S
	run -42 xplorer --sim run --tty main.elf
	equal "$(json .sp --sim run main.elf)" 801f0000
	drop_sections main.elf
	run -42 xplorer --sim run --tty main.elf
}

@test "an ECOFF runs with its gp, small data and bss" {
	# lw v0, 0(gp); lw v1, 4(gp); addiu v0, 2; return v0 + v1
	ecoff_of 0x8f820000 0x8f830004 0x24420002 $JR_RA 0x00431021 >main
	start_daemon ""
	xplorer poke 80141004 --u32 7
	run -42 --separate-stderr xplorer run --tty main
	[[ $stderr != *warning* ]]

	head -c -1 main >short
	refuses 1 "cut off" xplorer run short
	set_bytes main 18 '\0'
	refuses 1 "a COFF object" xplorer run main
}

@test "a Net Yaroze program asks for its library, and --libps sets that up first" {
	# The function at 80010000h returns s1, which the setup at 80010030h sets.
	exe_of 0x80010000 $JR_RA 0x02201021 0 0 0 0 0 0 0 0 0 0 $JR_RA 0x2411002a >libps.exe
	# move s2, ra; jal 80010000h; jr s2
	ecoff_of 0x03e09021 0x0c004000 0 0x02400008 0 >main
	[[ $(json '.warnings[0].hint' --sim run main) == *--libps* ]]

	run -42 --separate-stderr xplorer --sim run --tty --libps libps.exe main
	[[ $stderr != *warning* ]]
	refuses 1 "library does not lie" xplorer run --libps main main
	refuses 1 "in the library's room" xplorer run --libps libps.exe libps.exe
}

@test "a Saturn takes a COFF or an ELF, and loads its sections but no headers" {
	sh_coff >coff
	sh_elf 2 >elf
	for format in coff elf; do
		equal "$(json '[.format, .length, .entry, .warnings]' --sim=cart=saturn,memory=ram run $format)" \
			"[\"$format\",12,\"06004002\",null]"
		equal "$(od -An -tx1 -j $((0x4000)) -N 8 ram)" " 00 09 00 09 af fe 00 09"
	done
	sh_elf 9 >sh4
	[[ $(json '.warnings[0].hint' --sim=cart=saturn run sh4) == *-m2* ]]
}

# Code at 80010000h returns the word at 8060D000h, where a retail console mirrors our loader.
large_program() {
	printf 'CPE\1\3\x90\0' && le32 0x80010000
	printf '\1' && le32 0x80010000 16 0x3c028061 0x8c42d000 $JR_RA 0
	printf '\1' && le32 0x8060c000 $((4 + 4096 + 8192))
	pattern 4096 && le32 42 && pattern 8192 && printf '\0'
}

@test "a program above 2 MB runs where the console has 8, and is refused untouched elsewhere" {
	large_program >large.cpe
	for spec in fw=1.091 fw=4.52,state=game fw=caetla cart=datel; do
		echo "on $spec"
		xplorer "--sim=$spec,ram=8,memory=ram" run large.cpe
		cmp -n 12292 -i $((0x60c000)):45 ram large.cpe

		start_daemon "$spec"
		refuses 1 "up to 8060F003h, and the console shows 2 MB" xplorer run large.cpe
		has_bytes 80100000 00000000
		stop_daemon
	done
	run -42 xplorer --sim=ram=8 run --tty large.cpe
	run -42 xplorer --sim=ram=8,state=boot run --wait --tty large.cpe
	refuses 1 "shows 2 MB" xplorer --sim=state=boot run --wait large.cpe
}

@test "a program that lies in one mirror runs on 2 MB" {
	le32 $JR_RA $((LI_V0 + 42)) >code
	run -42 xplorer --sim run --tty --at 80210000 code
}

# with_stack SP ADDR: a program that exits with the first byte of its first argument.
with_stack() {
	printf 'CPE\1\3\x90\0' && le32 "$2"
	printf '\3\x74\0' && le32 "$1"
	printf '\1' && le32 "$2" 20 0x8ca20004 0 0x90420000 $JR_RA 0
	printf '\0'
}

@test "arguments reach a program whose stack is above 2 MB, also where that is a mirror" {
	with_stack 0x807ffff0 0x80010000 >high.cpe
	run -42 xplorer --sim run --tty high.cpe -- '*'
	run -42 xplorer --sim=ram=8,memory=ram run --tty high.cpe -- '*'
	tail -c 64 ram | grep -qaF high.cpe

	with_stack 0x807ffff0 0x801fffc0 >covered.cpe
	refuses 1 "shows 2 MB" xplorer --sim run covered.cpe -- '*'
}

@test "on 8 MB the helper's RAM has no mirror" {
	pattern 65536 >bytes
	start_daemon ram=8,state=game,memory=ram
	xplorer --method helper load 80200000 bytes
	xplorer --method helper dump 80200000 64K back
	stop_daemon
	cmp back bytes
	cmp -n 65536 -i $((0x200000)):0 ram bytes
}

@test "after a second run has failed, doctor and reboot still name the first program" {
	exe_of 0x80010000 0x1000ffff 0 >endless.exe
	start_daemon ""
	xplorer run endless.exe
	run -1 xplorer run endless.exe
	for command in doctor reboot; do
		run -1 xplorer $command
		[[ $output == *"The program that \`run\` started does not listen"* ]]
	done
}

@test "a program for the other console is refused as that" {
	sh_coff >coff
	sh_elf 2 >elf
	ecoff_of 0 >ecoff
	refuses 1 "a Saturn's COFF" xplorer --sim run coff
	refuses 1 "a Saturn's COFF" xplorer --sim=cart=saturn run --at 06004000 coff
	refuses 1 "not a PlayStation program: .* for SH-2" xplorer --sim run elf
	refuses 1 "ECOFF" xplorer --sim=cart=saturn run ecoff
	refuses 1 "not a Saturn program: .* for MIPS" xplorer --sim=cart=saturn run "$BUILD/demo.elf"
}

@test "bare code may begin with the bytes of a COFF's magic" {
	le32 $((LI_V0 + 0x162)) $JR_RA $((LI_V0 + 42)) 0 0 >code
	run -42 xplorer --sim run --tty --at 80010000 code
}

@test "a program finds a host's file whatever the case, and an exact name first" {
	# PCopen(the name behind the code, 0); return 42, or 41 if that failed.
	{
		exe_of 0x80010000 0x3c058001 0x34a5001c 0x34060000 0x40cd 0 $JR_RA 0x2442002a 0 0 0 0 |
			head -c -16
		printf 'MAPS\\One.DAT\0\0\0\0'
	} >open.exe
	mkdir -p assets/maps
	touch assets/maps/one.dat
	run -42 xplorer --sim run --tty --files assets open.exe
	touch assets/maps/ONE.DAT
	run -41 xplorer --sim run --tty --files assets open.exe
	touch assets/maps/One.DAT
	run -42 xplorer --sim run --tty --files assets open.exe
}

@test "third-party Saturn programs load as the binaries that were made from them" {
	[ -n "${XPLORER_REAL_SATURN:-}" ] ||
		skip "third-party programs not run: set XPLORER_REAL_SATURN to a folder with NAME.coff or NAME.elf beside NAME.bin"

	mapfile -t programs < <(find "$XPLORER_REAL_SATURN" -name '*.coff' -o -name '*.elf')
	((${#programs[@]}))
	for program in "${programs[@]}"; do
		xplorer --sim=cart=saturn,memory=linked run "$program"
		xplorer --sim=cart=saturn,memory=bare run "${program%.*}.bin"
		cmp linked bare
	done
	echo "# figure: ${#programs[@]} Saturn programs" >&3
}

@test "third-party Net Yaroze programs load as the PS-X EXEs that were packed from them" {
	[ -n "${XPLORER_REAL_YAROZE:-}" ] ||
		skip "third-party programs not run: set XPLORER_REAL_YAROZE to a checkout of gwald/netyaroze_demo"

	programs=("$XPLORER_REAL_YAROZE"/User*/*"2D tut"/PART[2456]/main.exe)
	equal "${#programs[@]}" 4
	for program in "${programs[@]}"; do
		packed=${program%/*}/psx.exe
		head -c $((2048 + 0x61000)) "$packed" >libps.exe
		le32 0x80010000 0 0x80010000 0x61000 | dd of=libps.exe bs=1 seek=16 conv=notrunc status=none
		xplorer --sim=memory=ram run --debug --libps libps.exe "$program"
		cmp -n $((0x61000)) -i $((0x10000)):2048 ram "$packed"
		cmp -n "$(json .length --sim run --debug "$program")" -i $((0x140000)):$((0x130800)) ram "$packed"
	done
}
