# SPDX-License-Identifier: GPL-2.0-or-later
# GDB as editors drive it, with `xplorer gdb --port` as the target and no file of its own.
# shellcheck disable=SC2016 # the dollars are GDB's

load common

# editor: GDB's commands are on standard input, with TARGET for the address.
editor() {
	rm -f listening
	start xplorer --json gdb --port 0 >listening </dev/null
	eventually test -s listening
	sed "s/TARGET/127.0.0.1:$(jq .tcp_port listening)/" >commands
	timeout 120 gdb-multiarch -nx -batch -ex 'set remotetimeout 60' -x commands fresh.elf \
		</dev/null >gdb.log 2>&1 || { cat gdb.log && false; }
	finish "$PID"
	equal "$status" 0
}

dirty_the_bss() {
	xplorer --symbols fresh.elf poke zeros+20 77
}

@test "the start-up of pcsx-redux's launch.json works from the menu, a game and an old program" {
	local spec
	# Its linker script has these symbols, and a header in front of the code.
	echo '.section .header, "a"; .fill 2048, 1, 0xff' >header.s
	compile fresh header.s -Wl,--section-start=.header=0x8000f800 \
		'-Wl,--defsym=__bss_start=ADDR(.bss),--defsym=__bss_end=ADDR(.bss)+SIZEOF(.bss)'
	for spec in state=menu state=game ''; do
		if [ -n "$spec" ]; then
			[ ! -S socket ] || stop_daemon
			start_daemon "$spec"
		fi
		xplorer poke 80100000 5a
		[ "$spec" = state=menu ] || dirty_the_bss
		editor <<-'END'
			set substitute-path /project .
			target remote TARGET
			monitor reset shellhalt
			load ./fresh.elf
			tbreak main
			continue
			continue
		END
		in_order gdb.log '^Temporary breakpoint 1, main' 'exited with code 05'
		has_bytes 80100000 5a
	done
}

@test "so does that of Unirom's, which resets after its load, without symbols for the bss" {
	compile fresh -Wl,-e,start -Wl,--section-start=.text=0x80020000
	start_daemon state=game
	dirty_the_bss
	editor <<-'END'
		target remote TARGET
		symbol-file ./fresh.elf
		set substitute-path /project .
		load ./fresh.elf
		monitor reset halt
		tbreak main
		continue
		continue
	END
	in_order gdb.log '^Temporary breakpoint 1, main' 'exited with code 05'
}

@test "extended-remote runs a load again and again, and the GTE's registers can be set" {
	compile fresh
	start_daemon ''
	editor <<-'END'
		target extended-remote TARGET
		load
		run
		break main
		run
		set $trx = -2
		set $sxy1 = 7
		stepi
		info registers trx sxy1
		run
		continue
	END
	in_order gdb.log 'exited with code 05' '^Breakpoint 1, main' '^trx: 0xfffffffe|^trx +0xfffffffe' \
		'^sxy1:? +0x7' '^Breakpoint 1, main' 'exited with code 05'
}

@test "a session that loads nothing gives the menu back" {
	compile fresh
	start_daemon ''
	editor <<<'target remote TARGET'
	eventually state_is menu
}
