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

@test "the device pcdrv: copies, appends, seeks, renames, erases and lists" {
	compile device
	start_daemon ''
	check_device
	equal "$(device_answers '--files folder' d pcdrv:sub l 'pcdrv:k*' l 'pcdrv:\d*' d pcdrv:none \
		d pcdrv:kept d pcdrv:.. l 'pcdrv:d*' d pcdrv:..)" \
		'chdir 1|found kept,0,20|found digits,0,10|chdir 0|chdir 0|chdir 1|found digits,0,10|chdir 0'
}

@test "pcdrv: changes no read-only folder, reaches nothing outside, and fails without a folder" {
	compile device
	mkdir folder outside
	echo one >folder/one
	echo secret >outside/secret
	ln -s ../outside folder/link
	start_daemon ''
	equal "$(device_answers '--files folder' c pcdrv:one pcdrv:two a pcdrv:one pcdrv:one \
		e pcdrv:one r pcdrv:one pcdrv:two)" 'copy -2|append -2|erase 0|rename 0'
	equal "$(grep -c 'the folder is read-only' refusals)" 4

	equal "$(device_answers '--files folder --writable' c pcdrv:link/secret pcdrv:x \
		c pcdrv:one 'pcdrv:..\x' e pcdrv:../outside/secret e pcdrv:link/secret \
		r pcdrv:one pcdrv:link/x r pcdrv:link/secret pcdrv:x d pcdrv:link l 'pcdrv:link/*' \
		l 'pcdrv:*.*')" \
		'copy -1|copy -2|erase 0|erase 0|rename 0|rename 0|chdir 0|found|found .,10,0 one,0,4'
	equal "$(grep -c 'it leads out of the folder' refusals)" 8
	equal "$(echo folder/* outside/*)" 'folder/link folder/one outside/secret'

	equal "$(device_answers '' c pcdrv:one pcdrv:two l 'pcdrv:*' e pcdrv:one)" 'copy -1|found|erase 0'
}

@test "a program opens files and polls for input as under n00bROM" {
	compile device
	start_daemon fw=n00brom
	check_device_modes
	check_input_poll
}
