# SPDX-License-Identifier: GPL-2.0-or-later
# The packages, and the root that they are installed in. That root has no checkout.

ROOT=$BUILD/system/root
TOP=$BATS_TEST_DIRNAME/../..

in_root() {
	"$BATS_TEST_DIRNAME/in-root" "$ROOT" "$@"
}

dkms_has_built_for() {
	local release

	release=$(<"$TOP/build/kernels/$1/release")
	in_root dkms status -m xplorer -k "$release" | grep ": installed"
	[[ $(in_root modinfo -k "$release" -F vermagic xplorer) == "$release "* ]]
	[[ $(in_root modinfo -k "$release" -F signer xplorer) == "DKMS module signing key" ]]
	[[ -s $ROOT/var/lib/dkms/mok.pub ]]
}

@test "DKMS has built and signed the packaged source for Linux 6.1" {
	dkms_has_built_for 6.1
}

@test "DKMS has built and signed the packaged source for Linux 6.12" {
	dkms_has_built_for 6.12
}

@test "lintian reports no error and no warning" {
	lintian --allow-root --fail-on error,warning "$BUILD"/deb/*.changes
}

@test "the packages' build dependencies hold all that the build needs" {
	local name names

	names=$(sed -n 's/^build //p' "$TOP/scripts/packages.txt")
	[[ $names ]]
	for name in $names; do
		[[ $name == build-essential ]] || grep -x " $name," "$TOP/debian/control" ||
			{ echo "debian/control lacks $name" && false; }
	done
}

@test "systemd-analyze security gives the service 1.5 or less" {
	run in_root systemd-analyze security --offline=true --threshold=15 xplorerd.service
	echo "$output"
	((status == 0))
	echo "# figure: ${lines[-1]#* }" >&3
}

@test "systemd-analyze verify is silent" {
	run in_root systemd-analyze verify --man=no xplorerd.service xplorerd.socket
	echo "$output"
	[[ $status == 0 && ! $output ]]
}

@test "the installed command runs a program on the simulator" {
	in_root runuser -u stranger -- xplorer --sim run /files/demo.elf
}

# The root has no compiler for the console, so the packages' programs run outside it.
@test "the first guide works with the packages' command, daemon and template" {
	cd "$BATS_TEST_TMPDIR"
	mkdir bin
	ln -s "$ROOT/usr/bin/xplorer" bin/
	PATH=$PWD/bin:/usr/bin PSN00BSDK_LIBS='' "$TOP/tests/guides/follow" \
		"$ROOT/usr/share/doc/xplorer/docs/guides/program.md" "$ROOT/usr/share/xplorer"
}

@test "an example builds with pkg-config alone, and works through the installed xplorer-sim" {
	in_root sh -ex <<-'EOF'
		cd /tmp
		cc /usr/share/doc/xplorer/examples/counter.c -o counter $(pkg-config --cflags --libs xplorer)
		export XPLORER_SOCKET=/tmp/socket
		xplorer-sim "" -- xplorerd --port parport0 &
		timeout 200 sh -c 'until xplorer poke 80100000 29; do sleep 0.1; done'
		test "$(./counter 80100000)" = 42
	EOF
}

@test "the module's installed header compiles by itself" {
	in_root cc -fsyntax-only -Wall -Werror -x c - <<<'#include <linux/xplorer.h>'
}

@test "the command, the daemon, xplorer-port and pkg-config tell the packages' version" {
	local version program

	version=$(dpkg-deb --field "$BUILD"/deb/xplorer_*.deb Version)
	for program in xplorer xplorerd xplorer-port; do
		[[ $(in_root "$program" --version) == "$program $version" ]]
	done
	[[ $(in_root pkg-config --modversion xplorer) == "$version" ]]
}
