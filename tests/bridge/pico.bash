# SPDX-License-Identifier: GPL-2.0-or-later
# Starts and steers the emulated Pico. pico/main.js lists its commands.

PICO_SCRIPT=$(realpath "$(dirname "${BASH_SOURCE[0]}")/pico/main.js")

# pico_start FOLDER SPEC: in the background, with its id in $PICO. A daemon then finds it as usb:.
pico_start() {
	export XPLORERD_USB_ROOT=$1
	mkdir -p "$1"
	mkfifo "$1/commands" "$1/replies"
	exec {PICO_COMMANDS}<>"$1/commands" {PICO_REPLIES}<>"$1/replies"

	NODE_PATH=$BUILD/tests/bridge/node_modules node "$PICO_SCRIPT" "$BUILD" "$1" "$2" 3>&- &
	PICO=$!
	pico now >/dev/null
}

# pico COMMAND...: prints the reply.
pico() {
	local reply

	echo "$*" >&"$PICO_COMMANDS"
	until read -r -t 0.5 -u "$PICO_REPLIES" reply; do
		kill -0 "$PICO" 2>/dev/null || return
	done
	[[ $reply == "done" ]] || echo "$reply"
}

# The simulator writes its files now.
pico_stop() {
	echo quit >&"$PICO_COMMANDS"
	wait "$PICO"
	exec {PICO_COMMANDS}>&- {PICO_REPLIES}>&-
	rm -r "$XPLORERD_USB_ROOT"
}
