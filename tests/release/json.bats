#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The JSON and the exit statuses that scripts rely on. json.jq says what may change.
# shellcheck disable=SC2016 # the dollars are jq's

load json

setup_file() {
	work_in "$BATS_FILE_TMPDIR"
	play
}

teardown_file() {
	teardown
}

setup() {
	work_in "$BATS_FILE_TMPDIR"
}

# has_none COMMAND...: it succeeds, and prints nothing.
has_none() {
	run -0 "$@"
	equal "$output" ""
}

@test "each recorded command line keeps its exit status, its fields and their values" {
	has_none compare 'broken($recorded)'
}

@test "each line of the list is recorded, and stands there once" {
	has_none compare 'unrecorded($recorded), (group_by(.line)[] | .[1:][].line)'
}

@test "each command of the help has a recording in which it succeeds" {
	xplorer --json help >help.json
	has_none jq -r --slurpfile recorded "$RELEASE/json.recorded" '
		.commands[] | (.commands // [.])[].name
		| select(". xplorer \(.)( |$)" as $call
			| all($recorded[] | select(.line | test($call)); any(.output[]; .error)))' help.json
}

@test "a field's name has one type in all commands" {
	has_none compare names_of_two_types
}

@test "a field may be added, and not dropped, renamed, retyped or changed" {
	has_none promises -nr '{ a: [{ b: 1 }], hint: "x", trials: [1] } as $old
		| def passes: [promised | breaches($old | promised; "")] == [];
		$old
		| ((.c = 1, .a[0].c = 1, .hint = "y", .trials = [2, 1]) | select(passes | not)),
		  ((del(.hint), .a = [{ c: 1 }], .a[0].b = "1", .a[0].b = 2, .a += [1], .hint = null,
			.trials = [2]) | select(passes))'
}
