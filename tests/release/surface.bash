# SPDX-License-Identifier: GPL-2.0-or-later
# The interfaces that programs are compiled against: as they are now, and as they were pinned.

RELEASE=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
PINNED=$RELEASE/pinned

# Each of these prints the lines of pinned/NAME.txt.

describe_uapi() {
	"$RELEASE/numbers" kmod/uapi/xplorer.h -ffreestanding "${1:--m64}"
}

describe_header() {
	"$RELEASE/numbers" libclient/xplorer.h && grep '^#define XPLORER_.*"' libclient/xplorer.h
}

describe_messages() {
	"$RELEASE/numbers" protocol/message.h
}

describe_names() {
	"$BUILD/tests/release/record" --names
}

# A type is public if a file of that folder defines it.
describe_abi() {
	install -Dm644 libclient/xplorer.h "$BUILD/public/xplorer.h"
	abidw --headers-dir "$BUILD/public" --drop-private-types --exported-interfaces-only \
		--no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed \
		--type-id-style hash "$BUILD/libxplorer.so.1"
}

# Each symbol version has a file. The newest is still growing, and `make pin` writes it.
NEWEST_ABI=$PINNED/libxplorer-2.abi

# compare_abi PINNED [ABIDIFF OPTION]...
compare_abi() {
	local now status=0

	now=$(mktemp)
	describe_abi >"$now" && abidiff "${@:2}" "$1" "$now" || status=$?
	rm "$now"
	return "$status"
}

abi_is_kept() {
	local pinned

	for pinned in "$PINNED/libxplorer.abi" "$NEWEST_ABI"; do
		compare_abi "$pinned" --no-added-syms --suppressions "$PINNED/growth.abignore" || return
	done
}

# unpinned NAME NOW, broken NAME NOW: the lines that only the one or the other has.
unpinned() {
	grep -vxFf "$PINNED/$1.txt" <<<"$2" || true
}

broken() {
	grep -vxFf <(echo "$2") "$PINNED/$1.txt" || true
}
