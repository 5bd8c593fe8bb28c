# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# The words that the guest's scripts are written in.

export DEBIAN_FRONTEND=noninteractive SYSTEMD_PAGER=
GADGET=/sys/kernel/config/usb_gadget/pico
PNP=/sys/bus/pnp/drivers/parport_pc

set -E
trap 'echo "failed: $BASH_COMMAND" >&2' ERR

fail() {
	echo "failed: $*" >&2
	exit 1
}

# Repeats a command until it succeeds. Only a hung guest runs out of time.
await() {
	local deadline=$((SECONDS + 200))

	until "$@"; do
		((SECONDS < deadline)) || fail "waited in vain for: $*"
		sleep 0.3
	done
}

as() {
	setpriv --reuid "$1" --regid "$1" --init-groups --reset-env "${@:2}"
}

# says PATTERN COMMAND...: it succeeds, and prints that.
says() {
	local output

	output=$("${@:2}" 2>&1) || fail "${*:2}: $output"
	[[ $output =~ $1 ]] || fail "${*:2} does not say $1, but: $output"
}

# refuses PATTERN COMMAND...: it fails, and prints that.
refuses() {
	local output

	! output=$("${@:2}" 2>&1) || fail "${*:2} succeeded: $output"
	[[ $output =~ $1 ]] || fail "${*:2} does not say $1, but: $output"
}

service() {
	systemctl show --value --property "$1" xplorerd.service
}

service_has() {
	[[ $(service "$1") =~ $2 ]]
}

journal_has() {
	[[ $(journalctl -o cat "${@:2}") =~ $1 ]]
}

is_replaced() {
	[[ ! -e /proc/$1 ]] && service_has SubState running
}

# On a busy host the daemon takes longer to start than this first client waits.
wake_daemon() {
	as member xplorer info &>/dev/null || true
	await service_has SubState running
}

# Tests restart the daemon more often than systemd would put up with.
restart_daemon() {
	systemctl reset-failed xplorerd.service xplorerd.socket
	systemctl restart xplorerd.service
}

round_trip() {
	head -c 2048 /dev/urandom >sent
	as member xplorer load 80080000 - <sent
	as member xplorer dump 80080000 2048 - | cmp - sent
}

batches_exceed() {
	(($(</sys/class/misc/xplorer0/counters/batches) > $1))
}

# Returns when the write is well into its chunks.
begin_long_write() {
	local batches

	batches=$(</sys/class/misc/xplorer0/counters/batches)
	head -c 1048576 /dev/urandom >long
	as member xplorer --method stock load 80080000 - <long &
	transfer=$!
	await batches_exceed $((batches + 20))
}

expect_transfer_failed() {
	! wait "$transfer" || fail "the transfer was not cut short"
}

# Linux 6.12 cannot give a port a number below one that is in use, so both go and come.
unplug_port() {
	local address

	port_ids=()
	for address in 278 378; do
		port_ids+=("$(grep -l "^io 0x$address-" $PNP/*/resources | cut -d / -f 7)")
		echo "${port_ids[-1]}" >$PNP/unbind
	done
	udevadm settle
}

plug_port() {
	echo "${port_ids[0]}" >$PNP/bind
	echo "${port_ids[1]}" >$PNP/bind
	udevadm settle
}

# plug_pico PRODUCT: a USB serial device with a Pico's numbers, whose bytes go to /dev/ttyS2.
plug_pico() {
	[[ -d $GADGET ]] || make_gadget
	echo "$1" >$GADGET/strings/0x409/product
	echo dummy_udc.0 >$GADGET/UDC
	await test -e /dev/ttyACM0
	udevadm settle

	systemd-run --quiet --collect --unit pico-cable -p Type=notify -p NotifyAccess=all sh -c '
		exec 3<>/dev/ttyGS0 4<>/dev/ttyS2
		stty raw -echo <&3
		stty raw -echo clocal <&4
		systemd-notify --ready
		cat <&3 >&4 & cat <&4 >&3'
}

unplug_pico() {
	systemctl stop pico-cable
	echo >$GADGET/UDC
	await test ! -e /dev/ttyACM0
	udevadm settle
}

need_configfs() {
	modprobe configfs
	systemctl start sys-kernel-config.mount
}

make_gadget() {
	need_configfs
	modprobe --all dummy_hcd usb_f_acm
	mkdir -p $GADGET/{strings/0x409,configs/c.1,functions/acm.0}
	echo 0x2e8a >$GADGET/idVendor
	echo 0x000a >$GADGET/idProduct
	echo 0123456789ABCDEF >$GADGET/strings/0x409/serialnumber
	ln -s $GADGET/functions/acm.0 $GADGET/configs/c.1/
}

add_gpio_chips() {
	local board=/sys/kernel/config/gpio-sim/board bank

	need_configfs
	insmod /files/gpio-sim.ko
	for bank in first second; do
		mkdir -p $board/$bank
		echo 28 >$board/$bank/num_lines
	done
	echo 1 >$board/live
	udevadm settle
}

# Whether the unit's list of devices lets even root open this one.
unit_may_open() {
	sh -c 'echo $$ >"/sys/fs/cgroup$1/cgroup.procs" && exec 3<"$2"' sh "$(service ControlGroup)" "$1"
}

expect_port_1_untouched() {
	says '^root:lp$' stat -c %U:%G /dev/parport1
	[[ ! -e /dev/xplorer1 ]] || fail "the module has bound port 1"
	says '^none$' cat /proc/sys/dev/parport/parport1/devices/active
}

expect_no_trace() {
	local traces

	traces=$(
		find / -xdev -path /files -prune -o -iname '*xplorer*' -print
		find /run /dev /sys/module -iname '*xplorer*' ! -path '/run/systemd/units/*'
		find /dev -nogroup -o -nouser
		grep -rlsi xplorer /etc /usr/lib/modules /var/lib --exclude='*-' --exclude='*-old' || true
		systemctl list-units --all --no-legend '*xplorer*'
	)
	[[ ! $traces ]] || fail "left behind: $traces"
}

list_files() {
	find /etc /usr /var/lib /var/cache | sort
	cat /etc/passwd /etc/group
}
