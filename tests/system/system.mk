# SPDX-License-Identifier: GPL-2.0-or-later
# The packages, installed in a throw-away Debian root. That root is kept until make-base changes.

SYSTEM := $(B)/system

# They take longest, so they start first.
BOOTING_TESTS := tests/system/service.bats tests/system/lifetime.bats

.PHONY: check-system system-test-inputs

check-system:
	@[ "$$(id -u)" = 0 ] || { echo "make check-system needs root, for its chroot." >&2; exit 1; }
	@scripts/need-packages build deb vm system
	+@$(AGAIN) system-test-inputs
	@$(RUN_TESTS) $(BOOTING_TESTS) $(filter-out $(BOOTING_TESTS),$(wildcard tests/system/*.bats))

$(SYSTEM)/base: tests/system/make-base
	$(call say,ROOT)
	$(Q)$< $@ && touch $@

system-test-inputs: $(SYSTEM)/base packages $(KERNEL_SERIES:%=build/kernels/%/release) \
		$(addprefix $(B)/,xplorer xplorerd xplorer-sim demo.elf tests/compare-screens)
	@printf '  %-5s %s\n' ROOT $(SYSTEM)/root
	$(Q)tests/system/make-root $(B) $(KERNEL_SERIES)
