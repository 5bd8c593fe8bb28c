# SPDX-License-Identifier: GPL-2.0-or-later
# Saves and cards for the memcard tests.

load ../cli/inputs

REAL_CARDS=$BATS_TEST_DIRNAME/../../../shared/files/memcards

setup_file() {
	cd "$BATS_FILE_TMPDIR" || return
	make_save BAONE 1
	make_save BETWO 2
	"$BUILD/xplorer" memcard convert BAONE.raw card
	XDG_STATE_HOME=$PWD "$BUILD/xplorer" memcard put card BETWO.raw >/dev/null
}

# make_card FILE: a raw card with BAONE in block 1, and BETWO in 2 and 3; also their NAME.raw.
make_card() {
	cp "$BATS_FILE_TMPDIR"/*.raw .
	cp "$BATS_FILE_TMPDIR/card" "$1"
}

# holds CARD NAME...: each as its NAME.raw.
holds() {
	local name
	for name in "${@:2}"; do
		xplorer memcard get --format raw "$1" "$name" - | cmp - "$name.raw" || return
	done
}

names() {
	json '[.saves[].name] | join(" ")' memcard ls "$@"
}

# has_expected_saves FILE COMMAND...: COMMAND NAME OUT gets each save that expected.tsv has for FILE.
has_expected_saves() {
	local file name size hash found=0
	while IFS=$'\t' read -r file name size hash; do
		[ "$file" = "$1" ] || continue
		rm -f got.raw
		"${@:2}" "$name" got.raw
		equal "$(stat -c %s got.raw) $(sha256sum <got.raw)" "$size $hash  -"
		found=$((found + 1))
	done <"$REAL_CARDS/expected.tsv"
	((found))
}

# Prints the files that expected.tsv names.
real_cards() {
	tail -n +2 "$REAL_CARDS/expected.tsv" | cut -f 1 | uniq
}

need_real_cards() {
	[ -f "$REAL_CARDS/expected.tsv" ] || skip "real cards not read: ../shared/files/memcards is absent"
}

# at_terminal ANSWER COMMAND [MEANWHILE...]: runs MEANWHILE once COMMAND has asked, then answers.
at_terminal() {
	rm -f said
	{
		eventually grep -qs 'y/N' said
		"${@:3}" >/dev/null
		echo "$1"
	} | script -qefc "$2" said
}
