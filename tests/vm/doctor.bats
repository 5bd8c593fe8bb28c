# SPDX-License-Identifier: GPL-2.0-or-later
# Faults on the PC's side of the cable, which only a real kernel can show.

XPLORER_KERNELS=${XPLORER_KERNELS:-6.12}
load guests

setup_file() {
	boot_guests state=menu
}

teardown_file() {
	stop_guests
}

@test "doctor finds no fault where there is none" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		doctor_says ok interrupt "has one"
	EOF
}

@test "doctor names a module that is not loaded, and sees it once it is" {
	in_guests <<-'EOF'
		load_port
		start_daemon
		doctor_says fault module "not loaded"
		load xplorer parport=0
		doctor_says ok module kernel
	EOF
}

@test "doctor names a port that the module was not told to bind" {
	in_guests <<-'EOF'
		load_port
		load xplorer
		start_daemon
		doctor_says fault device "not told to bind"
		grep "^Cure: .*parport=0" report
	EOF
}

@test "doctor names a kernel that has no parallel port" {
	in_guests <<-'EOF'
		load_all
		unbind_port
		start_daemon
		doctor_says fault port "no parallel port"
	EOF
}

@test "doctor names a device that the daemon may not open, and sees it once it may" {
	in_guests <<-'EOF'
		load_all
		XPLORER_SOCKET=/tmp/users-socket
		su user -c "xplorerd --socket $XPLORER_SOCKET --port /dev/xplorer0" &
		await is_listening
		doctor_says fault permission /dev/xplorer0
		chown user /dev/xplorer0
		doctor_says ok permission ""
	EOF
}

# These are a watchdog's numbers. The guest has none, so opening it would give another error.
@test "a device of another name is opened only if it is the module's" {
	in_guests <<-'EOF'
		load_all
		mknod watchdog c 10 130
		start_daemon /tmp/watchdog
		doctor_says fault device "is not a parallel port"
		kill_daemon
		ln -s /dev/xplorer0 cart
		start_daemon /tmp/cart
		xplorer info | grep module
	EOF
}

@test "doctor names a rival that holds the port" {
	in_guests <<-'EOF'
		load_all
		load ppdev
		hold-port
		start_daemon
		doctor_says fault rival "holds the port"
	EOF
}

@test "doctor names a rival that holds the port when the daemon is on ppdev" {
	in_guests <<-'EOF'
		load_port
		load ppdev
		hold-port
		start_daemon /dev/parport0
		doctor_says fault rival "holds the port"
	EOF
}

@test "a daemon on ppdev goes on working when another program asks for the port" {
	in_guests <<-'EOF'
		load_port
		load ppdev
		start_daemon /dev/parport0
		round_trip 256
		if timeout 20 hold-port; then fail "the other program got the port"; fi
		dmesg -c | grep "no more devices allowed"
		round_trip 256
	EOF
}

@test "beside lp, a daemon on ppdev gives the port to a program that waits for it, and says so" {
	in_guests <<-'EOF'
		is_waiting() { [ "$(ls -d /sys/bus/parport/devices/ppdev0.* | wc -l)" = 2 ]; }
		load_port
		load ppdev
		load lp
		start_daemon /dev/parport0
		round_trip 256
		hold-port >holder &
		rival=$!
		await is_waiting
		if timeout 20 xplorer info 2>error; then fail "an answer without the port"; fi
		grep "something else holds the port" error
		wait $rival
		kill "$(cat holder)"
		await xplorer info
		round_trip 256
	EOF
}

# The kernel logs each refusal as an error.
@test "doctor tells a rival that has the port exclusively from a port that is missing" {
	in_guests <<-'EOF'
		load_port
		load ppdev
		hold-port exclusively
		start_daemon /dev/parport0
		doctor_says fault rival "holds the port"
		kill_daemon
		mknod /dev/parport1 c 99 1
		start_daemon /dev/parport1
		doctor_says fault port "no parallel port 1"
		rm /dev/parport1
		kill_daemon
		dmesg -c | grep "no more devices allowed"
	EOF
}

@test "doctor names a rival that kept the module from binding" {
	in_guests <<-'EOF'
		load_port
		load ppdev
		hold-port exclusively
		load xplorer parport=3,0
		start_daemon
		doctor_says fault rival "could not bind parallel port 0"
		dmesg -c | grep "no more devices allowed"
	EOF
}

@test "doctor notes that lp is bound to the port too" {
	in_guests <<-'EOF'
		load_all
		load lp
		start_daemon
		doctor_says note rival lp
	EOF
}

@test "doctor notes a port without interrupt" {
	in_guests <<-'EOF'
		load_all io=0x378 irq=none
		start_daemon
		doctor_says note interrupt "no interrupt"
	EOF
}
