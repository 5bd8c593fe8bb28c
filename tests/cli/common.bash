# SPDX-License-Identifier: GPL-2.0-or-later
# What the command-line tests share. Each runs in a folder of its own, and ends what it started.
# shellcheck disable=SC2154 # bats sets status, output, stderr and stderr_lines

[ -z "${BATS_VERSION:-}" ] || bats_require_minimum_version 1.5.0

CONSOLES=(fw={1.091,2.005,4.52}",state="{menu,game})

# work_in FOLDER
work_in() {
	cd "$1" || return
	PATH=$BUILD:$PATH
	# Relative, since a socket's path has room for 107 bytes only.
	export XPLORER_SOCKET=socket
	export XDG_STATE_HOME=$1/state
	STARTED=()
}

setup() {
	work_in "$BATS_TEST_TMPDIR"
}

teardown() {
	local pid
	for pid in "${STARTED[@]}"; do
		kill -KILL "$pid" 2>/dev/null || true
		wait "$pid" 2>/dev/null || true
	done
}

# start COMMAND...: in the background, with its id in $PID.
start() {
	"$@" <&0 3>&- &
	PID=$!
	STARTED+=("$PID")
}

# finish PID: waits for it, and sets $status.
finish() {
	local index
	status=0
	wait "$1" || status=$?
	for index in "${!STARTED[@]}"; do
		[ "${STARTED[index]}" != "$1" ] || unset 'STARTED[index]'
	done
}

# eventually COMMAND...
eventually() {
	local deadline=$((SECONDS + 60))
	until "$@"; do
		if ((SECONDS > deadline)); then
			echo "never came true: $*" >&2
			return 1
		fi
		sleep 0.02
	done
}

daemon_listens() {
	[ -S socket ] && [ "$(xplorer --json --cart 99 info 2>/dev/null | jq -r .error)" != no-daemon ]
}

# start_daemon SPEC...: one cart for each.
start_daemon() {
	local spec ports=()
	for spec; do
		ports+=(--port "sim:$spec")
	done
	start xplorerd --socket socket "${ports[@]}"
	DAEMON=$PID
	eventually daemon_listens
}

stop_daemon() {
	kill "$DAEMON"
	finish "$DAEMON"
	[ "$status" = 0 ]
}

# on_every_console FUNCTION: with a daemon for it, and its state in $STATE.
on_every_console() {
	local spec
	for spec in "${CONSOLES[@]}"; do
		echo "on $spec"
		start_daemon "$spec,screen=screen.png"
		STATE=${spec##*=} "$1"
		[ ! -S socket ] || stop_daemon
	done
}

# equal GOT WANTED
equal() {
	[ "$1" = "$2" ] && return
	printf 'got:    %s\nwanted: %s\n' "$1" "$2" >&2
	return 1
}

# json FILTER ARGUMENT...: one field of what the tool prints.
json() {
	local result
	result=$(xplorer --json "${@:2}") || return
	jq -rc "$1" <<<"$result"
}

# has_bytes ADDR HEXBYTES
has_bytes() {
	[ "$(json .data peek "$1" $((${#2} / 2)))" = "$2" ]
}

state_is() {
	[ "$(json .state info 2>/dev/null)" = "$1" ]
}

# refuses STATUS PATTERN COMMAND...: with no result, a cause that matches, and a next step.
refuses() {
	run --separate-stderr "${@:3}"
	echo "${*:3}: $stderr"
	equal "$status" "$1"
	equal "$output" ""
	[[ ${stderr_lines[0]} =~ ^xplorer:\ .*$2 ]]
	equal "${#stderr_lines[@]}" 2
}

# fails_as NAME ARGUMENT...: with that error in the JSON.
fails_as() {
	run -1 --separate-stderr xplorer --json "${@:2}"
	equal "$(jq -r .error <<<"$output")" "$1"
}

# pattern SIZE: bytes of every value, the same each time.
pattern() {
	LC_ALL=C awk -v size="$1" 'BEGIN { srand(1); while (size--) printf "%c", int(rand() * 256) }'
}

# unprivileged COMMAND...: root would pass every check of permissions.
unprivileged() {
	if [ "$(id -u)" = 0 ]; then
		# Under `make coverage` a program complains if it has no place for its counts.
		install -d -m 777 .counts
		GCOV_PREFIX=.counts setpriv --reuid=65534 --regid=65534 --clear-groups "$@"
	else
		"$@"
	fi
}
