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

port_id() {
	grep -l PNP0400 /sys/bus/pnp/devices/*/id | cut -d / -f 6
}

unbind_port() {
	port_id >$PNP/unbind
}

rebind_port() {
	port_id >$PNP/bind
}

set_capture() {
	echo "$1" >$SYSFS/capture
}

counter() {
	cat "$SYSFS/counters/$1"
}

is_listening() {
	grep -q " 00010000 .* $XPLORER_SOCKET" /proc/net/unix
}

# start_daemon [PORT [OPTION...]]: leaves its process id in $daemon.
start_daemon() {
	local port="${1:-/dev/xplorer0}"

	[ $# = 0 ] || shift
	xplorerd --socket $XPLORER_SOCKET --port "$port" "$@" &
	daemon=$!
	await is_listening
}

# start_gpio_daemon PORT: with the cable of gpio-cable.c.
start_gpio_daemon() {
	LD_PRELOAD=/files/gpio-cable.so GPIO_SIM=/sys/bus/gpio/devices/gpiochip0 start_daemon "$1"
}

kill_daemon() {
	kill -KILL "$daemon"
	wait "$daemon" || true
}

# Keeps the daemon on the first CPU.
pin_daemon() {
	for thread in /proc/"$daemon"/task/*; do
		taskset -p 1 "${thread##*/}" >/dev/null
	done
}

# The guest goes to ACPI's S3, and its clock wakes it.
suspend_to_ram() {
	echo none >/sys/power/pm_test
	echo +2 >/sys/class/rtc/rtc0/wakealarm
	echo mem >/sys/power/state
}

# random_bytes COUNT: the same in every run, but never those that the console has from the last call.
random_bytes() {
	echo >>/tmp/draws
	head -c $(($(wc -l </tmp/draws) + $1)) /pool | tail -c "$1"
}

# round_trip BYTES: random ones go to the console, and come back by RxFast.
round_trip() {
	random_bytes "$1" >sent
	rm -f received
	xplorer --method stock load 80080000 sent
	xplorer --method stock dump 80080000 "$1" received
	cmp sent received
}

# RxFast has three parts to a byte, and /ACK rises for every second part.
rises_in() {
	echo $(($1 * 3 / 2))
}

rises_counted() {
	echo $(($(counter rise_spin) + $(counter rise_irq) + $(counter rise_timer)))
}

# cut_transfer BYTE COMMAND ARGUMENT...: runs xplorer with the arguments, and the command when a
# batch has the byte on the data lines.
cut_transfer() {
	local byte="$1" command="$2" transfer status=0

	shift 2
	xplorer info
	pin_daemon
	xplorer --method stock "$@" &
	transfer=$!
	taskset 1 when-data "$byte" sh -c "$command"
	wait $transfer || status=$?
	expect "the exit status of the transfer that was cut" $status = 1
}

# These two cut within the data: a cut within an address may rightly end in "reset the console".
cut_write() {
	head -c 524288 /dev/zero | tr '\0' '\245' >long
	cut_transfer a5 "$1" load 80100000 long
}

# 04h asks for the last part of each byte.
cut_read() {
	cut_transfer 04 "$1" dump 80100000 512K long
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
