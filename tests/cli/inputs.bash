# SPDX-License-Identifier: GPL-2.0-or-later
# Makes files for the commands to take. It works without bats too.

# shellcheck disable=SC2034 # for those who load this
MIPS=${MIPS_PREFIX:-mipsel-linux-gnu-}

# le32 NUMBER...
le32() {
	local number escapes
	for number; do
		printf -v escapes '\\x%02x' $((number & 255)) $((number >> 8 & 255)) \
			$((number >> 16 & 255)) $((number >> 24 & 255))
		printf '%b' "$escapes"
	done
}

# be32 NUMBER...
be32() {
	local number
	for number; do
		le32 $((number >> 24 & 0xff | number >> 8 & 0xff00 | (number & 0xff00) << 8 | number << 24))
	done
}

# set_bytes FILE OFFSET BYTES
set_bytes() {
	printf '%b' "$3" | dd of="$1" bs=1 seek=$(($2)) conv=notrunc status=none
}

# make_save NAME BLOCKS [TITLE]: as NAME.raw, with data that depends on the name.
make_save() {
	{
		printf 'SC\x11\x01%b' "${3:-$1}" | cat - /dev/zero | head -c 96
		LC_ALL=C awk -v size=$(($2 * 8192 - 96)) -v seed="$(cksum <<<"$1")" \
			'BEGIN { srand(seed % 100000); while (size--) printf "%c", int(rand() * 256) }'
	} >"$1.raw"
}

# make_loop FILE: block 3, the last of a save in 2 and 3, links to itself, with the right checksum.
make_loop() {
	set_bytes "$1" '3 * 128 + 8' '\x02\x00'
	set_bytes "$1" '3 * 128 + 127' '\x51'
}

# make_image SIZE TEXT: a signed header with TEXT, 1 KB of TEXT, and blank flash up to SIZE.
make_image() {
	{
		printf '\0\1\0\37Licensed by Sony Computer Entertainment Inc.%-208s' "$2"
		printf '%-1024s' "$2"
		head -c "$1" /dev/zero | tr '\0' '\377'
	} | head -c "$1"
}
