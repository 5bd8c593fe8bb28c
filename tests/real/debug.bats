# SPDX-License-Identifier: GPL-2.0-or-later
# trace, profile and GDB on MAME, with real OpenBIOS and n00bROM, on programs that run already.
# shellcheck disable=SC2016 # the dollars are GDB's

load mame

# is_debugged PROGRAM SYMBOLS COUNTER: the program counts its frames at COUNTER.
is_debugged() {
	local symbols=(--symbols "$REAL/$2") pc address
	need "$1" "$2"
	start_n00brom
	runs_on "$REAL/$1"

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
}

@test "a PSn00bSDK program that runs is traced, profiled and debugged" {
	is_debugged programs/psn00b-pong.elf{,} _vblank_counter
}

@test "so is a Psy-Q program, with its .SYM" {
	is_debugged programs/psyq-gamejam.exe psyq-gamejam.sym Vcount
}
