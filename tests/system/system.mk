# SPDX-License-Identifier: GPL-2.0-or-later
# The packages, installed in a throw-away Debian root. That root is kept until make-base changes.

SYSTEM := $(B)/system

# They take longest, so they start first.
BOOTING_TESTS := tests/system/service.bats tests/system/lifetime.bats

.PHONY: check-debian-13 check-system shared-test-inputs system-test-inputs

check-system:
	@[ "$$(id -u)" = 0 ] || { echo "make check-system needs root, for its chroot." >&2; exit 1; }
	@scripts/need-packages build deb vm system
	+@$(AGAIN) system-test-inputs
	@$(RUN_TESTS) $(BOOTING_TESTS) $(filter-out $(BOOTING_TESTS),$(wildcard tests/system/*.bats))

DEB_ARCHITECTURES ?= amd64 arm64 armhf

check-debian-13:
	@[ "$$(id -u)" = 0 ] || { echo "make check-debian-13 needs root, for its chroot." >&2; exit 1; }
	@scripts/need-packages system
	@tests/system/debian-13 $(B) $(DEB_ARCHITECTURES)

$(SYSTEM)/base: tests/system/make-base
	$(call say,ROOT)
	$(Q)$< $@ && touch $@

# Once these are made, make check can run at the same time.
shared-test-inputs: all $(KERNEL_SERIES:%=build/kernels/%/release) $(B)/tests/compare-screens \
	$$(GPIO_SIM)
	+@$(AGAIN) bridge-test-inputs

system-test-inputs: $(SYSTEM)/base packages shared-test-inputs
	@printf '  %-5s %s\n' ROOT $(SYSTEM)/root
	$(Q)tests/system/make-root $(B) $(KERNEL_SERIES)
