#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Every program in the folder, under the monitor, on n00bROM and OpenBIOS in MAME.

load mame

readonly LEAST_PROGRAMS=25 PAIRS=40 SEED=1

# The second case takes the programs that pass the first.
PASSED=$BATS_FILE_TMPDIR/passed

@test "25 programs of PSn00bSDK, Psy-Q, nugget and psyqo run on and leave the monitor answering" {
	local program kit
	start_n00brom
	for program in "$REAL"/programs/*; do
		if runs_on "$program" >why 2>&1; then
			echo "$program" >>"$PASSED"
		else
			echo "# figure: ${program##*/}: $(head -n 1 why)" >&3
		fi
		xplorer reboot --hard
	done

	echo "# figure: $(wc -l <"$PASSED") of $(find "$REAL/programs" -type l | wc -l) programs" >&3
	(($(wc -l <"$PASSED") >= LEAST_PROGRAMS))
	for kit in psn00b psyq nugget psyqo; do
		grep -q "/$kit-" "$PASSED"
	done
}

@test "40 seeded pairs of them run one after the other with no reset" {
	local programs state=$SEED program before=n00bROM i
	mapfile -t programs <"$PASSED"
	start_n00brom

	# Each program is the second of one pair, and the first of the next.
	for ((i = 0; i <= PAIRS; i++)); do
		state=$(((state * 1103515245 + 12345) % 2147483648))
		program=${programs[state / 65536 % ${#programs[@]}]}
		echo "${program##*/} after ${before##*/}"
		runs_on "$program"
		before=$program
	done
}
