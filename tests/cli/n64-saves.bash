# SPDX-License-Identifier: GPL-2.0-or-later
# A simulated N64's save memories, behind the cart that CART names.
# shellcheck disable=SC2034 # the tests read these variables

load ../cli/volumes

CHIPS=(sram:sram:32768 eeprom:eeprom4k:512 eeprom:eeprom16k:2048 flashram:MX29L1100:131072
	flashram:MX29L1101:131072)

# use_chip SLOT:CHIP:SIZE: sets SLOT and SPEC, and makes the files old, new.* and chip.
use_chip() {
	local chip size
	local -A suffixes=([sram]=ram [eeprom]=eep [flashram]=flash)

	IFS=: read -r SLOT chip size <<<"$1"
	SPEC=cart=$CART,idle=off,save_chip=$chip,save=chip
	NEW=new.${suffixes[$SLOT]}
	noise "$size" 1 >old
	noise "$size" 2 >"$NEW"
	cp old chip
}

# The pak has NOLD and NTWO, and NTWO.note is another save of that name.
use_pak() {
	make_note NOLD 3
	make_note NTWO 4
	xplorer memcard put old NOLD.note NTWO.note
	mv NTWO-AB.1.raw first.raw
	make_note NTWO 5
	cp old pak
	SPEC=cart=$CART,idle=off,pak=pak
}

# accesses ARGUMENT...: how many the command takes.
accesses() {
	xplorer "--sim=$SPEC,stats=stats" "$@" >/dev/null && jq .accesses stats
}

# The save that stays is whole, and of the one that is replaced the old or the new is.
pak_lost_nothing() {
	xplorer memcard check pak
	rm -rf out
	xplorer memcard get --format raw pak --all out
	cmp out/NOLD*.raw NOLD-AB.1.raw
	for file in out/NTWO*; do
		cmp -s "$file" first.raw || cmp "$file" NTWO-AB.1.raw
	done
}
