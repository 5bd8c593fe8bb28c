# SPDX-License-Identifier: GPL-2.0-or-later
# The service on a machine that boots with port 0 chosen. Its third serial port leads to the bridge's
# firmware in an emulated Pico, which has a console of its own.

XPLORER_KERNELS=6.1
load debian
load ../bridge/pico

setup_file() {
	mkdir -p "$BATS_FILE_TMPDIR/chosen/etc/modprobe.d"
	echo "options xplorer parport=0" >"$BATS_FILE_TMPDIR/chosen/etc/modprobe.d/xplorer.conf"
	install -D -t "$BATS_FILE_TMPDIR/chosen/files" "$BUILD/tests/vm/gpio-sim/gpio-sim.ko"
	pico_start "$BATS_FILE_TMPDIR/pico" state=menu
	pico stopwatch
	# shellcheck disable=SC2034 # boot_debian reads it
	QEMU_ARGUMENTS=(-chardev "serial,id=pico,path=$XPLORERD_USB_ROOT/dev/ttyACM0"
		-device "isa-serial,chardev=pico,index=2,irq=10")
	boot_debian "$XPLORER_KERNELS" screen=screen.png "$BATS_FILE_TMPDIR/chosen"
}

teardown_file() {
	stop_guests
	pico_stop
}

@test "udev loads the module and starts the daemon before any client comes" {
	in_guests <<-'EOF'
		await service_has SubState running
		says "/dev/xplorer0 through the module" service StatusText
		says "^0$" service NRestarts
	EOF
}

@test "the port that was not chosen is left alone" {
	in_guests <<<expect_port_1_untouched
}

@test "another user is refused with the cure" {
	in_guests <<<'refuses "no permission.*adduser .USER xplorer" as stranger xplorer info'
}

@test "a member of the group reaches the socket, but not the devices or the daemon's files" {
	in_guests <<-'EOF'
		says "No fault found" as member xplorer doctor
		for file in /dev/xplorer0 /dev/parport0 /run/xplorerd/journal0 /run/xplorer; do
			[[ -e $file ]]
			refuses "" as member test -w $file
		done
	EOF
}

@test "the daemon runs as its own user, with no capabilities and no network" {
	in_guests <<-'EOF'
		daemon=/proc/$(service MainPID)
		says "Uid:.$(id -u xplorerd)[^0-9].*CapEff:.0{16}.CapBnd:.0{16}.*Seccomp:.2" cat $daemon/status
		[[ $(readlink $daemon/ns/net) != $(readlink /proc/1/ns/net) ]]
	EOF
}

@test "the journal's entries have a priority and a port" {
	in_guests <<<'await journal_has "through the module" -u xplorerd XPLORER_PORT=/dev/xplorer0 PRIORITY=5'
}

@test "a private daemon inside another service logs to standard error and notifies nobody" {
	in_guests <<-'EOF'
		systemd-run --no-block --unit other -p Type=notify -p NotifyAccess=all \
			-p TimeoutStartSec=infinity \
			sh -c 'xplorer --sim info; xplorer --sim=fw=none info; touch /run/over; sleep infinity'
		await test -e /run/over
		await journal_has xplorerd:.*none _TRANSPORT=stdout _SYSTEMD_UNIT=other.service
		says "^activating$" systemctl show --value --property ActiveState other
		systemctl stop other
	EOF
}

@test "a client starts a daemon that was stopped" {
	in_guests <<-'EOF'
		systemctl stop xplorerd.service
		says "^0$" service MainPID
		wake_daemon
		round_trip
	EOF
}

@test "a stop in a write lets the cart command finish" {
	in_guests <<-'EOF'
		restart_daemon
		begin_long_write
		[[ -e /run/xplorerd/journal0 ]]
		systemctl stop xplorerd.service
		expect_transfer_failed
		says "^success$" service Result
		# The daemon keeps its journal only if it leaves a command unfinished.
		[[ ! -e /run/xplorerd/journal0 ]]
		wake_daemon
		round_trip
	EOF
}

@test "the daemon comes back after kill -9 in a write, and has its predecessor's journal" {
	in_guests <<-'EOF'
		restart_daemon
		daemon=$(service MainPID)
		begin_long_write
		inode=$(stat -c %i /run/xplorerd/journal0)
		kill -KILL $daemon
		expect_transfer_failed
		await is_replaced $daemon
		says "^$inode$" stat -c %i /run/xplorerd/journal0
		round_trip
	EOF
}

@test "the daemon comes back after it hangs" {
	in_guests <<-'EOF'
		restart_daemon
		daemon=$(service MainPID)
		kill -STOP $daemon
		await is_replaced $daemon
		await journal_has "Watchdog timeout"
		round_trip
	EOF
}

# A trace that nobody reads blocks the worker, while the event loop goes on.
@test "the daemon comes back after one worker is stuck" {
	in_guests <<-'EOF'
		mkfifo -m 666 /run/unread
		exec 4<>/run/unread
		override=/run/systemd/system/xplorerd.service.d
		mkdir $override
		printf '%s\n' [Service] ExecStart= \
			"ExecStart=/usr/sbin/xplorerd --journal-dir /run/xplorerd --trace /run/unread" \
			>$override/trace.conf
		systemctl daemon-reload
		restart_daemon
		daemon=$(service MainPID)
		rm -r $override
		systemctl daemon-reload

		refuses daemon as member xplorer --method stock peek 80080000 64K
		await is_replaced $daemon
		await journal_has "worker of cart 0 has been stuck"
		round_trip
	EOF
}

@test "a port that goes and comes back is picked up by the same daemon" {
	in_guests <<-'EOF'
		restart_daemon
		daemon=$(service MainPID)
		unplug_port
		refuses /dev/xplorer0 as member xplorer info
		await service_has StatusText "has gone"
		refuses "no parallel port 0" as member xplorer doctor
		plug_port
		round_trip
		says "^$daemon$" service MainPID
		await service_has StatusText "through the module"
	EOF
}

@test "a client works through a socket that ssh forwards" {
	in_guests <<-'EOF'
		as stranger ssh-keygen -q -t ed25519 -N "" -f ~stranger/key
		install -D -m 644 ~stranger/key.pub ~member/.ssh/authorized_keys
		systemctl start ssh.service
		socket=~stranger/socket
		as stranger ssh -f -N -i ~stranger/key -o StrictHostKeyChecking=no \
			-o ExitOnForwardFailure=yes -o StreamLocalBindUnlink=yes \
			-L $socket:/run/xplorer/socket member@127.0.0.1

		as stranger xplorer --socket $socket poke 80080000 c0ffee
		says c0ffee as member xplorer --json peek 80080000 3
		says c0ffee as stranger env XPLORER_SOCKET=$socket xplorer --json peek 80080000 3
	EOF
}

@test "another Pico's serial port is left alone" {
	in_guests <<-'EOF'
		plug_pico Pico
		says '^root:dialout$' stat -c %U:%G /dev/ttyACM0
		[[ $(udevadm info /dev/ttyACM0) != *@(ID_MM_DEVICE_IGNORE|xplorerd)* ]]
		refuses "there is no cart 1" as member xplorer --cart 1 info
		unplug_pico
	EOF
}

@test "a running daemon takes a bridge that comes, and again after a replug" {
	in_guests <<-'EOF'
		restart_daemon
		daemon=$(service MainPID)
		plug_pico "xplorer bridge"
		says '^root:xplorerd 660$' stat -c '%U:%G %a' /dev/ttyACM0
		says ID_MM_DEVICE_IGNORE=1 udevadm info /dev/ttyACM0
		as member xplorer --cart 1 poke 80080000 b41d6e
		says 'port_kind": *"usb"' as member xplorer --cart 1 --json info

		unplug_pico
		refuses "no USB bridge is plugged in" as member xplorer --cart 1 info
		plug_pico "xplorer bridge"
		says b41d6e as member xplorer --cart 1 --json peek 80080000 3
		says "^$daemon$" service MainPID
		unplug_pico
	EOF
}

@test "with no port chosen, a bridge starts the daemon" {
	in_guests <<-'EOF'
		xplorer-port none
		says "^0$" service MainPID
		plug_pico "xplorer bridge"
		await service_has StatusText "serving the USB bridge 0123456789ABCDEF"
		round_trip

		unit_may_open /dev/ttyACM0
		refuses "not permitted" unit_may_open /dev/ttyS0
		unplug_pico
		xplorer-port 0
	EOF
}

@test "the daemon gets the GPIO chip that is chosen, and no other" {
	in_guests <<-'EOF'
		add_gpio_chips
		restart_daemon
		refuses "not permitted" unit_may_open /dev/gpiochip0

		xplorer-port gpio:gpiochip0
		await service_has StatusText "serving the pins of /dev/gpiochip0"
		says '^xplorerd root$' bash -c 'echo $(stat -c %U /dev/gpiochip[01])'
		unit_may_open /dev/gpiochip0
		refuses "not permitted" unit_may_open /dev/gpiochip1

		xplorer-port 0
		await service_has StatusText "through the module"
		says '^root$' stat -c %U /dev/gpiochip0
		refuses "not permitted" unit_may_open /dev/gpiochip0
	EOF
}

# The simulator writes the picture when the guest ends, so this comes last.
@test "a member of the group runs a program, which draws its picture" {
	in_guests <<<'as member xplorer run /files/demo.elf'
	stop_guests
	"$BUILD/xplorer" --sim="screen=$BATS_TEST_TMPDIR/expected.png" run "$BUILD/demo.elf"
	"$BUILD/tests/compare-screens" "$GUESTS/$XPLORER_KERNELS/screen.png" \
		"$BATS_TEST_TMPDIR/expected.png"
}
