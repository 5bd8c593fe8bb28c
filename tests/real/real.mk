# SPDX-License-Identifier: GPL-2.0-or-later
# The tests against other people's code, which lies in the folder that XPLORER_REAL names.

REAL_TESTS ?= $(wildcard tests/real/*.bats)

# The daemon, with the rigs as more kinds of port: their kinds.c takes the place of the daemon's.
$(B)/tests/real/xplorerd: $(B)/obj/daemon/main.o $(call objects,tests/real/rig/*.c) $$(ARCHIVES)
	$(call say,LD)
	$(Q)$(LINK) -o $@ $(filter %.o,$^) -Wl,--start-group $(ARCHIVES) -Wl,--end-group \
		$(ARCHIVE_LIBS) -lunicorn

test-programs: $(B)/tests/real/xplorerd

.PHONY: check-real
check-real:
	@scripts/need-packages build test real
	@tests/real/gather "$(XPLORER_REAL)" $(B)/real
	+@$(AGAIN) all $(B)/tests/real/xplorerd
	@$(RUN_TESTS) $(REAL_TESTS)
