# SPDX-License-Identifier: GPL-2.0-or-later
# The programs that run under the monitor, and the session that GDB has with one of them.

DEBUG=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
MIPS=${MIPS_PREFIX:-mipsel-linux-gnu-}

# compile NAME [GCC OPTION]...: makes NAME.elf.
compile() {
	"${MIPS}gcc" -march=r3000 -mfp32 -msoft-float -mno-abicalls -fno-pic -G0 -nostdlib -static \
		-no-pie -ffreestanding -g -Wl,--build-id=none -I"$DEBUG/../.." \
		-T "$DEBUG/../../examples/demo/demo.ld" -o "$1.elf" "${@:2}" \
		"$DEBUG/programs/bios.S" "$DEBUG/programs/$1".[cS]
}

# address ELF NAME
address() {
	"${MIPS}nm" "$1" | awk -v name="$2" '$3 == name { print substr($1, length($1) - 7) }'
}

# in_order FILE PATTERN...: each matches a line, and a later one than the pattern before.
in_order() {
	local line patterns=("${@:2}") next=0

	while IFS= read -r line && ((next < ${#patterns[@]})); do
		[[ ! $line =~ ${patterns[next]} ]] || next=$((next + 1))
	done <"$1"
	((next < ${#patterns[@]})) || return 0
	cat "$1"
	echo "$1 lacks: ${patterns[next]}"
	return 1
}

# The commands after "target remote". gdb.pid is for whoever interrupts the loop.
sums_session() {
	cat <<-'END'
		shell echo $PPID >gdb.pid
		break square
		continue
		continue
		backtrace
		print total
		set var total = 100
		set var number = 5
		next
		print result
		step
		step
		delete
		watch bonus
		continue
		delete
		continue
		backtrace
		set var waiting = 0
		continue
	END
}

# check_sums_session LOG OUTPUT
# shellcheck disable=SC2016 # the dollars are GDB's
check_sums_session() {
	in_order "$1" 'start \(\)' 'Breakpoint 1, square \(number=1\)' \
		'Breakpoint 1, square \(number=2\)' '^#0 +square' '^#1 .* add_squares \(count=3\)' \
		'^#2 .* main' '^\$1 = 1$' 'return result;' '^\$2 = 25$' '^add_squares|bios_printf' \
		'^Hardware watchpoint 2: bonus' '^Old value = 0' '^New value = 7' \
		'received signal SIGINT' '^#0 .*wait_for_word' '^#1 .* main' 'exited with code 0215'
	diff "$2" <(printf '%s\n' begin 'total 1' 'total 125' 'total 134' waiting 'end 141')
}
