# SPDX-License-Identifier: GPL-2.0-or-later
# A console that takes 2 ms over each answer, which is twenty times as long as the module spins.

XPLORER_KERNELS=${XPLORER_KERNELS:-6.1}
load guests

setup_file() {
	boot_guests latency_ns=2000000
}

teardown_file() {
	stop_guests
}

@test "auto mode sleeps on the interrupt when the console is slow" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		round_trip 128
		expect "rises by interrupt" "$(counter rise_irq)" -gt 0
	EOF
}

@test "poll mode sleeps when the console is slow, and still takes no interrupt" {
	in_guests <<-'EOF'
		load_all
		set_capture poll
		start_daemon
		round_trip 128
		expect "rises by timer" "$(counter rise_timer)" -gt 0
		expect interrupts "$(counter interrupts)" = 0
	EOF
}
