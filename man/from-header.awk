# SPDX-License-Identifier: GPL-2.0-or-later
# The library's header as scdoc. A comment that stands alone opens a section. Any other follows
# the declarations that it stood above.

function flush(    title) {
	if (code != "") {
		print "```\n" code "```"
		if (comment != "")
			print "\t" comment
		print ""
	} else if (comment != "") {
		title = comment
		sub(/[.,].*/, "", title)
		if (sections++)
			print "# " toupper(title) "\n"
		if (title != comment)
			print (sections > 1 && comment ~ "^" title "[.]" ? \
			       substr(comment, length(title) + 3) : comment) "\n"
	}
	code = comment = ""
}

/SPDX|^#(if|endif|include|define XPLORER_H$)|^extern "C"|^}$/ { next }

/^\/\*/ {
	if (code != "")
		flush()
	in_comment = 1
}

in_comment {
	in_comment = !sub(/ *\*\/$/, "")
	sub(/^(\/\*| \*) */, "")
	$0 = prose($0)
	while (match($0, /@[a-z]+(\\_[a-z]+)*/))
		$0 = substr($0, 1, RSTART - 1) "_" substr($0, RSTART + 1, RLENGTH - 1) "_" \
		     substr($0, RSTART + RLENGTH)
	comment = comment (comment != "" && $0 != "" ? " " : "") $0
	next
}

/^$/ { flush(); next }

{
	gsub(/\t/, "    ")
	code = code literal($0) "\n"
}

END { flush() }
