#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Which kernel scripts/fetch-kernel takes, from a mirror of made-up packages.

bats_require_minimum_version 1.5.0

setup() {
	FETCH=$BATS_TEST_DIRNAME/../../scripts/fetch-kernel
	cd "$BATS_TEST_TMPDIR" || return
	mkdir mirror
	echo "deb [trusted=yes] copy:$PWD/mirror ./" >sources.list
	printf '%s\n' "Dir::Etc::SourceList \"$PWD/sources.list\";" 'Dir::Etc::SourceParts "-";' \
		'APT::Sandbox::User "root";' >apt.conf
	export APT_CONFIG=$PWD/apt.conf
}

# package NAME DEPENDS FILE...: each file holds the package's name.
package() {
	local file

	mkdir -p "$1/DEBIAN"
	printf '%s\n' "Package: $1" "Version: 1" "Architecture: all" "Depends: $2" \
		"Maintainer: none" "Description: none" >"$1/DEBIAN/control"
	for file in "${@:3}"; do
		install -D -m 644 /dev/stdin "$1/$file" <<<"$1"
	done
	dpkg-deb -Zgzip --build "$1" mirror >/dev/null
}

# image RELEASE [-unsigned]
image() {
	package "linux-image-$1${2:-}" kmod "boot/vmlinuz-$1" lib/{parport,parport_pc,ppdev,lp,configfs}.ko \
		lib/{usb-common,usbcore,udc-core,dummy_hcd,libcomposite,u_serial,usb_f_acm,cdc-acm}.ko
}

headers() {
	package "linux-kbuild-$1" libc6 "usr/lib/linux-kbuild-$1/tools"
	package "linux-headers-$1" "linux-kbuild-$1" "usr/src/linux-headers-$1/Makefile" \
		"usr/src/linux-headers-$1-common/arch/x86/Makefile"
}

fetch() {
	(cd mirror && dpkg-scanpackages . >Packages 2>/dev/null)
	"$FETCH" binary 6.12 kernel
}

@test "while the newest image is not signed yet and the last one's headers are gone, it takes the unsigned" {
	package linux-image-6.12-amd64 linux-image-6.12.9-amd64
	image 6.12.9-amd64
	image 6.12.10-amd64 -unsigned
	headers 6.12.10-amd64
	fetch
	[ "$(cat kernel/release)" = 6.12.10-amd64 ]
	[ "$(cat kernel/vmlinuz)" = linux-image-6.12.10-amd64-unsigned ]
}

@test "it takes the newest plain kernel that is whole, and of that the signed image" {
	for release in 6.12.9-amd64 6.12.10-amd64 6.12.12-cloud-amd64 6.12.12-rt-amd64 6.120.1-amd64; do
		image $release
		headers $release
	done
	image 6.12.10-amd64 -unsigned
	headers 6.12.11-amd64
	fetch
	[ "$(cat kernel/vmlinuz)" = linux-image-6.12.10-amd64 ]
}

@test "without a whole kernel it says so, and leaves no folder" {
	image 6.12.9-amd64
	headers 6.12.10-amd64
	run -1 fetch
	[[ $output == *"no Linux 6.12 for amd64, with image and headers"* && ! -e kernel ]]
}
