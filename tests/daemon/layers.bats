# SPDX-License-Identifier: GPL-2.0-or-later
# Calls go one way. scripts/check-includes sees the headers, and this sees what the linker does.
# shellcheck disable=SC2154 # bats sets output

load ../cli/common

SOURCE=$(realpath "$BATS_TEST_DIRNAME/../..")

# symbols NM-OPTION FOLDER...: of the objects that the folders' own C files give.
symbols() {
	local folder source objects=()

	for folder in "${@:2}"; do
		for source in "$SOURCE/$folder"/*.c; do
			objects+=("$BUILD/obj/$folder/$(basename "$source" .c).o")
		done
	done
	nm --extern-only --just-symbols "$1" "${objects[@]}" >unsorted && sort -u unsorted
}

# calls FROM TO...: prints the symbols that the first folder takes from the others.
calls() {
	symbols --undefined-only "$1" >used &&
		symbols --defined-only "${@:2}" >defined &&
		[[ -s used && -s defined ]] &&
		comm -12 used defined
}

@test "the core calls no feature, and neither the server nor the wiring" {
	run -0 calls daemon/core daemon daemon/{server,request,cheat,debug}
	equal "$output" ""
}

@test "requests, cheats and the debugger reach each other only through the core" {
	run -0 calls daemon/request daemon daemon/{server,cheat,debug}
	equal "$output" ""
	run -0 calls daemon/cheat daemon daemon/{server,request,debug}
	equal "$output" ""
	run -0 calls daemon/debug daemon daemon/{server,request,cheat}
	equal "$output" ""
}

@test "the server calls the core, and no feature" {
	run -0 calls daemon/server daemon/core
	[[ $output == *session_submit* ]]
	run -0 calls daemon/server daemon daemon/{request,cheat,debug}
	equal "$output" ""
}

@test "in the Xplorer's driver the firmwares use the link, and never the reverse" {
	local top=daemon/cart/xplorer

	run -0 calls $top/firmware/stock $top/link
	[[ $output == *link_exchange* ]]
	run -0 calls $top/link $top $top/{peer,firmware,firmware/stock}
	equal "$output" ""
	run -0 calls $top/peer $top $top/{firmware,firmware/stock}
	equal "$output" ""
	run -0 calls $top/firmware $top $top/firmware/stock
	equal "$output" ""
	run -0 calls $top/firmware/stock $top $top/firmware
	equal "$output" ""
}

@test "what the drivers share calls no driver" {
	local shared

	for shared in daemon/cart/{common,helper,flash,psx,adapter}; do
		run -0 calls "$shared" daemon/cart/{datel,saturn,cd64,xplorer64} \
			daemon/cart/xplorer{,/link,/peer,/firmware,/firmware/stock}
		equal "$output" ""
	done
}
