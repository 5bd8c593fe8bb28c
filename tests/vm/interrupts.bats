# SPDX-License-Identifier: GPL-2.0-or-later
# A port that loses a tenth of its interrupts, and two lines for guest/other-device.c to drive.

# A storm takes a whole CPU, and its maker needs another.
export GUEST_CPUS=2
load guests

setup_file() {
	# shellcheck disable=SC2034 # guests.bash reads it.
	QEMU_ARGUMENTS=(
		-chardev "null,id=five" -device "isa-serial,chardev=five,index=2,iobase=0x3e8,irq=5"
		-chardev "null,id=six" -device "isa-serial,chardev=six,index=3,iobase=0x2e8,irq=6"
	)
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

@test "another device's interrupts do not hide that the port's own is dead" {
	in_guests <<-'EOF'
		load_all io=0x378 irq=6
		other-device pulses &
		set_capture irq
		start_daemon
		round_trip 1024
		expect "the other's interrupts" "$(counter interrupts)" -gt 0
		expect "rises by spinning" "$(counter rise_spin)" -gt $(($(rises_counted) / 2))
		dmesg | grep "IRQ 6 .*polling until the next open"
	EOF
}

@test "an interrupt storm is stopped, and the bytes still come back equal" {
	in_guests <<-'EOF'
		load_all io=0x378 irq=5
		echo 2 >/proc/irq/5/smp_affinity
		set_capture irq
		start_daemon
		pin_daemon
		taskset 1 other-device storm &
		round_trip 1024
		wait $!
		dmesg | grep "IRQ 5 storms"
		after_storm=$(counter interrupts)
		round_trip 1024
		expect "interrupts since the storm" "$(counter interrupts)" = "$after_storm"
	EOF
}
