# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=dash
# The words that the guest's scripts are written in.

export XPLORER_SOCKET=/tmp/socket
SYSFS=/sys/class/misc/xplorer0
PNP=/sys/bus/pnp/drivers/parport_pc

fail() {
	echo "failed: $*" >&2
	exit 1
}

# expect WHAT EXPRESSION...: as for test(1).
expect() {
	local what="$1"

	shift
	test "$@" || fail "$what: $*"
}

# Repeats a command until it succeeds, for a minute at least.
await() {
	local tries=3000

	until "$@"; do
		[ $((tries -= 1)) -gt 0 ] || fail "waited in vain for: $*"
		usleep 20000
	done
}

load() {
	local module="$1"

	shift
	insmod "/modules/$module.ko" "$@"
}

# The arguments are parport_pc's.
load_port() {
	load parport
	load parport_pc "$@"
}

load_all() {
	load_port "$@"
	load xplorer parport=0
}

unbind_port() {
	port_id=$(basename $PNP/00:*)
	echo "$port_id" >$PNP/unbind
}

rebind_port() {
	echo "$port_id" >$PNP/bind
}

set_capture() {
	echo "$1" >$SYSFS/capture
}

counter() {
	cat "$SYSFS/counters/$1"
}

counter_exceeds() {
	[ "$(counter "$1")" -gt "$2" ]
}

is_listening() {
	grep -q " 00010000 .* $XPLORER_SOCKET" /proc/net/unix
}

# start_daemon [PORT]: leaves its process id in $daemon.
start_daemon() {
	xplorerd --socket $XPLORER_SOCKET --port "${1:-/dev/xplorer0}" &
	daemon=$!
	await is_listening
}

kill_daemon() {
	kill -KILL "$daemon"
	wait "$daemon" || true
}

# round_trip BYTES: random ones go to the console, and come back by RxFast.
round_trip() {
	head -c "$1" /dev/urandom >sent
	rm -f received
	xplorer --method stock load 80020000 sent
	xplorer --method stock dump 80020000 "$1" received
	cmp sent received
}

# RxFast has three parts to a byte, and /ACK rises for every second part.
rises_in() {
	echo $(($1 * 3 / 2))
}

rises_counted() {
	echo $(($(counter rise_spin) + $(counter rise_irq) + $(counter rise_timer)))
}

# Starts xplorer with these arguments, and returns when it is well into its chunks.
begin_transfer() {
	local batches

	batches=$(counter batches)
	xplorer --method stock "$@" &
	transfer=$!
	await counter_exceeds batches $((batches + 20))
}

begin_long_write() {
	head -c 1048576 /dev/urandom >long
	begin_transfer load 80020000 long
}

begin_long_read() {
	begin_transfer dump 80020000 1M long
}

expect_transfer_failed() {
	local status=0

	wait "$transfer" || status=$?
	expect "the exit status of the transfer that was cut" $status = 1
}

# doctor_says VERDICT CHECK TEXT: and exits with 1 for a fault, and only for a fault.
doctor_says() {
	local status=0 expected=0

	[ "$1" != fault ] || expected=1
	xplorer doctor >report || status=$?
	cat report
	grep -q "^$1  *$2  *.*$3" report || fail "no such finding: $*"
	expect "the doctor's exit status" $status = $expected
}
