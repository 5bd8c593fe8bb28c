# SPDX-License-Identifier: GPL-2.0-or-later
# make install from a clone of the last commit. The clone is deleted before the first test.

TOP=$BATS_TEST_DIRNAME/../..
PREFIX=$BATS_FILE_TMPDIR/prefix
STAGE="$BATS_FILE_TMPDIR/a stage"

make_in_clone() {
	env -u MAKEFLAGS -u MAKELEVEL -u B make -s -C "$BATS_FILE_TMPDIR/clone" CFLAGS=-O0 "$@"
}

staged_files() {
	(cd "$STAGE" && find . ! -type d | sort)
}

setup_file() {
	cd "$BATS_FILE_TMPDIR" || return
	git clone --quiet "file://$(realpath "$TOP")" clone
	make_in_clone -j "$(nproc)" install PREFIX="$PREFIX"

	make_in_clone install DESTDIR="$STAGE"
	staged_files >staged
	cp "$STAGE/usr/local/lib/systemd/system/xplorerd.service" .
	touch "$STAGE/usr/local/bin/other"
	make_in_clone uninstall DESTDIR="$STAGE"
	rm -rf clone
}

setup() {
	cd "$BATS_TEST_TMPDIR" || return
	export PATH=$PREFIX/bin:/usr/bin:/bin PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig
}

@test "the installed command runs a program on the simulator" {
	xplorer --sim=screen=seen.png run "$BUILD/demo.elf"
	"$BUILD/xplorer" --sim=screen=expected.png run "$BUILD/demo.elf"
	"$BUILD/tests/compare-screens" seen.png expected.png
}

@test "the first guide works with what is installed" {
	PSN00BSDK_LIBS='' "$TOP/tests/guides/follow" "$PREFIX/share/doc/xplorer/docs/guides/program.md" \
		"$PREFIX/share/xplorer"
}

@test "the installed xplorer-sim finds its preload library" {
	xplorer-sim "" -- cat /proc/self/maps | grep "$PREFIX/lib/xplorer/"
}

@test "the examples build with pkg-config alone, shared and static" {
	local example

	for example in "$PREFIX"/share/doc/xplorer/examples/*.c; do
		# shellcheck disable=SC2046 # These are several flags.
		cc "$example" $(pkg-config --cflags --libs xplorer) -o shared
		LD_LIBRARY_PATH=$PREFIX/lib ldd shared | grep "$PREFIX/lib/libxplorer.so"
		# shellcheck disable=SC2046
		cc -static "$example" $(pkg-config --static --cflags --libs xplorer) -o static
	done
}

@test "DESTDIR gets the same files under the default PREFIX, and is not written into them" {
	(cd "$PREFIX" && find . ! -type d | sort) | sed 's,^\.,./usr/local,' |
		diff - "$BATS_FILE_TMPDIR/staged"
	grep '^ExecStart=/usr/local/sbin/xplorerd ' "$BATS_FILE_TMPDIR/xplorerd.service"
}

@test "no installed file has a blank left to fill in" {
	run grep -rIE '@[A-Z_]+@' "$PREFIX"
	((status == 1))
}

@test "uninstall removes all that was installed, and nothing else" {
	[[ $(staged_files) == ./usr/local/bin/other ]]
	[[ ! $(find "$STAGE" -name '*xplorer*') ]]
}
