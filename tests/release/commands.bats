#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The commands, options and values that have been offered. commands-record adds new ones.

load ../cli/common
load commands

setup_file() {
	work_in "$BATS_FILE_TMPDIR"
	list_offered >offered
}

@test "each recorded command, option and value is still offered" {
	[ -s "$RELEASE/commands.recorded" ]
	run -0 lacking "$BATS_FILE_TMPDIR/offered" "$RELEASE/commands.recorded"
	equal "$output" ""
}

@test "each command, option and value that is offered is recorded" {
	run -0 lacking "$RELEASE/commands.recorded" "$BATS_FILE_TMPDIR/offered"
	equal "$output" ""
}
