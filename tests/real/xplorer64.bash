# SPDX-License-Identifier: GPL-2.0-or-later
# The six known builds of the Xplorer64's firmware, on rig/xplorer64.c.

load mips

# shellcheck disable=SC2034 # the tests read it
BUILDS=(b1772 b1834 b1864 b1930 b2510 b2515)

# 1.067 shows its logos for longer than one command waits. That wait is in the rig's own time.
await_menu() {
	xplorer info >/dev/null 2>&1 || xplorer info >/dev/null 2>&1 || xplorer info >/dev/null
}

# start_build BUILD [,KEY=VALUE]: with a copy of $IMAGE in the file "flash".
start_build() {
	need "xplorer64-$1.bin"
	IMAGE=$REAL/xplorer64-$1.bin
	cat "$IMAGE" >flash
	start_rig "xplorer64:flash=flash${2:-}"
	await_menu
}

answers_info() {
	equal "$(json '[.cart, .state] | join(" ")' info)" "xplorer64 menu"
}
