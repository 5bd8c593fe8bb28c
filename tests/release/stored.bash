# SPDX-License-Identifier: GPL-2.0-or-later
# The samples of what the tool stores, for stored.bats and commands-record.

RELEASE=$(realpath "$(dirname "${BASH_SOURCE[0]}")")

# make_search FILE: of 40 halfwords, 1 to 40 at first. Each step has other values and fewer hits.
make_search() {
	start_daemon state=game
	{
		xplorer poke 80100000 "$(printf '%02x00' {1..40})"
		xplorer search start 80100000 80 --file "$1"
		xplorer poke 80100002 0301
		xplorer poke 80100024 1401
		xplorer poke 8010004e 0000
		xplorer search changed --file "$1"
		xplorer poke 80100024 1501
		xplorer search greater 256 --file "$1"
		xplorer poke 80100002 0101
		xplorer search minus 2 --file "$1"
	} >/dev/null
	stop_daemon
}

# sample_of FILE: the name of the sample that has this search's version.
sample_of() {
	local bytes

	read -ra bytes < <(od -An -tu1 -j8 -N4 "$1")
	echo "$RELEASE/stored-search-$((bytes[0] | bytes[1] << 8 | bytes[2] << 16 | bytes[3] << 24)).bin"
}
