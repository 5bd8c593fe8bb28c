# SPDX-License-Identifier: GPL-2.0-or-later
# A port that loses a tenth of its interrupts.

load guests

setup_file() {
	boot_guests irq_drop=0.1
}

teardown_file() {
	stop_guests
}

@test "with a tenth of the interrupts dropped, irq mode finds their edges by timer" {
	in_guests <<-'EOF'
		load_all
		set_capture irq
		start_daemon
		round_trip 16384
		expect rises "$(rises_counted)" -ge "$(rises_in 16384)"
		expect "rises by interrupt" "$(counter rise_irq)" -gt 0
		expect "rises by timer" "$(counter rise_timer)" -gt 0
	EOF
}

@test "with a tenth of the interrupts dropped, 256 KB come back equal in auto mode" {
	in_guests <<<'load_all; start_daemon; round_trip 262144'
}
