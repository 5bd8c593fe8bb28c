#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-or-later
# Real saves of the Saturn and the N64, against what save-file-converter extracts from them.

load common
load volumes

DATA=${XPLORER_REAL_SAVES:-}/frontend/tests/data/save-formats

need_data() {
	[ -n "${XPLORER_REAL_SAVES:-}" ] ||
		skip "third-party saves not read: set XPLORER_REAL_SAVES to a checkout of euan-forrester/save-file-converter"
}

# yields CARD FILE...: the card's saves, in order, are those files.
yields() {
	local block index=2
	for block in $(json '.saves[].first_block' memcard ls "$1"); do
		xplorer memcard get --format raw "$1" "@$block" - >"$BATS_TEST_TMPDIR/got" || return
		# The converter pads a cheat cart's copy of an EEPROM, of seven pages, to the chip's size.
		[[ $1 != *donkey-kong* ]] || truncate -s 2048 "$BATS_TEST_TMPDIR/got"
		cmp "$BATS_TEST_TMPDIR/got" "${!index}" || return
		index=$((index + 1))
		COUNT=$((COUNT + 1))
	done
	equal "$index" $(($# + 1))
}

@test "the Saturn's images yield the same saves, and are built again byte for byte" {
	need_data
	cd "$DATA/segasaturn"
	daytona="Daytona USA - Championship Circuit Edition (USA)"
	force="Shining Force III Scenario 3 (English v25.1)"
	for name in "Dezaemon 2 (Japan)" "Hyper Duel (Japan)" "$force"; do
		yields "$name.bkr" "$name-1.raw"
	done
	yields "Empty save.bkr"
	yields "$force.bcr" "$force-cart-1.raw"
	yields "$daytona.bcr" "$daytona"-[12].raw
	yields yabause/*.srm yabause/*.raw

	for image in "$daytona.bcr" "$force.bcr" "$force.bkr" "Hyper Duel (Japan).bkr"; do
		new=$BATS_TEST_TMPDIR/new.${image##*.}
		xplorer memcard cp "$image" "$new"
		zcat -f "$image" | cmp - "$new"
		rm "$new"
	done
	for name in DRACULAX SFORCE31; do
		yields "$name.BUP" "$name.raw"
		xplorer memcard convert --format bup "$name.BUP" - | cmp - "$name-recreated.BUP"
	done
	echo "# figure: $COUNT Saturn saves" >&3
}

@test "the MiSTer's files convert to the same images" {
	need_data
	cd "$DATA/mister/segasaturn"
	for file in *.bkr; do
		name=${file%.bkr}
		xplorer memcard convert --format bkr "${name%-internal}.sav" - | cmp - "$file"
	done
	xplorer memcard convert --format bcr "Rayman (USA) (R2).sav:cart" - | cmp - Rayman*-uncompressed.bcr
	xplorer memcard check Rayman*-cart.bcr
	xplorer memcard convert --format expanded Daytona*.bkr - | cmp - Daytona*-recreated.sav
	xplorer memcard convert --format mister Rayman*-cart.bcr - | cmp - Pretend*.sav
}

@test "the paks and DexDrive files yield the same notes" {
	need_data
	cd "$DATA/n64"
	for first in */*-1; do
		name=${first%-1}
		for pak in "$name".{n64,mpk}; do
			[ ! -e "$pak" ] || yields "$pak" "$name"-[1-9]
		done
	done
	yields dexdrive/perfect-dark.1043.n64 dexdrive/perfect-dark.1043.1116-1
	yields dexdrive/mario-kart-64.1102.n64 dexdrive/mario-kart-64.1102.eep
	yields dexdrive/Ready*.n64 dexdrive/Ready*-[12]
	for pak in dexdrive/ecw*header*; do
		yields "$pak" dexdrive/ecw*-1
	done
	echo "# figure: $COUNT notes" >&3
}

# go_through_n64 CART
go_through_n64() {
	need_data
	cd "$BATS_TEST_TMPDIR" || return
	while IFS='|' read -r slot chip emulator console; do
		: >chip
		start_daemon "cart=$1,save_chip=$chip,save=chip"
		xplorer memcard restore --force --yes "$slot" "$DATA/$emulator"
		cmp chip "$DATA/$console"
		xplorer memcard backup "$slot" "out.${emulator##*.}"
		cmp "out.${emulator##*.}" "$DATA/$emulator"
		equal "$(json .backup memcard restore --force --yes "$slot" "$DATA/$console")" null
		stop_daemon
	done <<-END
		sram|sram|flashcarts/n64/f-zero-x.15165.sra|flashcarts/n64/f-zero-x.15165-flashcart.sra
		flashram|MX29L1100|flashcarts/n64/Pokemon Snap.fla|flashcarts/n64/Pokemon Snap-flashcart.fla
		flashram|MX29L1101|nintendoswitchonline/n64/Majoras Mask N64.fla|nintendoswitchonline/n64/Majoras Mask N64.sram
		eeprom|eeprom4k|flashcarts/n64/Star Fox 64.eep|flashcarts/n64/Star Fox 64.eep
		eeprom|eeprom16k|mister/n64/Donkey Kong 64 (USA).eep|mister/n64/Donkey Kong 64 (USA).eep
	END

	: >pak
	start_daemon "cart=$1,pak=pak"
	xplorer memcard restore --yes 1 "$DATA"/mister/n64/*.cpk
	cmp pak "$DATA"/mister/n64/*.cpk
	xplorer memcard format --yes 1
	xplorer memcard put 1 "$DATA/n64/dexdrive/banjo-kazooie.1141.n64"
	yields 1 "$DATA"/n64/dexdrive/banjo-kazooie.1141-[1-4]
}

@test "real saves go into the simulated N64 by a CD64 and come out byte for byte" {
	go_through_n64 cd64
}

@test "real saves go into the simulated N64 by an Xplorer64 and come out byte for byte" {
	go_through_n64 xplorer64
}

@test "real saves go into the simulated Saturn and come out byte for byte" {
	need_data
	start_daemon cart=saturn
	for slot in internal cart; do
		xplorer memcard format --yes --force "$slot"
		xplorer memcard put "$slot" "$DATA"/segasaturn/{DRACULAX,SFORCE31}.BUP
		yields "$slot" "$DATA"/segasaturn/{DRACULAX,SFORCE31}.raw
	done
	xplorer memcard restore --yes 1 "$DATA/segasaturn/Hyper Duel (Japan).bkr"
	xplorer memcard backup 1 out.bkr
	cmp out.bkr "$DATA/segasaturn/Hyper Duel (Japan).bkr"
}
