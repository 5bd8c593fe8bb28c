# SPDX-License-Identifier: GPL-2.0-or-later
# Starts and steers the emulated Pico. pico/main.js lists its commands.

PICO_SCRIPT=$(realpath "$(dirname "${BASH_SOURCE[0]}")/pico/main.js")

# pico_start FOLDER SPEC: in the background, with its id in $PICO. A daemon then finds it as usb:.
pico_start() {
	export XPLORERD_USB_ROOT=$1
	mkdir -p "$1"
	mkfifo "$1/commands" "$1/replies"
	exec {PICO_COMMANDS}<>"$1/commands"
	# The Pico is the only writer of the replies, so a read ends if it dies.

	NODE_PATH=$BUILD/tests/bridge/node_modules node "$PICO_SCRIPT" "$BUILD" "$1" "$2" \
		3>"$1/replies" &
	PICO=$!
	exec {PICO_REPLIES}<"$1/replies"
	pico now >/dev/null
}

# pico COMMAND...: prints the reply.
pico() {
	local reply

	echo "$*" >&"$PICO_COMMANDS"
	read -r -u "$PICO_REPLIES" reply || return
	[[ $reply == "done" ]] || echo "$reply"
}

# The simulator writes its files now.
pico_stop() {
	echo quit >&"$PICO_COMMANDS"
	wait "$PICO"
	exec {PICO_COMMANDS}>&- {PICO_REPLIES}>&-
	rm -r "$XPLORERD_USB_ROOT"
}
