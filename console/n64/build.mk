# SPDX-License-Identifier: GPL-2.0-or-later
# The programs for the N64. The PlayStation's compiler builds them big-endian. Its libgcc is
# little-endian only, so they must need nothing of it: no 64-bit division, no floating point.

N64_CFLAGS := $(filter-out -march=%,$(MIPS_CFLAGS)) -EB -march=vr4300 -G0 -mno-check-zero-division

# n64_image NAME,PLACE,SOURCES: PLACE_BASE and PLACE_ROOM are in layout.h. The daemon has the result
# as n64_NAME_image and n64_NAME_size.
define n64_image_rule
N64_IMAGES += $(B)/console/n64/$(1).bin
$(B)/console/n64/$(1).ld: PLACE := $(2)
$(B)/console/n64/$(1).elf: $(addprefix console/n64/,$(3))
endef
n64_image = $(eval $(call n64_image_rule,$(1),$(2),$(3)))

N64_SAVES := start.S crc.c saves/main.c saves/joybus.c saves/cartridge.c

$(call n64_image,xplorer64_boot,X64_BOOT,xplorer64/boot.S)
$(call n64_image,xplorer64_helper,X64_HELPER,start.S crc.c xplorer64/helper.c xplorer64/link.c)
$(call n64_image,xplorer64_saves,X64_SAVES,$(N64_SAVES) saves/xplorer64.c)
$(call n64_image,cd64_jump,CD64_JUMP,saves/jump.S)
$(call n64_image,cd64_saves,CD64_SAVES,$(N64_SAVES) saves/cd64.c)

$(B)/console/n64/%.ld: console/n64/image.ld.S console/n64/layout.h console/n64/hardware.h
	$(call say,CPP)
	$(Q)$(MIPS_CC) -E -P -undef -D__ASSEMBLER__ -I. -DBASE=$(PLACE)_BASE -DROOM=$(PLACE)_ROOM -o $@ $<

$(B)/console/n64/%.elf: $(B)/console/n64/%.ld $(wildcard console/n64/*.h console/n64/*/*.h)
	$(call say,MIPS)
	$(Q)$(MIPS_CC) -I. $(N64_CFLAGS) $(MIPS_LDFLAGS) -Wl,--no-warn-rwx-segments -T $< -o $@ \
		$(filter %.c %.S,$^)
