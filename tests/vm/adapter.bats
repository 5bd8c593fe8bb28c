# SPDX-License-Identifier: GPL-2.0-or-later
# The byte exchange over a PPA. It needs another cart behind the port, so it has its own guest.

XPLORER_KERNELS=${XPLORER_KERNELS:-6.1}
load guests

setup_file() {
	boot_guests cart=cd64,adapter=ppa
}

teardown_file() {
	stop_guests
}

@test "16 KB go to a CD64 and back over a PPA, through the module" {
	in_guests <<-'EOF'
		load_all
		start_daemon /dev/xplorer0,cart=cd64,adapter=ppa
		round_trip 16384
		expect batches "$(counter batches)" -gt 0
		xplorer --json info | grep -q '"port_kind": *"module"'
	EOF
}

@test "the same goes through the kernel's ppdev" {
	in_guests <<-'EOF'
		load_port
		load ppdev
		start_daemon /dev/parport0,cart=cd64,adapter=ppa
		round_trip 2048
	EOF
}
