# SPDX-License-Identifier: GPL-2.0-or-later
# The daemon dies, or the port goes away, and the cart works again afterwards.

load guests

setup_file() {
	boot_guests state=menu
}

teardown_file() {
	stop_guests
}

@test "a new daemon takes over from one that was killed in a write" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		cut_write "kill -KILL $daemon"
		wait $daemon || true
		start_daemon
		round_trip 4096
	EOF
}

@test "a new daemon takes over from one that was killed in a read" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		cut_read "kill -KILL $daemon"
		wait $daemon || true
		start_daemon
		round_trip 4096
	EOF
}

@test "the daemon outlives the removal of its open port, and works when it is back" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		round_trip 4096
		unbind_port
		if xplorer info; then fail "an answer without a port"; fi
		rebind_port
		round_trip 4096
	EOF
}

@test "the daemon outlives the port's removal in a read, and works when it is back" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		cut_read "echo $(port_id) >$PNP/unbind"
		rebind_port
		round_trip 4096
	EOF
}

@test "the daemon outlives the port's removal in a write, and works when it is back" {
	in_guests <<-'EOF'
		load_all
		start_daemon
		cut_write "echo $(port_id) >$PNP/unbind"
		rebind_port
		round_trip 4096
	EOF
}
