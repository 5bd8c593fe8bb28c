#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# No image of a PlayStation Xplorer is at hand, but the Xplorer64 has the same maker's database.

load common

# count_cheats IMAGE: with the mark of a PlayStation's cart, so that it is read as one.
count_cheats() {
	need "$1"
	{ printf '%16sSony' '' && tail -c +21 "$REAL/$1"; } >image
	json '.cheats | length' cheat ls image
}

@test "the database of an Xplorer64 is read whole, also past a game with no cheats" {
	equal "$(count_cheats xplorer64-b1930.bin)" 2615
	equal "$(count_cheats xplorer64-b1864.bin)" 1608
}

@test "all cheats of the Xplorer64 are understood but its headings and five that are mistyped" {
	for counts in b1772:217:0 b1834:248:1 b2510:441:1 b2515:453:0 b1930:2615:1 b1864:1608:2; do
		IFS=: read -r build cheats mistyped <<<"$counts"
		need "xplorer64-$build.bin"
		equal "$(json '.cheats | "\(length) \(map(select(.rows != [] and (.understood | not))) | length)"' \
			cheat ls "$REAL/xplorer64-$build.bin")" "$cheats $mistyped"
	done
}
