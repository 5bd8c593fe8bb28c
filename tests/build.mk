# SPDX-License-Identifier: GPL-2.0-or-later
# Every tests/AREA/test-NAME.c is a cmocka program, and every tests/AREA/NAME.bats a bats file.
# The other C files of an area are linked into each of its programs.

TEST_PROGRAMS := $(patsubst %.c,$(B)/%,$(wildcard tests/*/test-*.c))
beside = $(call objects,$(filter-out tests/$(1)test-%,$(wildcard tests/$(1)*.c)))
SUPPORT := $(call objects,tests/support/*.c)

.SECONDEXPANSION:
$(TEST_PROGRAMS): $(B)/tests/%: $(B)/obj/tests/%.o $$(call beside,$$(dir $$*)) $$(ARCHIVES)
	$(call say,LD)
	$(Q)$(LINK) -o $@ $(filter %.o,$^) -Wl,--start-group $(ARCHIVES) -Wl,--end-group \
		$(ARCHIVE_LIBS) -lcmocka -lunicorn

# libFuzzer targets. They need a tree of their own, built with clang.
FUZZERS := $(patsubst %.c,$(B)/%,$(wildcard tests/fuzz/fuzz-*.c))

$(FUZZERS): $(B)/%: $(B)/obj/%.o $$(ARCHIVES)
	$(call say,LD)
	$(Q)$(LINK) -fsanitize=fuzzer -o $@ $< -Wl,--start-group $(ARCHIVES) -Wl,--end-group \
		$(ARCHIVE_LIBS) $(WRAPPED:%=-Wl,--wrap=%)

$(B)/tests/fuzz/fuzz-socket: private WRAPPED := clock_gettime getrandom

.PHONY: test-programs fuzzers
test-programs: all $(TEST_PROGRAMS) $$(BENCHMARKS) $$(CLI_TEST_HELPERS)
fuzzers: $(FUZZERS)

# Each tests/bench/bench-NAME.c prints figures. It asserts no target.
BENCHMARKS := $(patsubst %.c,$(B)/%,$(wildcard tests/bench/bench-*.c))

$(BENCHMARKS): $(B)/%: $(B)/obj/%.o $(SUPPORT) $$(ARCHIVES)
	$(call say,LD)
	$(Q)$(LINK) -o $@ $(filter %.o,$^) -Wl,--start-group $(ARCHIVES) -Wl,--end-group \
		$(ARCHIVE_LIBS) -lcmocka -lm

include tests/bridge/bridge.mk tests/real/real.mk tests/release/release.mk

# tests/support/ is for the areas that drive the daemon from inside.
$(filter-out $(B)/tests/cli/% $(B)/tests/formats/% $(B)/tests/sim/%,$(TEST_PROGRAMS)): $(SUPPORT)
