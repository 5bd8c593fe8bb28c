# SPDX-License-Identifier: GPL-2.0-or-later
# Host files.
# shellcheck disable=SC2154 # bats sets status, output, stderr and stderr_lines

load common

# copies OPTIONS FROM TO...: runs the program that copies each pair.
copies() {
	# shellcheck disable=SC2086
	run -0 --separate-stderr xplorer run --tty $1 files.elf < <(printf '%s\n' "${@:2}" '')
	echo "$stderr"
}

copy_a_megabyte() {
	rm -f folder/copy
	copies '--files folder --writable' big copy ../secret stolen outside stolen
	equal "$output" $'copied\ncannot open\ncannot open'
	cmp folder/big folder/copy
}

@test "a program reads 1 MB and writes it back equal, but nothing outside, on each firmware" {
	compile files
	mkdir folder
	pattern 1048576 >folder/big
	echo secret >secret
	ln -s ../secret folder/outside
	on_each_firmware copy_a_megabyte
}

@test "no name and no link leads out of the folder" {
	local name
	compile files
	mkdir -p folder/sub
	echo inside >folder/sub/file
	echo secret >secret
	ln -s "$PWD/secret" folder/absolute
	ln -s .. folder/up
	ln -s ../new folder/dangling
	mkfifo folder/fifo
	start_daemon ''

	copies '--files folder --writable' 'sub/../../secret' x '..\secret' x absolute x up/secret x \
		"$PWD/secret" x fifo x sub x "$(printf %0300d 0)" x \
		sub/file ../new sub/file dangling sub/file absolute sub/file up/new '\sub\file' copy
	equal "$(uniq -c <<<"$output" | xargs)" '8 cannot open 4 cannot create 1 copied'
	for name in '..\\secret: it leads out' 'fifo: not a regular' 'limit of 255'; do
		grep -q "$name" <<<"$stderr"
	done
	equal "$(cat secret folder/copy | xargs)" 'secret inside'
	[[ ! -e new && ! -e folder/x ]]
}

@test "the folder is read-only unless asked, and without one a call fails at once" {
	compile files
	mkdir folder
	echo one >folder/one
	echo two >folder/two
	start_daemon ''
	copies '--files folder' one two one three
	equal "$output" $'cannot create\ncannot create'
	[[ $stderr == *"two: the folder is read-only"* ]]
	equal "$(cat folder/*)" $'one\ntwo'
	run -9 xplorer run --tty files.elf </dev/null
}

@test "a program gets the arguments behind --, and PCinit closes its files" {
	compile echo
	run -4 --separate-stderr xplorer --sim run --tty --files . echo.elf -- one '' --two=2 </dev/null
	equal "$output" $'<echo.elf>\n<one>\n<>\n<--two=2>'
	refuses 2 'one argument too many' xplorer --sim run echo.elf one
	refuses 1 'more than 4096 bytes' xplorer --sim run echo.elf -- "$(printf %05000d 1)"
}
