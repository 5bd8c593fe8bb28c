# SPDX-License-Identifier: GPL-2.0-or-later
# What the tests against real code share, beside what the command line's have.

load ../cli/common

REAL=$BUILD/real

# need NAME...: fails unless these files of images.tsv were found, and says where to get them.
need() {
	local name

	for name; do
		[ ! -e "$REAL/$name" ] || continue
		awk -F'\t' -v name="$name" \
			'$1 == name { print "XPLORER_REAL lacks " $1 ", SHA-1 " $2 ", from " $3 }' \
			"$BATS_TEST_DIRNAME/images.tsv" >&2
		return 1
	done
}

# start_rig PORT: the daemon that has the ports of rig/kinds.c.
start_rig() {
	start "$BUILD/tests/real/xplorerd" --socket socket --port "$1"
	# shellcheck disable=SC2034 # stop_daemon reads it
	DAEMON=$PID
	eventually daemon_listens
}
