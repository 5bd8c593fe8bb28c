# SPDX-License-Identifier: GPL-2.0-or-later
# Saves and cards for the memcard tests.

REAL_CARDS=$BATS_TEST_DIRNAME/../../../shared/files/memcards

# make_save NAME BLOCKS [TITLE]: as NAME.raw, with data that depends on the name.
make_save() {
	{
		printf 'SC\x11\x01%b' "${3:-$1}" | cat - /dev/zero | head -c 96
		LC_ALL=C awk -v size=$(($2 * 8192 - 96)) -v seed="$(cksum <<<"$1")" \
			'BEGIN { srand(seed % 100000); while (size--) printf "%c", int(rand() * 256) }'
	} >"$1.raw"
}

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

# set_bytes FILE OFFSET BYTES
set_bytes() {
	printf '%b' "$3" | dd of="$1" bs=1 seek=$(($2)) conv=notrunc status=none
}

# make_loop FILE: block 3 of that card links to itself, with a checksum that is right.
make_loop() {
	set_bytes "$1" '3 * 128 + 8' '\x02\x00'
	set_bytes "$1" '3 * 128 + 127' '\x51'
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
