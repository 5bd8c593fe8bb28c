# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=dash
# The same transfers through the module and through ppdev, by the daemon's clock.

# Leaves the table of `xplorer bench` in a file named for the port.
measure_port() {
	start_daemon "/dev/$1" 2>daemon.log
	xplorer bench 64K | sed '1,/us.byte/d' >"$1"
	kill_daemon 2>/dev/null
}

load_all
load ppdev
measure_port xplorer0
measure_port parport0

echo "The guest's wall time for 64 KB, in us a byte (target: the module is 3x ppdev)"
printf '  %-26s %8s %8s %7s\n' form module ppdev ratio
awk 'NR == FNR { module[$1] = $3; next }
	{ printf "  %-26s %8.2f %8.2f %6.2fx\n", $1, module[$1], $3, $3 / module[$1] }' xplorer0 parport0
