# SPDX-License-Identifier: GPL-2.0-or-later
# Makes PlayStation programs in each format, from our own source.

load ../cli/inputs

# link_probe OUT [GCC OPTION]...: by the linker's default script unless an option names another.
link_probe() {
	"${MIPS}gcc" -march=r3000 -mfp32 -msoft-float -mno-abicalls -fno-pic -G0 -nostdlib -static \
		-no-pie -e start -DSTACK="${STACK:-0x801fff00}" -DBALLAST="${BALLAST:-5000}" \
		-o "$1" "${@:2}" "$BATS_TEST_DIRNAME/programs/probe.S"
}

# make_probe OUT [GCC OPTION]...
make_probe() {
	link_probe "$@" -Wl,--build-id=none -T "$BATS_TEST_DIRNAME/../../examples/demo/demo.ld"
}

# symbol ELF NAME
symbol() {
	"${MIPS}nm" "$1" | awk -v name="$2" '$3 == name { print "0x" substr($1, length($1) - 7) }'
}

# make_exe ELF OUT [STACK BASE] [STACK OFFSET]
make_exe() {
	"${MIPS}objcopy" -O binary "$1" "$2.bin"
	{
		printf 'PS-X EXE'
		le32 0 0 "$(symbol "$1" start)" "$(symbol "$1" _gp)" 0x80010000 \
			"$(stat -c %s "$2.bin")" 0 0 "$(symbol "$1" zeros)" 4096 "${3:-0}" "${4:-0}"
	} >"$2"
	truncate -s 2048 "$2"
	cat "$2.bin" >>"$2"
}

# make_cpe ELF OUT: in small chunks, last first. The format has no bss, so that is loaded too.
make_cpe() {
	local at
	"${MIPS}objcopy" -O binary --set-section-flags .bss=alloc,load,contents "$1" "$2.bin"
	truncate -s %512 "$2.bin"
	{
		printf 'CPE\x01\x08\x00\x03\x90\x00'
		le32 "$(symbol "$1" start)"
		printf '\x03\x70\x00'
		le32 "$(symbol "$1" _gp)"
		for ((at = $(stat -c %s "$2.bin") - 512; at >= 0; at -= 512)); do
			printf '\x01'
			le32 $((0x80010000 + at)) 512
			dd if="$2.bin" bs=512 skip=$((at / 512)) count=1 status=none
		done
		printf '\x00'
	} >"$2"
}

# drop_sections ELF: clears e_shoff, e_shnum and e_shstrndx, as sstrip does.
drop_sections() {
	le32 0 | dd of="$1" bs=1 seek=32 conv=notrunc status=none
	le32 0 | dd of="$1" bs=1 seek=48 conv=notrunc status=none
}
