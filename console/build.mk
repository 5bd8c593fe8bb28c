# SPDX-License-Identifier: GPL-2.0-or-later
# Each image is linked for its place in console/layout.h, and ends up inside the daemon.

MIPS_PREFIX ?= mipsel-linux-gnu-
MIPS_CC := $(MIPS_PREFIX)gcc
MIPS_CFLAGS := -march=r3000 -mabi=32 -mfp32 -msoft-float -mno-abicalls -fno-pic -Os \
	-ffreestanding -fno-stack-protector -fno-asynchronous-unwind-tables $(WARNINGS) \
	$(if $(WERROR),-Werror)
MIPS_LDFLAGS := -nostdlib -static -no-pie -Wl,--build-id=none

# image NAME,PLACE,SOURCES: PLACE_BASE and PLACE_ROOM are in layout.h.
define image_rule
CONSOLE_IMAGES += $(B)/console/$(1).bin
$(B)/console/$(1).ld: PLACE := $(2)
$(B)/console/$(1).elf: $(addprefix console/,$(3))
endef
image = $(eval $(call image_rule,$(1),$(2),$(3)))

XPLORER_HELPER := helper/start.S helper/port-xplorer.S helper/words.S helper/helper.c
DATEL_HELPER := helper/start.S helper/port-datel.c helper/words.S helper/helper.c
FLASHER := flasher/start.S flasher/flasher.c flasher/chips.c routine/flash.c

$(call image,call,CALL,loader/call.S)
$(call image,loader,LOADER,loader/start.S loader/stream.S loader/loader.c)
$(call image,kernel_reset,KERNEL_RESET,kernel-reset/start.S kernel-reset/reset.c)
$(call image,helper,HELPER,$(XPLORER_HELPER))
$(call image,run_helper,HELPER,$(XPLORER_HELPER))
$(call image,datel_helper,HELPER,$(DATEL_HELPER))
$(call image,datel_guest_helper,HELPER,$(DATEL_HELPER))
$(call image,datel_hook,DATEL_HOOK,resident/hook-datel-start.S resident/hook-datel.c resident/serve-datel.c)
$(call image,datel_loader,DATEL_LOADER,resident/loader-datel.S resident/serve-datel.c)
$(call image,datel_takeover,CALL,resident/takeover-datel.S)
$(call image,checker,CHECKER,checker/checker.S checker/sender.S)
$(call image,receiver,CHECKER,checker/checker.S checker/receiver.S)
$(call image,packer,PACKER,packer/packer.S)
$(call image,patcher,PATCHER,patcher/patcher.S)
$(call image,resident_stub,RESIDENT_STUB,resident/stub-xplorer.S)
$(call image,datel_resident_stub,RESIDENT_STUB,resident/stub-datel.S)
$(call image,interrupt_call,INTERRUPT_CALL,resident/interrupt-call.S)
$(call image,relocator,RELOCATOR,resident/relocator.S)
$(call image,park,PARK,park/start.S park/park.c monitor/link.c)
$(call image,flasher,FLASHER,$(FLASHER) flasher/report-xplorer.c)
$(call image,datel_flasher,FLASHER,$(FLASHER) flasher/report-datel.c)
$(call image,card,ROUTINE,routine/start.S routine/card.c)
$(call image,flash,ROUTINE,routine/start.S routine/flash.c)
$(call image,ports,ROUTINE,routine/start.S routine/ports.c)
$(call image,push,ROUTINE,push/push.S)
$(call image,vram,ROUTINE,routine/start.S routine/vram.c)

# The monitor is linked as one, and cut into four images. Its script picks objects by name.
MONITOR_OBJS := $(patsubst %,$(B)/%.o,$(wildcard console/monitor/*.c) \
	$(addprefix console/monitor/,start.S overlay.S extras.S setup-entry.S device.S))
# Its RAM is scarce. Scheduling fills the slots behind loads, which would hold nops.
MONITOR_CFLAGS := -G0 -fschedule-insns -Wa,--no-pad-sections
%/blocks.c.o %/exception.c.o %/stop.c.o: MONITOR_CFLAGS += -fno-move-loop-invariants
CONSOLE_HEADERS := $(wildcard console/*.h console/*/*.h console/*.inc)
MONITOR_IMAGES := $(patsubst %,$(B)/console/%.bin,monitor monitor_overlay monitor_extras \
	monitor_setup)
CONSOLE_IMAGES += $(MONITOR_IMAGES)

$(MONITOR_OBJS): $(B)/%.o: % $(CONSOLE_HEADERS)
	$(call say,MIPS)
	$(Q)$(MIPS_CC) -I. $(MIPS_CFLAGS) $(MONITOR_CFLAGS) -c -o $@ $<

$(B)/console/monitor.ld: console/monitor/monitor.ld.S console/layout.h
	$(call say,CPP)
	$(Q)$(MIPS_CC) -E -P -undef -I. -o $@ $<

$(B)/console/monitor.elf: $(B)/console/monitor.ld $(MONITOR_OBJS)
	$(call say,MIPS)
	$(Q)$(MIPS_CC) $(MIPS_CFLAGS) $(MIPS_LDFLAGS) -T $< -o $@ $(MONITOR_OBJS)

$(MONITOR_IMAGES): $(B)/console/%.bin: $(B)/console/monitor.elf
	$(call say,COPY)
	$(Q)$(MIPS_PREFIX)objcopy -O binary -j .$* $< $@

# The same for Datel's carts, with their link in place of monitor/link.c.
DATEL_MONITOR_OBJS := $(patsubst $(B)/%,$(B)/datel/%,$(filter-out %/link.c.o,$(MONITOR_OBJS))) \
	$(patsubst %,$(B)/datel/console/%.o,monitor/datel/link.c resident/serve-datel.c)
DATEL_MONITOR_IMAGES := $(subst /console/monitor,/console/datel_monitor,$(MONITOR_IMAGES))
CONSOLE_IMAGES += $(DATEL_MONITOR_IMAGES)

$(DATEL_MONITOR_OBJS): $(B)/datel/%.o: % $(CONSOLE_HEADERS)
	$(call say,MIPS)
	$(Q)$(MIPS_CC) -I. $(MIPS_CFLAGS) $(MONITOR_CFLAGS) -DPORT_EXCHANGES -c -o $@ $<

$(B)/console/datel_monitor.elf: $(B)/console/monitor.ld $(DATEL_MONITOR_OBJS)
	$(call say,MIPS)
	$(Q)$(MIPS_CC) $(MIPS_CFLAGS) $(MIPS_LDFLAGS) -T $< -o $@ $(DATEL_MONITOR_OBJS)

$(DATEL_MONITOR_IMAGES): $(B)/console/datel_%.bin: $(B)/console/datel_monitor.elf
	$(call say,COPY)
	$(Q)$(MIPS_PREFIX)objcopy -O binary -j .$* $< $@

$(B)/console/run_helper.elf: MIPS_CFLAGS += -DHELPER_FOR_RUNS
# The helper fills its place. Without these, GCC 14 makes it 36 bytes too long.
$(B)/console/helper.elf: MIPS_CFLAGS += -fno-jump-tables -Wa,-no-pad-sections
$(B)/console/datel_helper.elf: MIPS_CFLAGS += -DPORT_EXCHANGES
$(B)/console/datel_guest_helper.elf: MIPS_CFLAGS += -DPORT_EXCHANGES -DHELPER_IS_GUEST
# The assembler adds an empty .text, which would move and pad the image to a multiple of 16.
$(B)/console/checker.elf: MIPS_LDFLAGS += -Wl,--gc-sections,--undefined=sender
$(B)/console/receiver.elf: MIPS_LDFLAGS += -Wl,--gc-sections,--undefined=receiver

$(B)/console/%.ld: console/image.ld.S console/layout.h
	$(call say,CPP)
	$(Q)$(MIPS_CC) -E -P -undef -I. -DIMAGE=$(PLACE) -o $@ $<

$(B)/console/%.elf: $(B)/console/%.ld $(CONSOLE_HEADERS)
	$(call say,MIPS)
	$(Q)$(MIPS_CC) -I. $(MIPS_CFLAGS) -G0 $(MIPS_LDFLAGS) -T $< -o $@ $(filter %.c %.S,$^)

$(B)/console/%.bin: $(B)/console/%.elf
	$(call say,COPY)
	$(Q)$(MIPS_PREFIX)objcopy -O binary $< $@

include console/n64/build.mk
include console/saturn/build.mk
