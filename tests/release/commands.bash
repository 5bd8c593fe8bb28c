# SPDX-License-Identifier: GPL-2.0-or-later
# What the programs take on their command lines, a line each, in the form of commands.recorded.

# shellcheck disable=SC2034 # for those who load this
RELEASE=$(realpath "$(dirname "${BASH_SOURCE[0]}")")

tool_options() {
	xplorer --json help | jq -r '
		recurse(.commands[]?) | ("xplorer " + .name | rtrimstr(" ")) as $command
		| $command, (.options[] | "\($command) --\(.name)" +
			if .argument == null then "" elif .optional then "[=VALUE]" else " VALUE" end)'
}

# tool_choices OPTION WORD...: the values that OPTION takes, from the refusal of another.
tool_choices() {
	local hint value

	hint=$(xplorer --sim "${@:2}" "$1" '?' 2>&1 | sed -n 's/^  Choose from //p') || true
	for value in ${hint//[,.]/}; do
		echo "xplorer $1 $value"
	done
}

# The help names them, and the parser has to know them. The last --version ends it in any case.
daemon_options() {
	local option

	xplorerd --help | grep -E '^  --' | cut -c 1-20 | grep -oE -- '--[a-z-]+( [A-Za-z])?' |
		sed 's/ .*/ VALUE/' | while read -r option; do
		[[ $(xplorerd --socket socket "${option% *}" --version --version 2>&1) == *"no option"* ]] ||
			echo "xplorerd $option"
	done
}

# The keys of a SPEC and the values of the main ones, from the refusal of others.
simulator_options() {
	local key value

	! xplorer-sim --help >/dev/null || echo "xplorer-sim --help"
	xplorer-sim --keys | sed -n 's/^\([a-z0-9_]*=\).*/xplorer-sim \1/p'
	for key in cart fw state adapter; do
		for value in $(xplorer-sim "$key=?" -- true 2>&1 | sed 's/.* takes //; s/, not .*//; s/|/ /g; q'); do
			echo "xplorer-sim $key=$value"
		done
	done
}

list_offered() {
	tool_options
	tool_choices --method version
	tool_choices --cycle peek 0
	tool_choices --depth vram get out
	tool_choices --format memcard convert in out
	tool_choices --burn flash write in
	tool_choices --family cheat ls in
	tool_choices --to cheat convert in
	tool_choices --bits search start
	daemon_options
	simulator_options
}

# lacking FILE OTHER: the lines of OTHER that FILE does not have.
lacking() {
	grep -vxFf "$1" "$2" || [ $? = 1 ]
}
