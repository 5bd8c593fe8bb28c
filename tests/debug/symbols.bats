# SPDX-License-Identifier: GPL-2.0-or-later
# Names wherever an address goes, and disasm.
# shellcheck disable=SC2016 # the dollars mark registers

load common

@test "an ELF, GNU ld's map and the three lists of nm give the same addresses" {
	local file
	compile sums -Wl,-Map=ld.map
	"${MIPS}nm" sums.elf >bsd.map
	"${MIPS}nm" -S sums.elf >sizes.map
	"${MIPS}nm" -f posix -l -n sums.elf >posix.map
	start_daemon ''
	for file in sums.elf {ld,bsd,sizes,posix}.map; do
		equal "$(json .address --symbols "$file" peek main)" "$(address sums.elf main)"
		equal "$(json '.instructions[0].symbol' --symbols "$file" disasm main+8 4)" main+0x8
	done
	refuses 2 'nor a symbol' xplorer --symbols sums.elf peek nothing
	refuses 2 'is not an address' xplorer --symbols sums.elf peek main+z
	refuses 1 'has no symbols' xplorer --symbols "$BATS_TEST_FILENAME" peek main
}

@test "the running program's names and lines count, until it is rebuilt or replaced" {
	local line
	compile sums
	compile lines -DCOUNT=1
	start_daemon ''
	refuses 2 'is not an address' xplorer peek total
	xplorer run --debug sums.elf
	equal "$(json .address peek total)" "$(address sums.elf total)"
	equal "$(json .symbol regs)" start
	line=$("${MIPS}addr2line" -e sums.elf "0x$(address sums.elf square)")
	equal "$(json '.instructions[0] | "\(.file):\(.line)"' disasm square)" "$line"
	xplorer disasm add_squares | grep -q 'jal .*<square>'

	XDG_STATE_HOME=$PWD/elsewhere xplorer run --debug lines.elf
	refuses 2 'is not an address' xplorer peek total
	xplorer run --debug sums.elf
	# A file's time moves in steps of some milliseconds.
	touch ran
	eventually eval 'touch sums.elf && [ sums.elf -nt ran ]'
	refuses 2 'is not an address' xplorer peek total
}

@test "a crash report has the file and the line" {
	compile mishaps
	run -1 xplorer --sim --json run --tty mishaps.elf <<<d
	output=${lines[-1]}
	equal "$(jq -r '"\(.file):\(.line)"' <<<"$output")" \
		"$("${MIPS}addr2line" -e mishaps.elf "0x$(jq -r .at <<<"$output")" | cut -d' ' -f1)"
}

@test "disasm names the GTE's commands and registers, and takes no later CPU's instructions" {
	start_daemon ''
	xplorer poke 80100000 0100184a1260484a0028c84800f80248040081c8006002401000004202100070080000a4
	diff <(json '.instructions[].instruction' disasm 80100000 36) - <<-'END'
		rtps sf=1, lm=0
		mvmva sf=1, mx=rt, v=v0, cv=none, lm=0
		ctc2 $t0, trx
		mfc2 $v0, lzcr
		lwc2 vz0, 0x4($a0)
		mfc0 $v0, sr
		rfe
		.word 0x70001002
		sh $zero, 8($zero)
	END
	refuses 2 'can be no code' xplorer disasm 80100001
}
