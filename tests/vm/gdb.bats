# SPDX-License-Identifier: GPL-2.0-or-later
# GDB on the host debugs a program through a serial line, the guest's daemon and the module.

XPLORER_KERNELS=${XPLORER_KERNELS:-6.1}
load guests
load ../debug/programs

setup() {
	GUESTS=$BATS_TEST_TMPDIR
	KERNELS=("${KERNELS[0]}")
	cd "$GUESTS" || return
}

teardown() {
	[[ ! ${GDB:-} ]] || kill -KILL "$GDB" 2>/dev/null || true
	stop_guests
}

# The third serial port is GDB's, and the fourth shows the terminal.
in_the_guest() {
	in_guests <<-END
		load_all
		start_daemon
		xplorer info | grep module
		xplorer run --debug /files/sums.elf
		exec 4<>/dev/ttyS2 5<>/dev/ttyS3
		stty raw -echo <&4
		stty raw -echo <&5
		xplorer watch $(address sums.elf total) --interval 50 >watched &
		xplorer tty >&5 &
		terminal=\$!
		await sh -c "ls -l /proc/\$terminal/fd | grep -q eventpoll"
		echo listening >&5
		is_spinning() { xplorer --json peek $(address sums.elf spinning) 4 | grep -q 01000000; }
		{ until is_spinning; do sleep 0.2; done && echo spinning >/dev/ttyS0; } &
		xplorer gdb <&4 >&4
		wait \$terminal && status=0 || status=\$?
		expect 'the exit status' \$status = 141
		grep '86 00 00 00' watched
	END
}

has_shown() {
	grep -qx "$2" "$GUESTS/$1/terminal"
}

# The line "waiting" shows before printf returns, and the interrupt is to find the loop.
is_spinning() {
	grep -q spinning "$GUESTS/$1/console.log"
}

@test "GDB breaks, steps, watches and interrupts through the module, beside a terminal and a watch" {
	local series=${KERNELS[0]} guest
	compile sums
	# shellcheck disable=SC2034 # boot_guests reads it
	QEMU_ARGUMENTS=(-serial "unix:gdb.socket,server=on,wait=off" -serial file:terminal)
	boot_guests '' sums.elf
	in_the_guest 3>&- &
	guest=$!
	await_guest has_shown "$series" listening

	sums_session >session
	gdb-multiarch -nx -batch -ex 'set remotetimeout 120' -ex "target remote $series/gdb.socket" \
		-x session sums.elf </dev/null >gdb.log 2>&1 3>&- &
	GDB=$!
	await_guest has_shown "$series" waiting
	await_guest is_spinning "$series"
	kill -INT "$GDB"
	wait "$GDB"
	GDB=
	wait "$guest"

	check_sums_session gdb.log <(tail -n +2 "$series/terminal")
}
