# SPDX-License-Identifier: GPL-2.0-or-later
# The daemon, the library and their quick tests, built for a Raspberry Pi and run under qemu-user.

ARM_ARCHITECTURES ?= arm64 armhf
TRIPLET_arm64 := aarch64-linux-gnu
TRIPLET_armhf := arm-linux-gnueabihf

ARM_TESTS ?= $(basename $(wildcard $(addsuffix /test-*.c, \
	tests/daemon tests/formats tests/gpio tests/library tests/wire) \
	tests/release/test-*.c tests/helper/test-transfer.c tests/driver/test-memory.c))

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
