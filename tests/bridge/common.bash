# SPDX-License-Identifier: GPL-2.0-or-later
# What the tests of the emulated bridge share, beside what the command line's have.
# shellcheck disable=SC2154 # bats sets output

load ../cli/common
load ../cli/inputs
load pico

# shellcheck disable=SC2034 # for those who load this
RAM=80080000

start_pico() {
	pico_start "$PWD/pc" "$1"
	STARTED+=("$PICO")
}

# serve PORT
serve() {
	start xplorerd --socket socket --port "$1"
	# shellcheck disable=SC2034 # stop_daemon reads it
	DAEMON=$PID
	eventually daemon_listens
}

# start_bridge SPEC: the time that the PC takes does not pass on the Pico or the console.
start_bridge() {
	start_pico "$1"
	pico stopwatch
	serve usb:
}

stop_bridge() {
	stop_daemon
	pico_stop
}

# quick_or_all QUICK ALL
quick_or_all() {
	if [ "${XPLORER_EXHAUSTIVE:-}" ]; then
		echo "$2"
	else
		echo "$1"
	fi
}

# on_bridge SPEC COMMAND...
on_bridge() {
	"$BATS_TEST_DIRNAME/run" "--sim=$1" "${@:2}" 3>&-
}

# finds CHECK VERDICT PATTERN: a line of the diagnosis.
finds() {
	run xplorer doctor
	grep -E "^$2 +$1 +.*$3" <<<"$output" || ! echo "$output"
}
