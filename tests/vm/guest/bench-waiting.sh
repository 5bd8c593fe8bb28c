# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=dash disable=SC2154
# What waiting for a silent console costs. An emulated wake-up is dear, and dearer on a busy host,
# so their rate is printed too.

# Seconds since boot, then the CPU's seconds and the wake-ups of all threads of the daemon.
usage() {
	awk 'NR == 1 { now = $1; next } { ns += $1; wakeups += $3 } END { print now, ns / 1e9, wakeups }' \
		/proc/uptime "/proc/$daemon"/task/*/schedstat
}

ask_in_vain() {
	xplorer info 2>&1 | grep -q "no answer" || fail "the console is not silent"
}

load_all
echo "Waiting for a silent console: share of the emulated CPU (target: under 2%), wake-ups a second"

for mode in auto irq poll; do
	set_capture $mode
	figures=$(offer-byte 5)
	printf '  %-22s %-5s %s\n' "the module, one batch" $mode "$figures"
done

start_daemon 2>daemon.log
ask_in_vain
for mode in auto irq poll; do
	set_capture $mode
	before=$(usage)
	ask_in_vain
	figures=$(echo "$before $(usage)" |
		awk '{ printf "%6.2f%% %5d", 100 * ($5 - $2) / ($4 - $1), ($6 - $3) / ($4 - $1) }')
	printf '  %-22s %-5s %s\n' "module and daemon" $mode "$figures"
done
