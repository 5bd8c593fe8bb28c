# SPDX-License-Identifier: GPL-2.0-or-later
# How the choice of ports is written and read, in the installed root with a modprobe.d of its own.

# choice LINES: runs standard input with those lines as the configuration.
choice() {
	# shellcheck disable=SC2016 # The inner shell expands these.
	"$BATS_TEST_DIRNAME/in-root" "$BUILD/system/root" bash -exc '
		mount -t tmpfs -o mode=755 conf /etc/modprobe.d
		conf=/etc/modprobe.d/xplorer.conf
		[[ ! $0 ]] || echo -e "$0" >$conf
		chosen() {
			for n in 0 1 2 3 10; do
				! xplorerd --serves parport$n || printf "%s " $n
			done
		}
		status_of() {
			"$@" >&2 && echo 0 || echo $?
		}
		eval "$1"' "$1" "$(cat)"
}

# chooses LINES PORTS
chooses() {
	local ports
	ports=$(choice "$1" <<<chosen)
	[[ $ports == "$2" ]]
}

@test "without a line, no port is chosen" {
	chooses "" ""
	chooses "# options xplorer parport=0" ""
	chooses "options lp parport=0" ""
	chooses "options xplorer noparport=0" ""
}

@test "a line chooses its ports and no other" {
	chooses "options xplorer parport=1" "1 "
	chooses "options xplorer parport=10,2,2" "2 10 "
	chooses "options  xplorer dyndbg parport=0x3\tdyndbg" "3 "
}

@test "of several values the last counts, as in the kernel" {
	chooses "options xplorer parport=0 parport=1" "1 "
	chooses "options xplorer parport=0\noptions xplorer parport=2" "2 "
}

# shellcheck disable=SC2016 # The root's shell expands it.
@test "a flawed list chooses nothing, and the daemon says so" {
	local list

	for list in "" "0," 0,x 1x -1 0,4294967296 "$(seq -s , 0 16)"; do
		run choice "options xplorer parport=$list" <<<'[[ ! $(chosen) ]]'
		[[ $status == 0 && $output == *"parport=$list\" is no list"* ]]
	done
}

@test "xplorer-port replaces its own line, and keeps the others" {
	choice "# mine\noptions xplorer parport=0" <<-'EOF'
		xplorer-port 2 1
		[[ $(<$conf) == $'# mine\noptions xplorer parport=2,1' ]]
		xplorer-port none
		[[ $(<$conf) == "# mine" ]]
	EOF
}

@test "xplorer-port changes nothing for a bad number, or for a user who is not root" {
	choice "options xplorer parport=0" <<-'EOF'
		for bad in x 1,2 010 100 /dev/parport1 --all ""; do
			[[ $(status_of xplorer-port 1 "$bad") == 2 ]]
		done
		[[ $(status_of runuser -u member -- xplorer-port 1) == 1 ]]
		[[ $(chosen) == "0 " ]]
	EOF
}

@test "xplorer-port fails if another file overrides its line" {
	choice "" <<-'EOF'
		echo "options xplorer parport=3" >/etc/modprobe.d/zz.conf
		[[ $(status_of xplorer-port 1) == 1 ]]
		[[ $(status_of xplorer-port none) == 1 ]]
	EOF
}
