# SPDX-License-Identifier: GPL-2.0-or-later
# The tests against other people's code, which lies in the folder that XPLORER_REAL names.

REAL_TESTS ?= $(wildcard tests/real/*.bats)

# The daemon, with the rigs as more kinds of port: their kinds.c takes the place of the daemon's.
$(B)/tests/real/xplorerd: $(B)/obj/daemon/main.o $(call objects,tests/real/rig/*.c) $$(ARCHIVES)
	$(call say,LD)
	$(Q)$(LINK) -o $@ $(filter %.o,$^) -Wl,--start-group $(ARCHIVES) -Wl,--end-group \
		$(ARCHIVE_LIBS) -lunicorn

$(B)/tests/real/sh2-cases: $(B)/obj/tests/real/saturn/sh2-cases.o $(B)/libsim.a
	$(call say,LD)
	$(Q)$(LINK) -o $@ $^

# It enters a program that we did not build, and so has no sanitizer.
$(B)/tests/real/yabause.so: SANITIZER :=
$(B)/tests/real/yabause.so: tests/real/saturn/yabause.c tests/real/saturn/yabause.h
	$(call say,CCLD)
	$(Q)$(COMPILE) -shared -o $@ $<

$(B)/tests/real/xplorerd: | $(B)/tests/real/sh2-cases $(B)/tests/real/yabause.so

test-programs: $(B)/tests/real/xplorerd

.PHONY: check-real
check-real:
	@scripts/need-packages build test real
	@tests/real/gather "$(XPLORER_REAL)" $(B)/real
	+@$(AGAIN) all $(B)/tests/real/xplorerd
	@$(RUN_TESTS) $(REAL_TESTS)
