# SPDX-License-Identifier: GPL-2.0-or-later
# Saves of the Saturn and the N64, put together here byte by byte.

load ../cli/inputs

# noise SIZE SEED
noise() {
	LC_ALL=C awk -v size="$1" -v seed="$2" 'BEGIN { srand(seed); while (size--) printf "%c", int(rand() * 256) }'
}

# filled SIZE OCTAL
filled() {
	head -c "$1" /dev/zero | tr '\0' "\\$2"
}

# make_bup NAME SIZE [SEED]: NAME.bup, and its data as NAME.raw.
make_bup() {
	local date='\x00\x8d\xe2\x2e' size
	size=$(printf %08x "$2" | sed 's/../\\x&/g')
	noise "$2" "${3:-$2}" >"$1.raw"
	head -c 64 /dev/zero >"$1.bup"
	set_bytes "$1.bup" 0 Vmem
	set_bytes "$1.bup" 16 "$1"
	set_bytes "$1.bup" 28 'A \xbe\xb0\xcc\xde'
	set_bytes "$1.bup" 39 "\\x01$date$size"
	set_bytes "$1.bup" 52 "$date"
	cat "$1.raw" >>"$1.bup"
}

# make_note CODE PAGES [SEED]: CODE.note for the note "CODE-AB.1", and its data as CODE-AB.1.raw.
make_note() {
	noise $(($2 * 256)) "${3:-$2}" >"$1-AB.1.raw"
	head -c 48 /dev/zero >"$1.note"
	set_bytes "$1.note" 0 '\x01MPKNote'
	set_bytes "$1.note" 16 "${1}01"'\xca\xfe\x02\x00\x00\x00\x11\x00\x00\x00\x1a\x1b'
	cat "$1-AB.1.raw" >>"$1.note"
}

# swap_words IN OUT: as emulators keep SRAM and FlashRAM.
swap_words() {
	objcopy -I binary -O binary --reverse-bytes=4 "$1" "$2"
}

# has_saves CARD NAME...: each as its NAME.raw, and no other.
has_saves() {
	local name
	equal "$(json '[.saves[].name] | sort | join(" ")' memcard ls "$1")" "${*:2}" || return
	for name in "${@:2}"; do
		xplorer memcard get --format raw "$1" "$name" - | cmp - "$name.raw" || return
	done
}
