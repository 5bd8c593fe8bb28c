#compdef xplorer
# SPDX-License-Identifier: GPL-2.0-or-later
# Completion for xplorer(1). The commands and their options come from the tool's own help.

local tool=${(Q)words[1]} row word value
local -a match mbegin mend names specs
local -A actions=(
	--socket _files
	--method '(auto stock helper)'
	--cycle '(rx rxfast rxfaster)'
)
local overview=$($tool help 2>/dev/null) details

for row in ${(f)"$(sed -n '/^Commands:/,/^$/p' <<<$overview)"}; do
	[[ $row =~ '^  ([a-z][^ ]*)( [^ a-z][^ ]*)* +(.*)' ]] && names+=("$match[1]:$match[3]")
done

for word in ${words[2,CURRENT-1]}; do
	if (( ${names[(I)${(b)word}:*]} )); then
		details=$($tool help $word 2>/dev/null)
		break
	fi
done

for row in ${(f)overview} ${(f)details}; do
	[[ $row =~ '^  (--[a-z0-9-]+)(\[=[A-Z]+\]| [A-Z]+)? +(.*)' ]] || continue
	value=${match[2]//[^A-Z]}
	case $match[2] in
	'') specs+=("${match[1]}[${match[3]}]") ;;
	' '*) specs+=("${match[1]}=[${match[3]}]:${value}:${actions[$match[1]]:- }") ;;
	*) specs+=("${match[1]}=-[${match[3]}]::${value}: ") ;;
	esac
done

if [[ $details && $word != help ]]; then
	_arguments -S $specs '*:argument:_files'
else
	_arguments -S $specs '*:command:{_describe command names}'
fi
