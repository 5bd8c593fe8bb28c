# SPDX-License-Identifier: GPL-2.0-or-later
# What the tests on MAME share.

load common
load ../debug/programs

# start_mame BIOS FIRMWARE [,KEY=VALUE...]
start_mame() {
	start xplorerd --socket socket --port "mame:bios=$REAL/$1,rom=$REAL/$2${3:-}"
	# shellcheck disable=SC2034 # stop_daemon reads it
	DAEMON=$PID
	eventually daemon_listens
}

start_n00brom() {
	need openbios.bin n00brom.rom
	start_mame openbios.bin n00brom.rom "${1:-}"
}

# debugger [FILE]: GDB on the program that runs, with its commands from standard input.
# shellcheck disable=SC2120 # the bats files pass one
debugger() {
	{ echo "target remote | xplorer gdb" && cat; } >commands
	timeout 120 gdb-multiarch -nx -batch -ex 'set architecture mips:3000' \
		-ex 'set remotetimeout 60' -x commands "$@" </dev/null >gdb.log 2>&1 || ! cat gdb.log
}

# runs_on PROGRAM: after a second it has neither crashed nor ended, and the monitor answers.
runs_on() {
	local status=0

	xplorer run --debug "$1" >/dev/null || return
	debugger <<<detach || return
	timeout 1 xplorer tty </dev/null >tty.log 2>&1 || status=$?
	if ((status != 124)); then
		cat tty.log
		return 1
	fi
	[ "$(json .firmware info)" = monitor ]
}

# boot_listening PROGRAM: a PS-X EXE or an ELF starts from a cart that listens in it. See listener/.
boot_listening() {
	local root=$BATS_TEST_DIRNAME/../.. base entry

	need openbios.bin
	if [[ $1 = *.elf ]]; then
		"${MIPS}objcopy" -O binary -R .MIPS.abiflags -R .reginfo "$1" program.bin
		base=0x$("${MIPS}objdump" -h "$1" | awk '$2 == ".text" { print $4 }')
		entry=$("${MIPS}readelf" -h "$1" | awk '/Entry point/ { print $4 }')
	else
		tail -c +2049 "$1" >program.bin
		read -r entry _ base <<<"$(od -An -tu4 -j16 -N12 "$1")"
	fi

	# OpenBIOS leaves the RAM of its box unused.
	"${MIPS}gcc" -march=r3000 -mfp32 -msoft-float -mno-abicalls -fno-pic -G0 -Os -nostdlib -static \
		-no-pie -ffreestanding -I"$root" -e start -Wl,--build-id=none,-Ttext=0x1f000000 \
		-DBOX_ADDRESS=0x8000bc00 -DPROGRAM_BASE="${base}U" -DPROGRAM_ENTRY="${entry}U" \
		-o listener.elf "$root"/tests/real/listener/{start.S,listener.c} \
		"$root/console/monitor/link.c"
	"${MIPS}objcopy" -O binary -j .text -j .rodata listener.{elf,rom}

	start xplorerd --socket socket --port "mame:bios=$REAL/openbios.bin,rom=listener.rom"
	# shellcheck disable=SC2034 # stop_daemon reads it
	DAEMON=$PID
	eventually daemon_listens
	eventually state_is game
}
