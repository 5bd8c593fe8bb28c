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

# device_answers OPTIONS WORD...: what device.elf says to these commands. Refusals go to "refusals".
device_answers() {
	# shellcheck disable=SC2086 # the options are words
	printf '%s\n' "${@:2}" q | timeout 120 xplorer run --tty $1 device.elf 2>refusals | paste -sd '|'
}

# The functions of pcdrv: that Sony's BIOS and OpenBIOS both reach.
check_device() {
	mkdir -p folder/Sub
	seq 3000 >folder/Sub/data.bin
	printf 0123456789 >folder/digits
	equal "$(device_answers '--files folder --writable' c 'pcdrv:\SUB\DATA.BIN' pcdrv:copy \
		a pcdrv:digits pcdrv:log a pcdrv:digits pcdrv:log s pcdrv:digits c pcdrv:none pcdrv:x \
		r pcdrv:log pcdrv:sub/kept r pcdrv:copy pcdrv:digits c pcdrv:digits pcdrv:y e pcdrv:Y \
		l 'pcdrv:*' l 'pcdrv:sub/*.BIN' l 'pcdrv:*.tim')" \
		"copy 13893|append 10|append 20|at 7 of 10|copy -1|rename 1|rename 0|copy 10|erase 1|$(
		)found .,10,0 Sub,10,0 copy,0,13893 digits,0,10|found data.bin,0,13893|found"
	cmp folder/copy folder/Sub/data.bin
	equal "$(cat folder/digits)/$(cat folder/Sub/kept)" 0123423789/01234567890123456789
}

# The modes and the error numbers of n00bROM's server.
check_device_modes() {
	mkdir modes
	equal "$(device_answers '--files modes --writable' m pcdrv:file o pcdrv:none)" \
		'modes 0123 0123 0123ab 0123ab ab ab ab23 ab ab 0123ab|open -1, error 2'
}

# A program polls for input by ioctl(), as under n00bROM.
check_input_poll() {
	mkfifo keys
	exec {keys}<>keys
	echo p >&"$keys"
	start xplorer run --tty device.elf <&"$keys" >polled
	eventually grep -qx 'pending 0' polled
	echo q >&"$keys"
	finish "$PID"
	equal "$(xargs <polled)" 'pending 0 pending 1'
}
