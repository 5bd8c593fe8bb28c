# SPDX-License-Identifier: GPL-2.0-or-later
# A program goes through command line, library, daemon, module and port, and draws its picture.
# The simulator writes the picture when it ends, so each test has guests of its own.

XPLORER_KERNELS=${XPLORER_KERNELS:-6.1}
load guests

setup() {
	GUESTS=$BATS_TEST_TMPDIR
}

teardown() {
	stop_guests
}

shows() {
	"$BUILD/tests/compare-screens" "$GUESTS/$1/screen.png" "$2"
}

# draws PROGRAM PICTURE
draws() {
	boot_guests screen=screen.png "$1"
	in_guests <<<'load_all; start_daemon; xplorer run /files/*'
	stop_guests
	for_each_kernel shows "$2"
}

@test "our demo draws the same picture as without a kernel" {
	"$BUILD/xplorer" --sim="screen=$BATS_TEST_TMPDIR/expected.png" run "$BUILD/demo.elf"
	draws "$BUILD/demo.elf" "$BATS_TEST_TMPDIR/expected.png"
}

@test "PeterLemon's HelloWorld draws its reference picture" {
	[[ ${XPLORER_REAL_PROGRAMS:-} ]] ||
		skip "no third-party program was run: XPLORER_REAL_PROGRAMS names no PeterLemon/PSX"
	draws "$XPLORER_REAL_PROGRAMS"/HelloWorld/16BPP/HelloWorld16BPP.{exe,png}
}
