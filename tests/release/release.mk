# SPDX-License-Identifier: GPL-2.0-or-later
# What records the promises that the tests of this folder hold a later release to.

RECORDER := $(B)/tests/release/record

$(RECORDER): $(call objects,tests/release/record/*.c tests/release/line.c tests/support/daemon.c) \
		$(B)/libxplorer.a
	$(call say,LD)
	$(Q)$(LINK) -o $@ $^ $(FORMATS_LIBS) -lcmocka

test-programs: $(RECORDER)
