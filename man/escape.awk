# SPDX-License-Identifier: GPL-2.0-or-later
# Plain text as scdoc.

function escape(text) {
	gsub(/[\\*_]/, "\\\\&", text)
	return text
}

# What is `quoted` becomes bold. A sign that would begin a list or a table is disarmed.
function prose(text) {
	text = escape(text)
	gsub(/`/, "*", text)
	return text ~ /^[-.#|[;:\]]/ ? "\\" text : text
}

function literal(text) {
	gsub(/\\/, "&&", text)
	return text
}
