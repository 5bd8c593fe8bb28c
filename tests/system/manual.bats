# SPDX-License-Identifier: GPL-2.0-or-later
# The packaged man pages and completions know all that the programs and the library have.

ROOT=$BUILD/system/root
TOP=$BATS_TEST_DIRNAME/../..

setup() {
	cd "$BATS_TEST_TMPDIR" || return
	PATH=$BUILD:$PATH
}

# page NAME.SECTION, as a reader sees it.
page() {
	LC_ALL=C MANWIDTH=200 man --nh --nj -l "$ROOT/usr/share/man/man${1##*.}/$1.gz"
}

# has_all TEXT: each word of standard input is in it, and there is at least one.
has_all() {
	local word words

	words=$(cat)
	[[ $words ]]
	for word in $words; do
		grep -qE -- "(^|[^-_[:alnum:]])$word(\$|[^-_[:alnum:]])" <<<"$1" ||
			{ echo "missing: $word" && return 1; }
	done
}

commands() {
	xplorer help --json | jq -r '.commands[].name'
}

subcommands() {
	xplorer help --json | jq -r '.commands[].commands[]?.name'
}

# options [COMMAND]: the global ones, or that command's.
options() {
	xplorer help --json "$@" | jq -r '"--" + .options[].name'
}

# The words that OPTION takes, from the tool's refusal of another.
values() {
	xplorer --sim --json peek 0 "$1" '?' 2>/dev/null |
		jq -r '.hint | ltrimstr("Choose from ") | gsub("[,.]"; "")'
}

# bash_offers WORD...: for the last of the words after "xplorer".
bash_offers() {
	# shellcheck disable=SC2016 # The inner shell expands these.
	bash -c 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _xplorer xplorer
		echo "${COMPREPLY[*]}"' "$ROOT/usr/share/bash-completion/completions/xplorer" xplorer "$@"
}

zsh_offers() {
	"$BATS_TEST_DIRNAME/zsh-offers" "$ROOT/usr/share/zsh/vendor-completions" "xplorer $*"
}

# completes OFFERS PATTERN: with the options of the commands that match.
completes() {
	local offers=$1 group command

	commands | has_all "$($offers "")"
	commands | has_all "$($offers --cart 1 help "")"
	for command in $(commands | grep -E "$2"); do
		{ options && options "$command"; } | has_all "$($offers "$command" --)"
	done
	while read -r group command; do
		has_all "$($offers "$group" "")" <<<"$command"
		{ options && options "$group" "$command"; } | has_all "$($offers "$group" "$command" --)"
	done < <(subcommands | grep -E "$2")
	values --method | has_all "$($offers --method "")"
	values --cycle | has_all "$($offers peek --cycle "")"
	[[ $($offers info --) != *--verify* ]]
	[[ $($offers run "") != *doctor* ]]
}

@test "xplorer(1) has every command, each with its options" {
	local text group command

	text=$(page xplorer.1)
	options | has_all "$(sed -n '/^OPTIONS/,/^COMMANDS/p' <<<"$text")"
	for command in $(commands); do
		{ echo "$command" && options "$command"; } |
			has_all "$(awk -v name="$command" '/^ ? ? ?[^ ]/ { on = $1 == name } on' <<<"$text")"
	done
	while read -r group command; do
		{ echo "$command" && options "$group" "$command"; } | has_all "$(
			awk -v name="$group $command" '/^ ? ? ?[^ ]/ { on = $1 " " $2 == name } on' <<<"$text"
		)"
	done < <(subcommands)
}

@test "xplorerd(8) and the daemon's help have every option" {
	sed -nE 's/.*\{ "([a-z-]+)", [a-z]+_argument.*/--\1/p' "$TOP/daemon/options.c" >all
	has_all "$(page xplorerd.8)" <all
	has_all "$(xplorerd --help)" <all
}

@test "xplorer-port(8) and xplorer-sim(1) have every option of their help" {
	"$ROOT/usr/bin/xplorer-port" --help | grep -oE -- '--[a-z]+' | has_all "$(page xplorer-port.8)"
	xplorer-sim --help 2>&1 | grep -oE -- '--[a-z]+' | has_all "$(page xplorer-sim.1)"
}

@test "libxplorer(3) has every exported function" {
	nm -D --defined-only "$ROOT"/usr/lib/*/libxplorer.so.1 | grep -oP ' T \K\w+' |
		has_all "$(page libxplorer.3 | grep ');\|,$')"
}

@test "xplorer(4) has every ioctl and module parameter" {
	grep -oP 'define \KXPLORER_IOC_\w+' "$ROOT/usr/include/linux/xplorer.h" |
		has_all "$(page xplorer.4)"
	grep -rhoP 'MODULE_PARM_DESC\(\K\w+' "$ROOT"/usr/src/xplorer-* | has_all "$(page xplorer.4)"
}

@test "bash completes every command, option and value" {
	completes bash_offers .
	[[ $(bash_offers --sim = fw = 1.091 --method = st) == stock ]]
	[[ $(bash_offers --sim = state = game ru) == run ]]
}

# Each line starts a shell, and all come from the same help, so a few commands stand for the rest.
@test "zsh completes every command, and options and values" {
	completes zsh_offers '^(run|peek|flash|memcard get|vram put)$'
}
