#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# The README and the pages under docs/ lead where they say, and show what the product does.

setup() {
	cd "$BATS_TEST_DIRNAME/../.." || return
}

# links PAGE: the targets of its links and pictures, but for those on the web.
links() {
	grep -oP '\]\(\K(?!https?:)[^)]+' "$1"
}

# anchors PAGE: the names that GitHub gives its headings.
anchors() {
	sed -nE '/^#+ /{s/^#+ //; s/[^[:alnum:] _-]//g; s/ /-/g; s/.*/\L&/p}' "$1"
}

# broken_links FOLDER/PAGE...
broken_links() {
	local page link file

	for page; do
		for link in $(links "$page"); do
			file=${link%%#*}
			file=${page%/*}/${file:-${page##*/}}
			[[ -e $file ]] && { [[ $link != *#* ]] || anchors "$file" | grep -qxF "${link#*#}"; } ||
				echo "$page: $link"
		done
	done
}

@test "every link leads to a file, and to a heading if it names one" {
	run broken_links ./README.md docs/*.md docs/*/*.md
	echo "$output"
	[[ ! $output ]]
}

@test "a link to a missing file or heading is found" {
	cd "$BATS_TEST_TMPDIR"
	printf '%s\n' "## What \`it\` does, twice" '[a](#what-it-does-twice) [b](page.md) [c](none.md)' \
		'[d](page.md#what) ![e](none.png)' >page.md
	diff <(broken_links ./page.md) <(printf './page.md: %s\n' none.md page.md#what none.png)
}

@test "every file of the tree that a page names is there" {
	local path paths

	# One with capitals or a star is a pattern, and linux/ holds the installed header.
	# shellcheck disable=SC2016 # The backticks are Markdown's.
	paths=$(grep -ohP '`\K(?!build/|linux/)[a-z]+/[-a-z0-9/]+\.([chS]|bats|bash|mk)(?=`)' README.md docs/*.md docs/*/*.md)
	for path in $paths; do
		[[ -e $path ]] || { echo "missing: $path" && false; }
	done
}

# claims PAGE: "CART: JOB" for each job that the page's table says has run against real firmware.
claims() {
	sed -E 's/\[([^]]*)\]\([^)]*\)/\1/g' "$1" | awk -F ' *[|] *' '
		BEGIN { split("run memory saves flash cheats terminal GDB", jobs, " ") }
		$2 == "cart" { for (i = 3; i < NF; i++) column[i] = $i }
		$3 ~ /real code/ { for (i in jobs) if ($4 ~ jobs[i]) print $2 ": " jobs[i] }
		{ for (i in column) if ($i ~ /^[*][*]/) print $2 ": " column[i] }' | sort
}

@test "the README's table claims just what the table of evidence does" {
	claims README.md | grep -x 'Saturn Action Replay: flash'
	diff <(claims README.md) <(claims docs/reference/evidence.md)
}

@test "the README names every page, and fits on two screens" {
	diff <(printf '%s\n' docs/*.md docs/*/*.md | sort) <(links README.md | grep -o '^docs/.*\.md' | sort -u)
	(($(wc -l <README.md) <= 70))
}

# To renew it: make demo && cp build/demo.png docs/
@test "the README's picture is what the demo draws" {
	local picture=$PWD/docs/demo.png

	links README.md | grep -qx docs/demo.png
	cd "$BATS_TEST_TMPDIR"
	PATH=$BUILD:$PATH
	xplorer --sim=screen=drawn.png run "$BUILD/demo.elf"

	# Another zlib may pack the same pixels differently, so both are packed here.
	xplorer --sim=screen=shown.png vram put "$picture"
	cmp drawn.png shown.png
}
