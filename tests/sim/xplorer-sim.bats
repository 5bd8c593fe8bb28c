# SPDX-License-Identifier: GPL-2.0-or-later
# xplorer-sim's command line. test-ppdev.c has what a program sees under it.

setup() {
	cd "$BATS_TEST_TMPDIR" || return
}

@test "the command's exit status is passed on" {
	run "$BUILD/xplorer-sim" '' -- sh -c 'exit 7'
	[ "$status" -eq 7 ]
	run "$BUILD/xplorer-sim" -- sh -c 'kill -9 $$'
	[ "$status" -eq 137 ]
}

@test "a command that does not exist is named" {
	run sh -c '"$BUILD/xplorer-sim" -- ./missing; echo "status $?"'
	[[ $output == *"./missing: No such file"*"status 127" ]]
}

@test "a bad spec is refused before the command starts" {
	run "$BUILD/xplorer-sim" fw=9 -- touch started
	[ "$status" -eq 2 ]
	[[ $output == *"fw takes 4.52|2.005|1.091"* ]]
	[ ! -e started ]
}

@test "a missing command shows the usage" {
	run "$BUILD/xplorer-sim" state=game
	[ "$status" -eq 2 ]
	[[ $output == Usage:* ]]
}

@test "a shell finds a character device" {
	run "$BUILD/xplorer-sim" -- sh -c 'test -c /dev/parport0 && stat -c %t:%T:%h /dev/parport0'
	[ "$output" = 63:0:1 ]
}

@test "screen and stats are written at exit" {
	"$BUILD/xplorer-sim" screen=screen.png,stats=stats.json -- true
	[ "$(head -c 4 screen.png | tail -c 3)" = PNG ]
	grep -q '"accesses": 0' stats.json
	grep -q '"modelled_us": 0' stats.json
}

@test "a file that cannot be written fails the run" {
	run "$BUILD/xplorer-sim" stats=missing/stats.json -- true
	[ "$status" -eq 1 ]
	[[ $output == *"cannot write missing/stats.json"* ]]
}

@test "a signal is passed to the command, and the files are still written" {
	# shellcheck disable=SC2016 # The inner shell expands it.
	run "$BUILD/xplorer-sim" stats=stats.json -- sh -c 'kill $PPID; exec sleep 60'
	[ "$status" -eq 143 ]
	[ -s stats.json ]
}

@test "an installed copy finds its preload library, and says when it cannot" {
	mkdir -p 'my prefix/bin' 'my prefix/lib/xplorer'
	cp "$BUILD/xplorer-sim" 'my prefix/bin'
	run 'my prefix/bin/xplorer-sim' -- true
	[[ $output == *"no xplorer-sim-preload.so"* ]]
	cp "$BUILD/xplorer-sim-preload.so" 'my prefix/lib/xplorer'
	'my prefix/bin/xplorer-sim' -- stat /dev/parport0
}

@test "the memory file has the RAM of the cart's console" {
	"$BUILD/xplorer-sim" memory=psx.bin -- true
	"$BUILD/xplorer-sim" cart=saturn,memory=saturn.bin -- true
	[ "$(stat -c %s psx.bin saturn.bin | xargs)" = "2097152 1048576" ]
	[ "$(od -An -tx1 -j 0x60 -N 1 psx.bin)" = " 02" ]
}

@test "--version names the program" {
	[[ $("$BUILD/xplorer-sim" --version) =~ ^xplorer-sim\ [0-9]+\.[0-9]+\.[0-9]+$ ]]
}

@test "a Comms Link, which no program could reach, is refused" {
	run "$BUILD/xplorer-sim" cart=saturn,adapter=commslink -- true
	[ "$status" -eq 2 ]
	[[ $output == *"take adapter=ppa"* ]]
}

@test "a console that would stand still while a program sleeps is refused" {
	run "$BUILD/xplorer-sim" idle=off -- true
	[ "$status" -eq 2 ]
	[[ $output == *"would stand still"* ]]
}

@test "a report is not written over a card, whatever name it has for it" {
	touch card
	"$BUILD/xplorer-sim" card1=card -- true
	cp card before
	ln card link
	run "$BUILD/xplorer-sim" card1=card,memory=link -- true
	[ "$status" -eq 2 ]
	[[ $output == *"card1 and memory are the same file"* ]]
	cmp card before
	"$BUILD/xplorer-sim" screen=/dev/null,stats=/dev/null -- true
}

@test "stats has the released fields, and the manual explains each" {
	"$BUILD/xplorer-sim" stats=stats.json -- true
	local field released=(accesses modelled_us commands unknown_commands calls burn_attempts reboots
		damaged_bytes ack_rises irqs_sent irqs_dropped sector_reads sector_writes page_programs
		byte_programs sector_erases chip_erases unbootable_us cheats_added cheats_dropped
		encrypted_cheats key7_cheats exchanges dropped_bytes stray_accesses last_call)
	jq -e '([.[$ARGS.positional[]]] | unique) == [0] and has("stopped") and .stopped == null' \
		stats.json --args "${released[@]}"
	for field in $(jq -r 'keys[]' stats.json); do
		grep -q "^| .*\`$field\`.* | " "$BATS_TEST_DIRNAME/../../docs/reference/simulator.md"
	done
}

@test "--keys explains every key, and each is one that a SPEC takes" {
	local key

	"$BUILD/xplorer-sim" --keys >keys
	grep -qx 'access_ns=NUMBER, by default 1000' keys
	grep -A1 -x 'state=menu|game|boot|off' keys | grep -q 'what the console is doing'
	run grep -B1 -e '(null)' -e '^ *$' keys
	[[ ! $output ]]
	while IFS='=' read -r key _; do
		run "$BUILD/xplorer-sim" "$key" -- true
		[[ $output == *"$key needs a value"* ]]
	done < <(grep -v '^ ' keys)
}
