# SPDX-License-Identifier: GPL-2.0-or-later
# The helper's fast forms through the module, over a cable with stalls, skew and noise.
#
# The guest's clock counts its instructions, so a busy host cannot lengthen the time that interrupts
# are off. The console's clock is still the host's, whose own stalls add to the simulator's.
# So the two clocks disagree: bursts are tried, fail their CRC, and give way to the streamed read.

XPLORER_KERNELS=${XPLORER_KERNELS:-6.12}
export GUEST_CPUS=1
load guests

CABLES=("stall=0.00002,stall_ns=20000,skew_ns=100,noise=0.00002")
if [[ ${XPLORER_EXHAUSTIVE:-} ]]; then
	CABLES+=(skew_ns=250 skew_ns=340 noise=0.0001 "stall=0.00005,stall_ns=700"
		"stall=0.00002,skew_ns=200,noise=0.00005")
fi

teardown() {
	stop_guests
}

# A simulator takes its faults when it starts, so each cable has guests of its own.
# shellcheck disable=SC2034 # guests.bash reads both.
boot_with_cable() {
	GUESTS=$(mktemp -d "$BATS_TEST_TMPDIR/guests.XXXXXX")
	QEMU_ARGUMENTS=(-icount shift=2)
	boot_guests "state=menu,$1"
}

@test "no stall, skew or noise gives a wrong byte, and interrupts are off for 10 us at most" {
	local cable

	for cable in "${CABLES[@]}"; do
		echo "$cable"
		boot_with_cable "$cable"
		in_guests <<-'EOF'
			load_all
			start_daemon /dev/xplorer0 --verbose 2>log
			{ random_bytes 12001; yes "words that pack" | head -c 60000; } >sent
			xplorer --method helper load 80080000 sent
			xplorer --method helper dump 80080000 72001 received
			cmp sent received
			grep -v "trying again" log
			expect "the longest burst" "$(counter longest_masked_ns)" -gt 0
			grep -q "writes go as a keyed stream" log
			grep -q "reads are compressed" log
			kill_daemon

			uapi bursts
			expect "the longest burst" "$(counter longest_masked_ns)" -gt 5000
			expect "the longest burst" "$(counter longest_masked_ns)" -le 10000
		EOF
		stop_guests
	done
}
