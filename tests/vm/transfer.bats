# SPDX-License-Identifier: GPL-2.0-or-later
# Random bytes to the console and back, through every layer, in each capture mode.

load guests

setup_file() {
	boot_guests state=menu
}

teardown_file() {
	stop_guests
}

@test "256 KB come back equal in auto mode" {
	in_guests <<-'EOF'
		load_all
		expect "the default mode" "$(cat $SYSFS/capture)" = auto
		start_daemon
		round_trip 262144
		expect "rises found by spinning" "$(counter rise_spin)" -gt 0
		expect rises "$(rises_counted)" -ge "$(rises_in 262144)"
	EOF
}

@test "256 KB come back equal in poll mode, which takes no interrupt" {
	in_guests <<-'EOF'
		load_all
		set_capture poll
		start_daemon
		round_trip 262144
		expect rises "$(rises_counted)" -ge "$(rises_in 262144)"
		expect interrupts "$(counter interrupts)" = 0
	EOF
}

@test "16 KB come back equal in irq mode, with every rising edge taken by interrupt" {
	in_guests <<-'EOF'
		load_all
		set_capture irq
		start_daemon
		round_trip 16384
		expect "rises by interrupt" "$(counter rise_irq)" -ge "$(rises_in 16384)"
		expect "all rises" "$(rises_counted)" = "$(counter rise_irq)"
		expect interrupts "$(counter interrupts)" -ge "$(counter rise_irq)"
	EOF
}

@test "every mode works on a port without interrupt" {
	in_guests <<-'EOF'
		load_all io=0x378 irq=none
		start_daemon
		for mode in auto irq poll; do
			set_capture $mode
			round_trip 16384
		done
		expect interrupts "$(counter interrupts)" = 0
	EOF
}

@test "irq mode gives up on an interrupt that is not wired, and the bytes still come back equal" {
	in_guests <<-'EOF'
		load_all io=0x378 irq=5
		set_capture irq
		start_daemon
		round_trip 16384
		expect "rises by interrupt" "$(counter rise_irq)" = 0
		expect "rises by timer" "$(counter rise_timer)" -gt 0
		expect "rises by spinning" "$(counter rise_spin)" -gt "$(counter rise_timer)"
	EOF
}

@test "the same daemon works on the kernel's ppdev, without the module" {
	in_guests <<-'EOF'
		load_port
		load ppdev
		start_daemon /dev/parport0
		round_trip 16384
	EOF
}

@test "the helper's cycles run through the module, acknowledged and streamed" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		xplorer --json --method helper bench 8K >result
		expect "forms with the right bytes" "$(grep -o '"right": *true' result | wc -l)" = 4
		grep -q '"port_kind": *"module"' result
	EOF
}

@test "bursts turn interrupts off and on again, also where the pause has to sleep" {
	in_guests <<<'load_all; uapi bursts'
}
