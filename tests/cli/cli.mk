# SPDX-License-Identifier: GPL-2.0-or-later
# What the bats files need beside the product.

CLI_TEST_HELPERS := $(B)/tests/compare-screens

$(B)/tests/compare-screens: $(B)/obj/tests/cli/screens/compare-screens.o
	$(call say,LD)
	$(Q)$(LINK) -o $@ $^ -lpng
