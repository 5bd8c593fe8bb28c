# SPDX-License-Identifier: GPL-2.0-or-later
# trace, profile, GDB and host files on MAME, with real OpenBIOS.
# shellcheck disable=SC2016 # the dollars are GDB's

load mame

has_no_monitor() {
	equal "$(json .firmware info)" 2.x
}

# is_debugged PROGRAM SYMBOLS COUNTER: the program runs without the monitor, and counts its frames.
is_debugged() {
	local symbols=(--symbols "$REAL/$2") pc address
	need "$1" "$2"
	boot_listening "$REAL/$1"
	has_no_monitor
	xplorer dump 80000000 2560 before

	timeout 120 xplorer --json "${symbols[@]}" trace "$3" 4 --count 20 >hits
	equal "$(jq -s '[.[].value] | . == [range(.[0]; .[0] + 20)]' hits)" true
	pc=$(jq -rs '.[0].pc' hits)
	address=$(jq -rs '.[0].address' hits)
	equal "$(jq -rs '.[0].instruction[:3]' hits)" 'sw '

	timeout 120 xplorer --json "${symbols[@]}" profile 2 >shares
	echo "# $1: $(jq -r '"\(.pc) \(.instruction) in \(.symbol)"' hits | sort -u)" >&3
	echo "#   $(jq -c '[.samples, .lost, (.functions[:3][] | .name, .share)]' shares)" >&3
	equal "$(jq '.samples > 1200 and .functions[0].share > 0.3' shares)" true
	jq -r '.functions[0].name' shares | grep -Ei 'sync|wait'

	debugger <<-END
		break *0x$pc
		continue
		set \$before = *(int *)0x$address
		stepi
		delete
		watch *(int *)0x$address
		continue
		printf "counted %d\n", *(int *)0x$address - \$before
		set \$trx = 1234
		maintenance flush register-cache
		info registers trx
		detach
	END
	in_order gdb.log '^Breakpoint 1, ' '^New value' '^counted 2$' '^trx.* 0x4d2'

	timeout 120 xplorer --json trace "$address" 4 --count 2 >later
	equal "$(jq -s '.[0].value' later | xargs test "$(jq -s '.[19].value' hits)" -lt && echo on)" on

	# The vectors and the kernel's tables are as they were.
	eventually has_no_monitor
	xplorer dump 80000000 2560 - | cmp - before
}

@test "a PSn00bSDK program that runs is traced, profiled and debugged" {
	is_debugged programs/psn00b-pong.elf{,} _vblank_counter
}

@test "so is a Psy-Q program, with its .SYM" {
	is_debugged programs/psyq-gamejam.exe psyq-gamejam.sym Vcount
}

@test "a program with 30 threads is traced, and can open them all afterwards" {
	compile threads -O2
	boot_listening threads.elf
	timeout 120 xplorer --json --symbols threads.elf trace frames 4 --count 3 >hits
	equal "$(jq -s length hits)" 3
	eventually has_no_monitor

	xplorer --symbols threads.elf poke wanted 64000000
	eventually has_bytes "$(address threads.elf opened)" 1e000000
}

@test "the monitor leaves a program that opens a thread in its RAM" {
	local pid
	compile threads -O2
	boot_listening threads.elf
	start xplorer --symbols threads.elf trace frames 4 >hits 2>errors
	pid=$PID
	eventually grep -q writes hits

	xplorer --symbols threads.elf poke wanted 64000000
	finish "$pid"
	grep -q 'the monitor has left' errors
	eventually has_bytes "$(address threads.elf opened)" 1e000000
	has_no_monitor
}

@test "OpenBIOS keeps its control blocks at a large SetConf, and the monitor stays" {
	compile blocks -O2 -DEVENTS=16 -DTHREADS=40
	start_n00brom
	equal "$(timeout 120 xplorer run --tty blocks.elf <<<q)" 'opened 4 and 4'
}

# serves_with SETTINGS: those of n00bROM are its terminal, pcdrv:, its crash screen and the cart.
serves_with() {
	need openbios.bin n00brom.rom
	compile device
	cp "$REAL/n00brom.rom" own.rom
	printf %b "$1" | dd of=own.rom bs=1 seek=$((0x102)) conv=notrunc status=none
	start xplorerd --socket socket --port "mame:bios=$REAL/openbios.bin,rom=own.rom"
	eventually daemon_listens

	check_device_modes
	check_input_poll
}

@test "under n00bROM with its own terminal and pcdrv: on, a program gets ours by the same calls" {
	serves_with '\02\01\00\02'
	check_device
}

@test "so it does with n00bROM's terminal on the serial port, and its crash screen on" {
	serves_with '\01\01\01\02'
}
