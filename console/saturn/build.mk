# SPDX-License-Identifier: GPL-2.0-or-later
# The programs for the Saturn. They are in assembly, since Debian 12 has no compiler for any SuperH on
# arm64. The binutils for an SH-4 under Linux give the same bytes.

SH_PREFIX ?= $(if $(shell command -v sh-elf-as),sh-elf-,sh4-linux-gnu-)
SH_CPP := $(MIPS_CC) -E -undef -x assembler-with-cpp -I.

SATURN_IMAGES := $(B)/console/saturn/helper.bin

$(B)/%.sh2.o: %.S $(wildcard console/saturn/*.* console/saturn/*/*)
	$(call say,SH2)
	$(Q)$(SH_CPP) -o $(@:.o=.s) $<
	$(Q)$(SH_PREFIX)as -big --isa=sh2 $(if $(WERROR),--fatal-warnings) -o $@ $(@:.o=.s)

$(B)/console/saturn/helper.ld: console/saturn/helper/image.ld.S console/saturn/helper/protocol.h
	$(call say,CPP)
	$(Q)$(SH_CPP) -P -o $@ $<

# Each linker names the big-endian format in its own way.
SH_LD = $(SH_PREFIX)ld -EB $(if $(findstring linux,$(SH_PREFIX)),--oformat elf32-shbig-linux)

$(B)/console/saturn/helper.elf: $(B)/console/saturn/helper.ld $(B)/console/saturn/helper/helper.sh2.o
	$(call say,SH2)
	$(Q)$(SH_LD) -o $@ -T $^

$(SATURN_IMAGES): %.bin: %.elf
	$(call say,COPY)
	$(Q)$(SH_PREFIX)objcopy -O binary $< $@
