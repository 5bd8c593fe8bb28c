# SPDX-License-Identifier: GPL-2.0-or-later
# For scripts that unpack Debian's packages into a folder. They install nothing, and need no root.

# More options for apt.
apt_options=()

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# The system's package lists may be missing or stale, and only root can refresh them.
private_apt() {
	"$1" -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work/cache" \
		-o Dir::State::status=/dev/null -o Acquire::Languages=none -o Acquire::Retries=3 \
		"${apt_options[@]}" "${@:2}"
}

apt_get() {
	(cd "$work" && private_apt apt-get "$@") >"$work/log" 2>&1 ||
		die "apt-get $* failed:"$'\n'"$(cat "$work/log")"
}

# make_folder FOLDER FUNCTION: unless FOLDER exists, FUNCTION fills $out, with $work to work in.
# Several build trees share the folder. It appears whole or not at all.
make_folder() {
	local folder lock

	command -v apt-get >/dev/null || die "needs Debian's apt-get"
	folder=$(realpath -m "$1")
	mkdir -p "${folder%/*}"
	exec {lock}>"$folder.lock"
	flock "$lock"
	[[ ! -e $folder ]] || return 0

	work=$(mktemp -d "$folder.XXXXXX")
	trap 'rm -rf "$work"' EXIT
	out=$work/out
	mkdir -p "$out" "$work/lists/partial" "$work/cache/archives/partial"

	"$2"
	mv "$out" "$folder"
}
