# SPDX-License-Identifier: GPL-2.0-or-later
# One machine from the first boot with our packages to their purge. Each test goes on from the last.

XPLORER_KERNELS=6.12
load debian

setup_file() {
	boot_debian "$XPLORER_KERNELS" state=menu
}

teardown_file() {
	stop_guests
}

@test "while no port is chosen, nothing runs and no port is handed over" {
	in_guests <<-'EOF'
		says "^0$" service MainPID
		[[ ! -e /sys/module/xplorer ]]
		says '^root:lp$' stat -c %U:%G /dev/parport0
		expect_port_1_untouched
	EOF
}

@test "while no port is chosen, the daemon answers with the cure" {
	in_guests <<-'EOF'
		wake_daemon
		refuses "no parallel port is chosen.*sudo xplorer-port N" as member xplorer info
		refuses "Cure: .*sudo xplorer-port N" as member xplorer doctor
		says "no parallel port is chosen" service StatusText
		says '^none$' cat /proc/sys/dev/parport/parport0/devices/active
	EOF
}

@test "one line chooses the port, and the cart works through the module at once" {
	in_guests <<-'EOF'
		xplorer-port 0
		says '"port_kind": ?"module"' as member xplorer --json info
		round_trip
		says '^0  at 278h  chosen.1  at 378h$' as member xplorer-port
		expect_port_1_untouched
	EOF
}

@test "choosing none takes the port back" {
	in_guests <<-'EOF'
		xplorer-port none
		[[ ! -e /dev/xplorer0 ]]
		says '^root:lp$' stat -c %U:%G /dev/parport0
		wake_daemon
		refuses "no parallel port is chosen" as member xplorer info
		xplorer-port 0
	EOF
}

@test "parport_pc can be reloaded by the manual's steps, and not without them" {
	in_guests <<-'EOF'
		round_trip
		refuses "in use" modprobe -r parport_pc
		xplorer-port none
		modprobe -r parport_pc && modprobe parport_pc
		xplorer-port 0
		round_trip
	EOF
}

@test "without the module the service works on ppdev, and says so" {
	in_guests <<-'EOF'
		dpkg --purge xplorer-dkms
		[[ ! -e /sys/module/xplorer ]]
		round_trip
		says "on ppdev, without the module" service StatusText
		await journal_has "on ppdev, without the module"
		says "note +module .*on ppdev" as member xplorer doctor
		expect_port_1_untouched
	EOF
}

@test "on ppdev too, a port that goes and comes back is picked up by the same daemon" {
	in_guests <<-'EOF'
		daemon=$(service MainPID)
		unplug_port
		refuses /dev/parport0 as member xplorer info
		plug_port
		round_trip
		says "^$daemon$" service MainPID
	EOF
}

@test "purging leaves no file, account, unit, module or device owner of ours" {
	in_guests <<-'EOF'
		daemon=$(service MainPID)
		dpkg --purge xplorer libxplorer-dev libxplorer1
		[[ ! -e /proc/$daemon ]]
		says '^root:lp$' stat -c %U:%G /dev/parport0
		expect_no_trace
	EOF
}

@test "the package works without a reboot, and its purge restores the list of files" {
	in_guests <<-'EOF'
		list_files >before
		dpkg --install /files/xplorer_*.deb
		xplorer-port 0
		usermod --append --groups xplorer member
		as member xplorer run /files/demo.elf

		dpkg --purge xplorer
		list_files | diff before -
	EOF
}
