#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# What was released stays as it is, and what is new gets pinned before it is released.

load surface

setup() {
	cd "$RELEASE/../.." || return
}

# none WHAT LINES
none() {
	[ -z "$2" ] && return
	printf '%s:\n%s\n' "$1" "$2"
	return 1
}

# is_as_pinned NAME [ARGUMENT]
is_as_pinned() {
	local now

	now=$("describe_$1" "${@:2}")
	[ -s "$PINNED/$1.txt" ]
	none "These were released, and no longer hold" "$(broken "$1" "$now")"
	none "These are new; \`make pin\` records them" "$(unpinned "$1" "$now")"
}

@test "the library keeps every function and type that was released" {
	abi_is_kept
	compare_abi "$NEWEST_ABI" || none "The ABI has grown" "\`make pin\` records that."
}

@test "the library exports what its header declares, and nothing else" {
	local declared

	declared=$(gcc -fpreprocessed -E -P -w libclient/xplorer.h | grep -oP '\bxplorer_\w+(?=\()' | sort)
	diff <(echo "$declared") <(nm -Dg --defined-only "$BUILD/libxplorer.so.1" |
		awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort)
	diff <(echo "$declared") <(nm -g --defined-only "$BUILD/libxplorer.a" |
		awk 'NF == 3 { print $3 }' | sort)
}

@test "the header stands alone, in C99 and in C++" {
	gcc -std=c99 -pedantic -Wall -Wextra -Werror -fsyntax-only -x c libclient/xplorer.h
	g++ -std=c++11 -pedantic -Wall -Wextra -Werror -fsyntax-only -x c++ libclient/xplorer.h
}

@test "the header's constants and structs keep their values" {
	is_as_pinned header
}

@test "errors and states keep their names" {
	is_as_pinned names
}

@test "the ioctls keep their numbers and layouts for 64 bits" {
	is_as_pinned uapi -m64
}

@test "and they are the same for 32 bits" {
	is_as_pinned uapi -m32
}

@test "the socket's messages keep their numbers" {
	is_as_pinned messages
}

@test "every request is in a recorded conversation" {
	local name number

	while read -r name _ number; do
		((number >= 0x8000)) || grep -qE "^> $(printf %x "$number")( |$)" "$RELEASE"/socket/*.txt ||
			none "Add a scene to tests/release/record/scenes.c for" "$name"
	done < <(grep -vE '^MESSAGE_(MAGIC|MAX_|HEADER_)' "$PINNED/messages.txt")
}
