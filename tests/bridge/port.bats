#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Finding the bridge, and what the daemon says when it cannot use it.
# shellcheck disable=SC2154 # bats sets status, output and stderr

load common

# add_device NAME PRODUCT_ID PRODUCT SERIAL: a Pico in sysfs, without a serial port.
add_device() {
	local device=pc/sys/bus/usb/devices/$1
	mkdir -p "$device"
	echo 2e8a >"$device/idVendor"
	echo "$2" >"$device/idProduct"
	echo "$3" >"$device/product"
	echo "$4" >"$device/serial"
}

@test "doctor tells a missing bridge from a Pico without firmware or without a driver" {
	export XPLORERD_USB_ROOT=$PWD/pc
	serve usb:
	add_device 1-2 000a Pico 01
	finds device fault 'no USB bridge is plugged in'
	add_device 1-2 0003 'RP2 Boot' 01
	finds device fault 'waits for its firmware'
	add_device 1-2 000a 'xplorer bridge' 01
	finds device fault 'no serial port'
}

@test "of several bridges one must be named, and only one daemon gets it" {
	start_pico ''
	add_device 1-2 000a 'xplorer bridge' 01
	serve usb:
	finds device fault 'several bridges .* usb:E660583883265039 usb:01'
	stop_daemon

	serve usb:02
	finds device fault 'usb:02 is not plugged in'
	stop_daemon

	serve usb:e660583883265039
	state_is menu
	mkdir second
	cd second
	serve usb:E660583883265039
	finds rival fault 'something else holds the bridge'
}

@test "a path is no serial number" {
	run -2 xplorerd --socket socket --port usb:/dev/ttyACM0
	[[ $output == *"is no serial number"* ]]
}

@test "a daemon with no port takes a bridge that comes, and again after each replug" {
	start_pico ''
	pico unplug
	serve unchosen

	pico plug
	xplorer poke "$RAM" 5a
	pico unplug
	pico plug
	has_bytes "$RAM" 5a

	pico unplug
	refuses 1 'no USB bridge is plugged in' xplorer peek "$RAM" 1
	pico plug
	has_bytes "$RAM" 5a
}

@test "the udev rule knows the firmware by what it says on USB" {
	local name
	start_pico ''
	for name in idVendor idProduct product; do
		grep -F "ATTRS{$name}==\"$(<pc/sys/bus/usb/devices/1-1/$name)\"" \
			"$BATS_TEST_DIRNAME/../../udev/70-xplorer.rules.in"
	done
}
