# SPDX-License-Identifier: GPL-2.0-or-later
# The module by itself: binding, the ioctls, and the port's removal.

load guests

setup_file() {
	boot_guests state=menu
}

teardown_file() {
	stop_guests
}

@test "the rig notices a script that fails" {
	run in_guests <<<'echo before; false; echo after'
	[[ $status == 1 && $output == *before* && $output != *after* ]]
}

@test "the rig notices a warning in the kernel's log" {
	run in_guests <<<'echo "<4>planted" >/dev/kmsg'
	[[ $status == 1 && $output == *"kernel log: "*planted* ]]
}

@test "the guest's allocator poisons what is freed and guards what is not" {
	in_guests <<-'EOF'
		expect poison "$(cat /sys/kernel/slab/kmalloc-512/poison)" = 1
		expect "red zone" "$(cat /sys/kernel/slab/kmalloc-512/red_zone)" = 1
	EOF
}

@test "only the ports that were chosen are bound" {
	in_guests <<-'EOF'
		load_port
		load xplorer
		expect "none chosen" ! -e /dev/xplorer0
		rmmod xplorer
		load xplorer parport=1
		expect "another chosen" ! -e /dev/xplorer0 -a ! -e /dev/xplorer1
		rmmod xplorer
		load xplorer parport=1,0,0
		expect "chosen" -c /dev/xplorer0
	EOF
}

@test "a port that comes after the module is bound too" {
	in_guests <<-'EOF'
		load parport
		load xplorer parport=0
		load parport_pc
		uapi info-auto-with-interrupt
	EOF
}

@test "the module stays while it is open, and can then be removed and loaded again" {
	in_guests <<-'EOF'
		load_all
		if rmmod xplorer 4<>/dev/xplorer0; then fail "removed while open"; fi
		rmmod xplorer
		expect "after rmmod" ! -e /dev/xplorer0
		load xplorer parport=0
		caller32
	EOF
}

@test "the info ioctl tells of a port without interrupt, and of the capture mode" {
	in_guests <<-'EOF'
		load_all io=0x378 irq=none
		set_capture poll
		uapi info-poll-without-interrupt
	EOF
}

@test "an unknown capture mode is refused" {
	in_guests <<-'EOF'
		load_all
		set_capture irq
		if set_capture sometimes; then fail "accepted"; fi
		expect mode "$(cat $SYSFS/capture)" = irq
	EOF
}

@test "a malformed batch gets EINVAL and moves no pin" {
	in_guests <<<'load_all; bad-ioctls EINVAL'
}

@test "a batch that is too big gets E2BIG and moves no pin" {
	in_guests <<<'load_all; bad-ioctls E2BIG'
}

@test "a batch of exactly the most bytes is run" {
	in_guests <<<'load_all; uapi fullest-batch'
}

@test "a bad address gets EFAULT and moves no pin" {
	in_guests <<<'load_all; bad-ioctls EFAULT'
}

@test "an unknown ioctl gets ENOTTY and moves no pin" {
	in_guests <<<'load_all; bad-ioctls ENOTTY'
}

@test "a batch on a read-only descriptor gets EBADF and moves no pin" {
	in_guests <<<'load_all; bad-ioctls EBADF'
}

@test "the device has one opener at a time" {
	in_guests <<<'load_all; uapi one-opener'
}

@test "a closed device leaves the port to others, and does not open while they hold it" {
	in_guests <<-'EOF'
		load_all
		load ppdev
		uapi one-opener
		hold-port
		uapi one-opener 2>&1 | grep "resource busy"
	EOF
}

@test "closing leaves the pins idle" {
	in_guests <<<'load_all; uapi idle-on-close'
}

@test "the port's interrupt is off between two batches" {
	in_guests <<<'load_all; set_capture irq; uapi interrupt-off-between-batches'
}

@test "a batch that times out reports its progress and the bytes that came" {
	in_guests <<-'EOF'
		load_all
		uapi progress-on-timeout
		expect batches "$(counter batches)" = 1
		expect timeouts "$(counter timeouts)" = 1
	EOF
}

@test "a waiting caller can be killed, and its progress outlives it" {
	in_guests <<<'load_all; uapi killed-while-waiting'
}

@test "a signal that is handled does not cut a batch short" {
	in_guests <<<'load_all; uapi signalled-while-waiting'
}

@test "a 32-bit caller talks to the cart" {
	in_guests <<<'load_all; caller32'
}

@test "a descriptor that outlives its port gets ENODEV" {
	in_guests <<<'load_all; uapi removed-while-open'
}

@test "removing the port ends a waiting batch with ENODEV and idle pins" {
	in_guests <<<'load_all; uapi removed-while-waiting'
}

@test "a caller that hangs in a page fault does not hold up the port's removal" {
	in_guests <<<'load_all; uapi removed-while-paging'
}

@test "a port that comes back works while a descriptor of the old one is still open" {
	in_guests <<-'EOF'
		load_all
		exec 4<>/dev/xplorer0
		unbind_port
		rebind_port
		caller32
	EOF
}
