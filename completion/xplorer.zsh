#compdef xplorer
# SPDX-License-Identifier: GPL-2.0-or-later
# Completion for xplorer(1). The commands and their options come from the tool's own help.

local tool=${(Q)words[1]} row word value
local -a match mbegin mend names specs topic
local -A actions=(
	--socket _files
	--method '(auto stock helper)'
	--cycle '(rx rxfast rxfaster)'
	--depth '(15 24)'
	--burn '(55 c7)'
	--family '(xplorer gameshark caetla duckstation saturn xplorer64 gameshark64)'
	--to '(xplorer gameshark caetla duckstation xplorer64 gameshark64)'
	--bits '(8 16 32)'
	--file _files
	--icon _files
	--symbols _files
	--output _files
	--report _files
)
local page=$($tool help 2>/dev/null)
local help=$page

# Each word that the page lists as a command leads to the next page.
for word in '' ${words[2,CURRENT-1]}; do
	if [[ $word ]]; then
		[[ $word != help ]] && (( ${names[(I)${(b)word}:*]} )) || continue
		topic+=($word)
		page=$($tool help $topic 2>/dev/null)
		help+=$'\n'$page
	fi
	names=()
	for row in ${(f)"$(sed -n '/^Commands[a-z ,]*:/,/^$/p' <<<$page)"}; do
		[[ $row =~ '^  ([a-z][^ ]*)( [^ a-z][^ ]*)* +(.*)' ]] && names+=("$match[1]:$match[3]")
	done
done
[[ $topic[1] == memcard ]] && actions[--format]='(mcr gme vgs rzip mcs psx raw bkr bcr ar expanded mister bup mpk mpk4 n64 note srm ram sra flash fla eep)'

for row in ${(f)help}; do
	[[ $row =~ '^  (--[a-z0-9-]+)(\[=[A-Z]+\]| [A-Z0-9][^ ]*)? +(.*)' ]] || continue
	value=${match[2]//[^A-Z,]}
	match[3]=${match[3]//\]/\\]}
	case $match[2] in
	'') specs+=("${match[1]}[${match[3]}]") ;;
	' '*) specs+=("${match[1]}=[${match[3]}]:${value}:${actions[$match[1]]:- }") ;;
	*) specs+=("${match[1]}=-[${match[3]}]::${value}: ") ;;
	esac
done

if (( $#names )); then
	_arguments -S $specs '*:command:{_describe command names}'
else
	_arguments -S $specs '*:argument:_files'
fi
