# SPDX-License-Identifier: GPL-2.0-or-later
# The daemon dies, the port goes away or the PC sleeps, and the cart works again afterwards.

load guests

setup_file() {
	boot_guests state=menu
}

teardown_file() {
	stop_guests
}

@test "a new daemon takes over from one that was killed in a write" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		cut_write "kill -KILL $daemon"
		wait $daemon || true
		start_daemon
		round_trip 4096
	EOF
}

@test "a new daemon takes over from one that was killed in a read" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		cut_read "kill -KILL $daemon"
		wait $daemon || true
		start_daemon
		round_trip 4096
	EOF
}

@test "the daemon outlives the removal of its open port, and works when it is back" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		round_trip 4096
		unbind_port
		if xplorer info; then fail "an answer without a port"; fi
		rebind_port
		round_trip 4096
	EOF
}

@test "the daemon outlives the port's removal in a read, and works when it is back" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		cut_read "echo $(port_id) >$PNP/unbind"
		rebind_port
		round_trip 4096
	EOF
}

@test "the daemon outlives the port's removal in a write, and works when it is back" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		cut_write "echo $(port_id) >$PNP/unbind"
		rebind_port
		round_trip 4096
	EOF
}

# QEMU keeps a port's pins over a suspend, so they are wiped just before. With pm_test the kernel
# suspends and resumes its devices, and leaves out the sleep between.
@test "the module restores the registers that a suspend has wiped" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		round_trip 1024
		echo devices >/sys/power/pm_test
		echo 0 >/sys/module/suspend/parameters/pm_test_delay
		wipe-port sh -c "echo freeze >/sys/power/state"
		round_trip 1024
	EOF
}

@test "a transfer works after a suspend to RAM, through the module" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		round_trip 1024
		suspend_to_ram
		round_trip 1024
	EOF
}

@test "after a suspend to RAM a daemon on ppdev claims the port anew, and a transfer works" {
	in_guests <<-'EOF'
		client() { stat -c %i /sys/bus/parport/devices/ppdev0.*/; }
		load_port
		load ppdev
		start_daemon /dev/parport0
		round_trip 256
		before=$(client)
		round_trip 256
		expect "the kernel's client while awake" "$(client)" = "$before"
		suspend_to_ram
		round_trip 256
		expect "the kernel's client after the suspend" "$(client)" != "$before"
	EOF
}
