# SPDX-License-Identifier: GPL-2.0-or-later
# One page of `xplorer help` as scdoc. Indented lines stay as they are, but for the options.

function set_literal(wanted) {
	if (wanted != is_literal)
		print "```"
	is_literal = wanted
}

/^`xplorer help` lists/ { next }
sub(/^Usage: xplorer \[OPTION\]\.\.\. /, "") { print "## " $0 "\n"; next }
/^Options:/ { in_options = 1; next }

in_options && match($0, /^  --[^ ]+( [A-Z][^ ]*)? /) {
	summary = substr($0, RLENGTH + 1)
	sub(/^ +/, "", summary)
	print "\n*" escape(substr($0, 3, RLENGTH - 3)) "*\n\t" prose(summary)
	next
}

{
	set_literal(/^ / ? 1 : 0)
	print is_literal ? literal($0) : prose($0)
}

END { set_literal(0) }
