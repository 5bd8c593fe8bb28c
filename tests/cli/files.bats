#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The files that dump writes and load reads.

load common

setup_cart() {
	start_daemon ""
	xplorer poke 80100000 68690a
	mkdir out
}

@test "a new file follows the umask, an old one keeps its mode, and nothing else appears" {
	setup_cart
	umask 027
	install -m 604 /dev/null out/old
	xplorer dump 80100000 3 out/new
	xplorer dump 80100000 3 out/old
	equal "$(stat -c %a out/new out/old | xargs)" "640 604"
	equal "$(cat out/old)" hi
	equal "$(ls -A out)" $'new\nold'
}

@test "a failed dump leaves the old file and no other" {
	mkdir out
	echo old >out/file
	fails_as no-console --sim=state=off dump 80100000 3 out/file
	fails_as no-console --sim=state=off dump 80100000 3 out/other
	refuses 1 "File too large" bash -c 'ulimit -f 1; xplorer --sim dump 80100000 8K out/file'
	equal "$(ls -A out)" file
	equal "$(cat out/file)" old
}

@test "a symbolic link stays one, also where it leads nowhere yet" {
	setup_cart
	ln -s target out/link
	ln -s out/link outer
	xplorer dump 80100000 3 outer
	[ -L outer ]
	[ -L out/link ]
	equal "$(cat out/target)" hi
}

@test "a FIFO, a device and standard output are written in place" {
	setup_cart
	mkfifo fifo
	start cat fifo >got
	xplorer dump 80100000 3 fifo
	finish "$PID"
	xplorer dump 80100000 3 - >>got
	xplorer dump 80100000 3 /dev/stdout >>got
	equal "$(xargs <got)" "hi hi hi"
	[ -p fifo ]
	xplorer --json dump 80100000 3 /dev/null >/dev/null
}

@test "a target that cannot be written is noticed before the daemon is asked" {
	refuses 1 "cannot write missing/out: No such" xplorer dump 0 4 missing/out
	refuses 1 "Is a directory" xplorer dump 0 4 .
	refuses 2 "name is empty" xplorer dump 0 4 ""
	ln -s loop loop
	refuses 1 "Too many levels" xplorer dump 0 4 loop

	cp "$BUILD/xplorer" .
	mkdir -m 777 open
	mkdir -m 555 closed
	install -m 444 /dev/null open/precious
	chmod 755 . xplorer
	refuses 1 "Permission denied" unprivileged ./xplorer dump 0 4 closed/out
	refuses 1 "Permission denied" unprivileged ./xplorer dump 0 4 open/precious
}

@test "raw bytes go neither into JSON nor onto a terminal" {
	run -2 xplorer --json dump 0 4 -
	run -2 script -qec "xplorer dump 0 4 -" /dev/null
}

@test "a file that cannot be loaded is noticed before the daemon is asked" {
	refuses 1 "cannot read missing: No such" xplorer load 80100000 missing
	refuses 1 "Is a directory" xplorer load 80100000 .
	refuses 1 "the file is empty" xplorer load 80100000 /dev/null
	refuses 1 "limit of 64 MB" xplorer load 80100000 /dev/zero
	refuses 1 "cannot read -x" xplorer load -- 80100000 -x
}

@test "the progress bar shows on a terminal, and only there" {
	run -0 script -qec "xplorer --sim dump 80100000 16K out" /dev/null
	[[ $output == *"]   0%"*"#] 100%  16/16 KB"* ]]
	run -0 xplorer --sim dump 80100000 16K out
	equal "$output" "xplorer: wrote 16384 bytes (4000h) to out"
}
