# SPDX-License-Identifier: GPL-2.0-or-later
# Each image is linked for its place in console/layout.h, and ends up inside the daemon.

MIPS_PREFIX ?= mipsel-linux-gnu-
MIPS_CC := $(MIPS_PREFIX)gcc
MIPS_CFLAGS := -march=r3000 -mabi=32 -mfp32 -msoft-float -mno-abicalls -fno-pic -Os \
	-ffreestanding -fno-stack-protector -fno-asynchronous-unwind-tables $(WARNINGS) \
	$(if $(WERROR),-Werror)
MIPS_LDFLAGS := -nostdlib -static -no-pie -Wl,--build-id=none

ROUTINES := $(basename $(notdir $(wildcard console/routine-*.c)))
CONSOLE_IMAGES := $(patsubst %,$(B)/console/%.bin,call loader cleanup helper flasher monitor park $(ROUTINES))

CONSOLE_IMAGES += $(patsubst %,$(B)/console/%.bin,mover porch porch-datel helper-datel flasher-datel)
FLASHER := $(addprefix console/,flasher-start.S flasher.c flasher-chips.c routine-flash.c)

$(B)/console/mover.elf: console/mover.S
$(B)/console/porch.elf: console/porch.S
$(B)/console/porch-datel.elf: console/porch-datel.S
$(B)/console/helper-datel.elf: console/helper-start.S console/helper-datel.c console/helper.c
$(B)/console/flasher-datel.elf: $(FLASHER) console/flasher-datel.c
$(B)/console/call.elf: console/call.S
$(B)/console/loader.elf: console/loader-start.S console/loader.c
$(B)/console/cleanup.elf: console/cleanup-start.S console/cleanup.c
$(B)/console/helper.elf: console/helper-start.S console/helper-xplorer.S console/helper.c
$(B)/console/flasher.elf: $(FLASHER) console/flasher-xplorer.c
$(B)/console/monitor.elf: $(wildcard console/monitor*.[cS])
$(B)/console/park.elf: console/park-start.S console/park.c console/monitor-link.c
$(ROUTINES:%=$(B)/console/%.elf): $(B)/console/%.elf: console/routine-start.S console/%.c

$(B)/console/%.ld: console/image.ld.S console/layout.h
	$(call say,CPP)
	$(Q)$(MIPS_CC) -E -P -undef -I. -DIMAGE=$$(echo $(firstword $(subst -, ,$*)) | tr a-z A-Z) -o $@ $<

$(B)/console/%.elf: $(B)/console/%.ld $(wildcard console/*.h console/*.inc)
	$(call say,MIPS)
	$(Q)$(MIPS_CC) -I. $(MIPS_CFLAGS) -G0 $(MIPS_LDFLAGS) -T $< -o $@ $(filter %.c %.S,$^)

$(B)/console/%.bin: $(B)/console/%.elf
	$(call say,COPY)
	$(Q)$(MIPS_PREFIX)objcopy -O binary $< $@
