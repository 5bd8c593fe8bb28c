# SPDX-License-Identifier: GPL-2.0-or-later
# Completion for xplorer(1). The commands and their options come from the tool's own help.

# _xplorer_takes_value OPTION HELP
_xplorer_takes_value() {
	[[ $1 == --* && $2 =~ $'\n'"  $1 "[A-Z] ]]
}

# _xplorer_rows SECTION HELP: the first word of each row of that section.
_xplorer_rows() {
	sed -n "/^$1[a-z ,]*:/,/^\$/s/^  \([a-z-][a-z0-9-]*\).*/\1/p" <<<"$2"
}

_xplorer() {
	local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]}
	local page help choices='' i
	local -a command=()

	page=$("$1" help 2>/dev/null) || return
	help=$page

	# The shell splits --option=value into three words.
	for ((i = 1; i < COMP_CWORD; i++)); do
		if [[ ${COMP_WORDS[i]} == [=:] ]]; then
			((++i))
		elif [[ ${COMP_WORDS[i]} == -* ]]; then
			[[ ${COMP_WORDS[i + 1]} != = ]] &&
				_xplorer_takes_value "${COMP_WORDS[i]}" "$help" && ((++i))
		elif [[ $page == *$'\nCommands'[:\ ]* && ${COMP_WORDS[i]} != help ]]; then
			command+=("${COMP_WORDS[i]}")
			page=$("$1" help "${command[@]}" 2>/dev/null)
			help+=$'\n'$page
		fi
	done
	if [[ $word == = ]]; then
		word=''
	elif [[ $option == = ]]; then
		option=${COMP_WORDS[COMP_CWORD - 2]}
	elif ! _xplorer_takes_value "$option" "$help"; then
		option=''
	fi

	case $option in
	--method) choices='auto stock helper' ;;
	--cycle) choices='rx rxfast rxfaster' ;;
	--depth) choices='15 24' ;;
	--burn) choices='55 c7' ;;
	--family) choices='xplorer gameshark caetla duckstation saturn xplorer64 gameshark64' ;;
	--to) choices='xplorer gameshark caetla duckstation xplorer64 gameshark64' ;;
	--bits) choices='8 16 32' ;;
	--format) [[ ${command[0]} != memcard ]] || choices='mcr gme vgs rzip mcs psx raw bkr bcr ar expanded mister bup mpk mpk4 n64 note srm ram sra flash fla eep' ;;
	'')
		if [[ $word == -* ]]; then
			choices=$(_xplorer_rows Options "$help")
		else
			choices=$(_xplorer_rows Commands "$page")
		fi
		;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _xplorer xplorer
