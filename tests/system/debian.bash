# SPDX-License-Identifier: GPL-2.0-or-later
# A Debian guest with systemd, udev and our packages. The cart is on port 0, and nothing on port 1:
# QEMU gives the second port, which is the cart's, the address 278h, and Linux finds it first.

# shellcheck source=tests/vm/guests.bash
source "$BATS_TEST_DIRNAME/../vm/guests.bash"

# boot_debian SERIES SPEC [FOLDER]: the folder's files are laid over the root.
boot_debian() {
	local series=$1 folder=$GUESTS/$1

	mkdir "$folder"
	cp "$BUILD/system/initrd" "$folder/"
	[[ ! ${3:-} ]] || (cd "$3" && find . -type f | cpio --quiet -o -H newc) >>"$folder/initrd"
	mkfifo "$folder/line.in"
	touch "$folder/line.out"
	{
		"$VM/run-qemu" "$folder" "$series" "$folder/initrd" "$2" slub_debug=- -m 1536 \
			-serial pipe:line -chardev null,id=printer \
			-device isa-parallel,chardev=printer,irq=5 "${QEMU_ARGUMENTS[@]}" || true
		touch "$folder/ended"
	} </dev/null &>"$folder/qemu.log" 3>&- &

	# A guest that does not come up fails each test, rather than keeping them from being counted.
	await_guest has_replies "$series" 1 || true
}
