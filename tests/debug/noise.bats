# SPDX-License-Identifier: GPL-2.0-or-later
# The monitor on a cable that damages one byte in a thousand.

load common

@test "terminal and host files lose nothing on a noisy cable" {
	local seed
	compile files
	mkdir folder
	pattern 3000 >folder/data
	for seed in 1 2; do
		rm -f folder/copy
		equal "$(printf 'data\ncopy\n%.0s' 1 2 3 | cat - <(echo) |
			timeout 60 xplorer --sim=noise=0.001,seed=$seed run --tty --files folder --writable \
				files.elf | xargs)" 'copied copied copied'
		cmp folder/data folder/copy
	done
}

@test "GDB steps and watches on a noisy cable" {
	compile sums -O0
	debugger sums.elf '--sim=noise=0.001 gdb sums.elf' <<-'END'
		break square
		continue
		continue
		next
		delete
		watch bonus
		continue
	END
	in_order gdb.log 'square \(number=1\)' 'square \(number=2\)' '^New value = 7'
}
