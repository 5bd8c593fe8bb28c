# SPDX-License-Identifier: GPL-2.0-or-later
# How the daemon starts and stops.
# shellcheck disable=SC2154 # bats sets status and output

load ../cli/common

# refuses_to_start WORDS ARGUMENT...: it could not listen there, so no port is ever opened.
refuses_to_start() {
	run -2 timeout 60 xplorerd --socket missing/socket "${@:2}"
	[[ $output == *"$1"* ]]
}

@test "a port that is named twice is refused, by whichever names" {
	refuses_to_start "parport999 and /dev/xplorer999 are the same port" \
		--port parport999 --port sim --port /dev/xplorer999
	refuses_to_start "./cart and ./cart,cart=xplorer64 are the same port" \
		--port ./cart --port ./cart,cart=xplorer64
}

@test "different ports are not taken for the same" {
	run -1 xplorerd --socket missing/socket --port parport998 --port parport999 \
		--port ./one --port ./other --port sim --port sim
	[[ $output == *"cannot listen"* ]]
}

@test "a client's descriptor that is no socket is refused" {
	refuses_to_start "is no connected stream socket" --port sim --client-fd 7 7</dev/null
	refuses_to_start "is no connected stream socket" --port sim --client-fd 7 7<&-
}

@test "bad usage names the word that is wrong" {
	refuses_to_start "there is no option -xy" --port sim -xy
	refuses_to_start "there is no option --lock" --port sim --lock 1
	refuses_to_start "--verbose takes no value" --port=sim --verbose=1
	refuses_to_start "--trace needs a value" --port sim --trace
	refuses_to_start '"stray" is no option' stray --port sim
}

# The simulator writes its files as its port is closed, and a FIFO holds the daemon at each.
@test "a daemon that is stopping keeps its socket until it has let go of its ports" {
	mkfifo first second
	start_daemon stats=first stats=second
	kill "$DAEMON"
	cat first >/dev/null

	kill "$DAEMON"
	run -1 timeout 60 xplorerd --socket socket --port sim
	[[ $output == *"another daemon listens"* ]]

	cat second >/dev/null
	finish "$DAEMON"
	[[ $status == 0 && ! -e socket ]]
}

@test "the end of its terminal stops the daemon in good order" {
	start env --default-signal=HUP xplorerd --socket socket --port sim
	eventually daemon_listens
	kill -HUP "$PID"
	finish "$PID"
	[[ $status == 0 && ! -e socket ]]
}

@test "under nohup the daemon outlives its terminal" {
	start nohup xplorerd --socket socket --port sim
	eventually daemon_listens
	kill -HUP "$PID"
	xplorer info
	xplorer info
}
