#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Programs that we did not write. $XPLORER_REAL_PROGRAMS names a checkout of PeterLemon/PSX.

load common

@test "30 programs of PeterLemon/PSX draw their reference pictures" {
	[ -n "${XPLORER_REAL_PROGRAMS:-}" ] ||
		skip "30 third-party programs not run: set XPLORER_REAL_PROGRAMS to a checkout of PeterLemon/PSX"

	# The path may be relative to where bats started.
	cd "$OLDPWD"
	mapfile -t programs < <(find "$XPLORER_REAL_PROGRAMS"/{HelloWorld/16BPP,CPUTest/CPU} -name '*.exe')
	equal "${#programs[@]}" 30

	screen=$BATS_TEST_TMPDIR/out.png
	for program in "${programs[@]}"; do
		xplorer "--sim=screen=$screen" run "$program"
		"$BUILD/tests/compare-screens" "$screen" "${program%.exe}.png"
		rm "$screen"
	done
}
