# SPDX-License-Identifier: GPL-2.0-or-later
# Every tests/AREA/test-NAME.c is a cmocka program, and every tests/AREA/NAME.bats a bats file.
# The other C files of an area are linked into each of its programs.

TEST_PROGRAMS := $(patsubst %.c,$(B)/%,$(wildcard tests/*/test-*.c))
beside = $(call objects,$(filter-out tests/$(1)test-%,$(wildcard tests/$(1)*.c)))

.SECONDEXPANSION:
$(TEST_PROGRAMS): $(B)/tests/%: $(B)/obj/tests/%.o $$(call beside,$$(dir $$*)) $$(ARCHIVES)
	$(call say,LD)
	$(Q)$(LINK) -o $@ $(filter %.o,$^) -Wl,--start-group $(ARCHIVES) -Wl,--end-group \
		$(ARCHIVE_LIBS) -lcmocka -lunicorn
