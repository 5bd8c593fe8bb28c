# SPDX-License-Identifier: GPL-2.0-or-later
# One busybox guest for each kernel, side by side, that run the scripts they are sent.
# guest/init is the other end of the serial line.

VM=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
GUESTS=${GUESTS:-$BATS_FILE_TMPDIR}
read -ra KERNELS <<<"${XPLORER_KERNELS:-6.1 6.12}"

# A race may need two CPUs, or a task that is preempted on the only one. Each kernel has one kind,
# unless GUEST_CPUS is set.
declare -gA CPUS_OF=(["6.1"]=${GUEST_CPUS:-1} ["6.12"]=${GUEST_CPUS:-2})

# A test may add to these, such as more serial ports.
QEMU_ARGUMENTS=()

# Only a hung guest meets this, however busy the host is.
TIMEOUT_S=${GUEST_TIMEOUT_S:-300}

# Runs COMMAND SERIES ARGUMENT... for all kernels at once, and fails if one does.
for_each_kernel() {
	local series pids=() pid status=0

	for series in "${KERNELS[@]}"; do
		"$1" "$series" "${@:2}" &
		pids+=($!)
	done
	for pid in "${pids[@]}"; do
		wait "$pid" || status=1
	done
	return $status
}

has_ended() {
	[[ -e $GUESTS/$1/ended ]]
}

has_replies() {
	local lines

	# A line that has no end yet is not whole.
	mapfile lines <"$GUESTS/$1/line.out"
	[[ ${lines[$2 - 1]:-} == *$'\n' ]]
}

# await_guest CONDITION SERIES ARGUMENT...: fails if the guest dies first, and ends one that hangs.
await_guest() {
	local series=$2 folder=$GUESTS/$2 deadline=$((SECONDS + TIMEOUT_S))

	until "$@"; do
		if ((SECONDS > deadline)); then
			echo "Linux $series hangs"
			kill -KILL "$(<"$folder/qemu.pid")"
		elif ! has_ended "$series" || "$@"; then
			sleep 0.2
			continue
		fi
		echo "Linux $series is dead. Its last words:"
		tail -n 60 "$folder"/{qemu,console}.log
		return 1
	done
}

boot_guest() {
	local series=$1 folder=$GUESTS/$1

	mkdir "$folder"
	"$VM/pack-guest" "$folder" "$series" "${@:3}" || return
	mkfifo "$folder/line.in"
	touch "$folder/line.out"
	{
		CPUS=${CPUS_OF[$series]:-1} "$VM/run-qemu" "$folder" "$series" "$folder/initrd" "$2" "" \
			-serial pipe:line "${QEMU_ARGUMENTS[@]}" || true
		touch "$folder/ended"
	} </dev/null &>"$folder/qemu.log" 3>&- &
	await_guest has_replies "$series" 1
}

# boot_guests SPEC [FILE...]: the simulator's spec, and what the guests find in /files.
# A guest that does not come up fails each test, rather than keeping them from being counted.
boot_guests() {
	for_each_kernel boot_guest "$@" || true
}

# Opening a FIFO both ways never blocks, even when QEMU is gone.
send_line() {
	echo "$2" 1<>"$GUESTS/$1/line.in"
}

in_guest() {
	local series=$1 replies=$GUESTS/$1/line.out count status output

	count=$(wc -l <"$replies") || return
	send_line "$series" "$(base64 -w 0 <<<"$2")"
	await_guest has_replies "$series" $((count + 1)) || return

	read -r status output < <(tail -n 1 "$replies")
	base64 -d <<<"$output" | sed "s/^/$series: /"
	[[ $status == 0 ]]
}

# Runs standard input in every guest under `sh -e`, with guest/helpers.sh and no module loaded.
# It fails if the script does, or if the kernel complains.
in_guests() {
	for_each_kernel in_guest "$(cat)"
}

stop_guest() {
	[[ -p $GUESTS/$1/line.in ]] || return 0
	send_line "$1" off
	await_guest has_ended "$1"
}

# When this returns, the simulators have written their files.
stop_guests() {
	for_each_kernel stop_guest
}
