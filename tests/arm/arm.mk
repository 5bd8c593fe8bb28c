# SPDX-License-Identifier: GPL-2.0-or-later
# The daemon, the library and their quick tests, built for a Raspberry Pi and run under qemu-user.

ARM_ARCHITECTURES ?= arm64 armhf
TRIPLET_arm64 := aarch64-linux-gnu
TRIPLET_armhf := arm-linux-gnueabihf

# Under an emulator the crowd of 64 clients is not quick.
ARM_TESTS ?= $(filter-out %/test-crowd,$(basename $(wildcard \
	$(foreach area,daemon formats gpio library release wire,tests/$(area)/test-*.c) \
	tests/helper/test-transfer.c tests/driver/test-memory.c)))

.PHONY: check-arm

check-arm:
	@scripts/need-packages build test arm
	@for architecture in $(ARM_ARCHITECTURES); do $(MAKE) check-arm-$$architecture || exit; done

build/sysroots/%:
	@printf '  %-5s %s\n' FETCH $@
	$(Q)scripts/fetch-sysroot $* $@

check-arm-%: build/sysroots/%
	+@$(AGAIN) B=$(B)/$* CC='$(TRIPLET_$*)-gcc --sysroot=$(abspath $<)' AR=$(TRIPLET_$*)-ar \
		LD=$(TRIPLET_$*)-ld OBJCOPY=$(TRIPLET_$*)-objcopy \
		$(addprefix $(B)/$*/,xplorer xplorerd libxplorer.so demo.elf $(ARM_TESTS))
	@tests/arm/wrap $(B)/$* $< qemu-$(firstword $(subst -, ,$(TRIPLET_$*))) \
		xplorer xplorerd $(ARM_TESTS)
	@BUILD=$(B)/$*/wrapped JOBS=$(JOBS) tests/run $(addprefix $(B)/$*/wrapped/,$(ARM_TESTS))
