# SPDX-License-Identifier: GPL-2.0-or-later
# The port gpio:CHIP on the kernel's own gpio-sim. guest/gpio-cable.c joins that to the simulator,
# where an access takes 17 us, as on a Raspberry Pi Zero, and the data lines change in two steps.

# gpio-sim is built for this kernel alone.
export XPLORER_KERNELS=6.1
load guests

setup_file() {
	boot_guests state=game,access_ns=17000 "$BUILD/tests/vm/gpio-sim/gpio-sim.ko" \
		"$BUILD/tests/vm/gpio-cable.so" "$VM/../../udev/xplorer-port.in"
	in_guests <<-'EOF'
		load configfs
		insmod /files/gpio-sim.ko
		mount -t configfs configfs /sys/kernel/config
		cd /sys/kernel/config/gpio-sim
		mkdir -p board/header/line6/hog
		echo 28 >board/header/num_lines
		echo w1-gpio >board/header/line6/hog/name
		echo input >board/header/line6/hog/direction
		echo 1 >board/live
	EOF
}

teardown_file() {
	stop_guests
}

@test "random bytes come back equal over GPIO lines, by the firmware's cycles" {
	in_guests <<-'EOF'
		start_gpio_daemon gpio:gpiochip0
		round_trip 512
		xplorer --json info | grep -q '"port_kind": *"gpio"'
	EOF
}

@test "random bytes come back equal over GPIO lines, by the helper's cycles" {
	in_guests <<-'EOF'
		start_gpio_daemon gpio:0
		random_bytes 512 >sent
		xplorer --method helper load 80080000 sent
		xplorer --method helper dump 80080000 512 by-helper
		cmp sent by-helper
	EOF
}

# In a game the cart listens once a frame.
@test "an edge event ends the wait for a cart that is slow to answer" {
	in_guests <<-'EOF'
		is_woken() { xplorer peek 80080000 4 && [ -e woken ]; }
		rm -f woken
		start_gpio_daemon gpio:0
		await is_woken
	EOF
}

@test "with no cart on the lines, doctor names the chip and the wiring before it blames the cable" {
	in_guests <<-'EOF'
		start_daemon gpio:0
		if xplorer doctor >report; then fail "no fault"; fi
		grep "^ok  *device  */dev/gpiochip0 (gpio-sim" report
		grep "^ok  *wiring  *d0=17 d1=18 d2=27 .* ack=5" report
		grep "^ok  *interrupt" report
	EOF
}

@test "doctor names a chip that is missing, a line that is missing, and a line that is taken" {
	in_guests <<-'EOF'
		start_daemon gpio:1
		doctor_says fault device "cannot open /dev/gpiochip1: No such file"
		kill_daemon
		start_daemon gpio:0,busy=28
		doctor_says fault device "has 28 lines, and so no line 28 for busy"
		kill_daemon
		start_daemon gpio:0,ack=6
		doctor_says fault rival 'line 6 of /dev/gpiochip0, for ack, is held by "w1-gpio"'
	EOF
}

@test "doctor names a chip that the daemon may not open" {
	in_guests <<-'EOF'
		XPLORER_SOCKET=/tmp/users-socket
		su user -c "xplorerd --socket $XPLORER_SOCKET --port gpio:0" &
		await is_listening
		doctor_says fault permission /dev/gpiochip0
	EOF
}

# This guest has neither systemd nor udev, so chown does the part of the rule.
@test "xplorer-port allows the service one chip, and takes it back" {
	in_guests <<-'EOF'
		unit=/etc/systemd/system/xplorerd.service.d/xplorer-gpio.conf
		rule=/etc/udev/rules.d/71-xplorer-gpio.rules
		choose() { sh /files/xplorer-port.in "$@"; }
		echo xplorerd:x:900:900::/:/bin/false >>/etc/passwd

		for bad in gpio: gpio:0,d8=1 'gpio:0 1' "$(printf 'gpio:0\nUser=root')"; do
			choose "$bad" 2>&1 | grep "is no GPIO port"
		done
		expect "after a refusal" ! -e $unit -a ! -e $rule

		choose gpio:0,ack=26
		expect devices "$(grep Device $unit)" = "DeviceAllow=/dev/gpiochip0 rw"
		expect rule "$(cat $rule)" = 'SUBSYSTEM=="gpio", KERNEL=="gpiochip0", OWNER="xplorerd"'
		expect list "$(choose)" = "gpio:0,ack=26  chosen"

		env "$(sed -n 's/^Environment=//p' $unit)" xplorerd --socket $XPLORER_SOCKET &
		await is_listening
		xplorer doctor | grep "^ok  *wiring .* ack=26"

		chown xplorerd /dev/gpiochip0
		choose none
		expect "after none" ! -e $unit -a ! -e $rule
		expect owner "$(stat -c %U /dev/gpiochip0)" = root
	EOF
}
