# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=dash disable=SC2154
# Counts the daemon's system calls, with the kernel's tracer: strace would take minutes.

BYTES=65536
TRACING=/sys/kernel/tracing

# Prints how many system calls all threads of the daemon make while xplorer runs with the arguments.
count_system_calls() {
	ls "/proc/$daemon/task" >$TRACING/set_event_pid
	echo >$TRACING/trace
	echo 1 >$TRACING/events/raw_syscalls/sys_enter/enable
	xplorer --method stock "$@" >/dev/null || fail "xplorer $*"
	echo 0 >$TRACING/events/raw_syscalls/sys_enter/enable
	awk '/^(entries|overrun):/ { calls += $2 } END { print calls }' $TRACING/per_cpu/cpu0/stats
}

# measure CYCLE ARGUMENT...
measure() {
	local cycle="$1" calls

	shift
	calls=$(count_system_calls "$@")
	awk "BEGIN { printf \"  %-14s %-9s %8d %9.4f\n\", \"$port\", \"$cycle\", $calls, $calls / $BYTES }"
}

measure_port() {
	port=$1
	start_daemon "$port" 2>daemon.log

	# The daemon detects the firmware and calibrates RxFaster once.
	xplorer --method stock dump --cycle rxfaster 80080000 16 received >/dev/null

	measure Tx load 80080000 sent
	measure Rx dump --cycle rx 80080000 $BYTES received
	measure RxFast dump --cycle rxfast 80080000 $BYTES received
	measure RxFaster dump --cycle rxfaster 80080000 $BYTES received
	cmp sent received
	kill_daemon 2>/dev/null
}

mount -t tracefs tracefs $TRACING
echo 1 >$TRACING/options/event-fork
head -c $BYTES /dev/urandom >sent
load_all
load ppdev

echo "System calls of the daemon for 64 KB (target: under 200 through the module)"
printf '  %-14s %-9s %8s %9s\n' port cycle calls "per byte"
measure_port /dev/xplorer0
measure_port /dev/parport0
