# SPDX-License-Identifier: GPL-2.0-or-later
# The real GDB, on a program of ours.
# shellcheck disable=SC2016 # the dollars are GDB's

load common

debug_beside_two_others() {
	local terminal watcher

	rm -f output watched
	xplorer run --debug sums.elf
	start xplorer tty </dev/null >output
	terminal=$PID
	start xplorer watch "$(address sums.elf total)" --interval 10 >watched
	watcher=$PID
	eventually grep -q '00 00 00 00' watched
	eventually has_subscribed "$terminal"

	sums_session >session
	start debugger sums.elf gdb <session
	eventually grep -q waiting output
	eventually grep -q '86 00 00 00' watched
	# The line shows before printf returns, and the interrupt is to find the loop.
	eventually holds sums.elf spinning 01000000
	kill -INT "$(<gdb.pid)"
	finish "$PID"
	equal "$status" 0

	finish "$terminal"
	equal "$status" 141
	check_sums_session gdb.log output
	kill "$watcher"
	finish "$watcher"
}

@test "GDB breaks, steps, watches and interrupts, beside a terminal and a watch" {
	compile sums
	on_each_firmware debug_beside_two_others
}

@test "a step takes each kind of branch with its delay slot, and passes a program's own break" {
	compile branches
	debugger branches.elf '--sim gdb branches.elf' <<-'END'
		set $steps = 0
		while $pc != &done && $steps < 99
		stepi
		set $steps++
		end
		printf "%d steps, %d slots, t1 %d\n", $steps, $s0, $t1
		continue
	END
	# 2 to main, 3, 13 branches, 2 for the call, 1, 3 rounds, and 2 for the break, which stops.
	in_order gdb.log '^26 steps, 15 slots, t1 -1$' 'exited with code 017'
}

@test "the COP0 breakpoint and a read watchpoint stop the program, and a second of each is refused" {
	compile sums
	debugger sums.elf '--sim gdb --tty sums.elf' <<-'END'
		hbreak add_squares
		continue
		delete
		rwatch total
		continue
		print square(9)
		maint packet Z2,80100000,4
		maint packet Z2,80100010,4
		maint packet Z1,80100000,4
		maint packet Z1,80100010,4
		maint packet Z0,8000e900,4
		maint packet Z0,bfc00100,4
		maint packet m9e000000,4
	END
	in_order gdb.log '^Breakpoint 1, add_squares' '^Value = 0' '^\$1 = 81' \
		'"OK"' '"E0e"' '"OK"' '"E0e"' '"E11"' '"E11"' '"E11"'
	grep -q '^begin' gdb.log
	grep -q 'the console has one watchpoint' gdb.log
}

@test "GDB sees a crash as a signal, and loads another program after it" {
	compile mishaps
	compile lines -DCOUNT=3
	start_daemon ''
	run -1 xplorer run --tty mishaps.elf <<<d
	debugger mishaps.elf 'gdb --tty' <<-'END'
		info program
		set confirm off
		file lines.elf
		load
		set var printed = 1
		continue
	END
	in_order gdb.log 'SIGFPE' '^Start address 0x80010000' 'exited normally'
	equal "$(grep -x '[0-9]' gdb.log | xargs)" '2 3'
}

@test "GDB comes by a port of the loopback address alone, and a detach lets the program run" {
	local port
	compile sums
	start_daemon ''
	start xplorer --json gdb --port 0 sums.elf >listening
	eventually test -s listening
	port=$(jq .tcp_port listening)
	grep -q " 0100007F:$(printf %04X "$port") 00000000:0000 0A " /proc/net/tcp
	refuses 1 'cannot listen on port' xplorer gdb --port "$port"

	gdb-multiarch -nx -batch -ex 'set remotetimeout 60' -ex "target remote 127.0.0.1:$port" \
		-ex 'break square' -ex continue -ex detach sums.elf
	finish "$PID"
	equal "$status" 0
	eventually holds sums.elf waiting 01000000
}

@test "a GDB that is killed leaves no breakpoint, be the program running or stopped" {
	local where
	compile sums
	start_daemon ''
	for where in 'break square' 'echo'; do
		rm -f gdb.pid
		xplorer run --debug sums.elf
		start debugger sums.elf gdb <<-END
			break sums.c:38
			watch waiting if 0
			$where
			shell echo \$PPID >gdb.pid
			continue
			shell touch stopped; while kill -0 \$PPID; do sleep 0.05; done
		END
		if [ "$where" = echo ]; then
			eventually holds sums.elf waiting 01000000
		else
			eventually test -e stopped
		fi
		kill -KILL "$(<gdb.pid)"
		finish "$PID"

		eventually holds sums.elf waiting 01000000
		xplorer poke "$(address sums.elf waiting)" 00
		run -21 timeout 60 xplorer tty </dev/null
		equal "${lines[-1]}" 'end 21'
	done
}

@test "kill reboots the console" {
	compile sums
	debugger sums.elf '--sim=stats=stats.json gdb sums.elf' <<<kill
	eventually test -s stats.json
	equal "$(jq .reboots stats.json)" 1
}

@test "without a monitor, gdb says how to get one" {
	refuses 1 'no program runs under the monitor' xplorer --sim gdb </dev/null
}

set_irq_mask() {
	debugger sums.elf 'gdb sums.elf' <<-'END'
		set *(int *)0x1f801074 = 0x20d
		print/x *(short *)0x1f801074
		break add_squares
		continue
		print/x *(int *)0x1f801074 & 0x7ff
	END
	in_order gdb.log '^\$1 = 0x20d' '^Breakpoint 1' '^\$2 = 0x20d'
}

@test "GDB sets an I/O port by a whole word" {
	compile sums
	on_each_firmware set_irq_mask
}
