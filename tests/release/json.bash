# SPDX-License-Identifier: GPL-2.0-or-later
# Plays json.list, for json.bats and commands-record.

RELEASE=$(realpath "$(dirname "${BASH_SOURCE[0]}")")

# shellcheck source=tests/cli/common.bash
. "$RELEASE/../cli/common.bash"
# shellcheck source=tests/cli/inputs.bash
. "$RELEASE/../cli/inputs.bash"

# assemble ELF INSTRUCTION...
assemble() {
	printf '%s\n' '.set noreorder' '.globl start' '.ent start' start: "${@:2}" '.end start' |
		"${MIPS}as" -march=r3000 -o "$1.o"
	"${MIPS}ld" -e start -Ttext=0x80010000 -o "$1" "$1.o"
}

# One prints an A and returns 7. The other loads from an odd address.
# shellcheck disable=SC2016 # the dollars mark registers
make_programs() {
	assemble exits.elf 'move $s0, $ra' 'li $a0, 0x41' 'li $t2, 0xb0' 'jalr $t2' 'li $t1, 0x3d' \
		'jr $s0' 'li $v0, 7' nop
	"${MIPS}objcopy" -O binary -j .text exits.elf ram.bin
	{
		printf 'PS-X EXE'
		le32 0 0 0x80010000 0x80018000 0x80010000 32
	} >exits.exe
	truncate -s 2048 exits.exe
	cat ram.bin >>exits.exe
	assemble crashes.elf 'lui $t0, 0x8002' 'lw $t0, 1($t0)' nop
}

# Passes the line of `xplorer gdb --port` on, and is a GDB that comes and goes.
hang_up() {
	local line

	read -r line
	echo "$line"
	[[ $line =~ port\":\ *([0-9]+) ]] && : <>"/dev/tcp/127.0.0.1/${BASH_REMATCH[1]}"
	cat
}

# Passes the lines of `xplorer watch` on. After the first, any instruction of the game breaks.
break_the_game() {
	local line

	read -r line
	echo "$line"
	xplorer wire command set-breakpoint "801f0000 ffff0000 e1800000" >/dev/null
	cat
}

play_line() (
	set -o pipefail
	# shellcheck disable=SC2317 # the line calls it
	xplorer() {
		timeout --foreground 120 "$BUILD/xplorer" --json "$@"
	}
	eval "$1"
)

# play_scenes FOLDER: each line and what it prints, and then its exit status.
play_scenes() {
	local line name spec status

	while IFS= read -r line; do
		case $line in
		'' | '#'*) ;;
		scene*)
			[ ! -S socket ] || stop_daemon
			read -r _ name spec <<<"$line"
			mkdir "$1/$name" && cd "$1/$name" || return
			XDG_STATE_HOME=$PWD/state
			[ -z "$spec" ] || start_daemon "$spec" </dev/null
			;;
		xplorer*)
			status=0
			echo "$name: $line"
			play_line "$line" </dev/null 2>/dev/null || status=$?
			echo "$status"
			;;
		*) eval "$line" ;;
		esac
	done <"$RELEASE/json.list"
	[ ! -S socket ] || stop_daemon
}

# play: writes the file `played` into the current folder, in the form of json.recorded.
play() {
	local here=$PWD

	play_scenes "$here" >transcript
	cd "$here" && promises -Rnc 'records' <transcript >played
}

# promises JQ-OPTIONS FILTER: with the functions of json.jq.
promises() {
	jq -L "$RELEASE" "$1" "include \"json\"; $2" "${@:3}"
}

# compare FILTER: its input is what was played, and $recorded what is recorded.
compare() {
	promises -src "$1" --slurpfile recorded "$RELEASE/json.recorded" played
}
