# SPDX-License-Identifier: GPL-2.0-or-later
# Builds the programs that the MIPS rigs need.

load common
load ../cli/inputs

# assemble NAME ADDRESS [GCC OPTION]...: programs/NAME.S as bare code, into NAME.bin.
assemble() {
	"${MIPS}gcc" -march=r3000 -mfp32 -msoft-float -mno-abicalls -fno-pic -nostdlib -static \
		-no-pie -e start -Wl,-Ttext="$2",--build-id=none -o "$1.elf" "${@:3}" \
		"$BATS_TEST_DIRNAME/programs/$1.S"
	"${MIPS}objcopy" -O binary -j .text "$1.elf" "$1.bin"
}

# sum_of FILE
sum_of() {
	od -An -v -tu1 -w1 "$1" | awk '{ sum += $1 } END { print sum }'
}
