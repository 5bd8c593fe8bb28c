# SPDX-License-Identifier: GPL-2.0-or-later
# The commands that people type. Those that install packages start make anew, once they are there.

JOBS ?= $(shell nproc)
AGAIN = $(MAKE) $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))
RUN_TESTS = BUILD=$(B) JOBS=$(JOBS) tests/run

VM_TESTS := $(wildcard tests/vm/*.bats)
HOST_TESTS = $(TEST_PROGRAMS) $(filter-out tests/bridge/% tests/real/% tests/system/% tests/vm/%,$(wildcard tests/*/*.bats))

# The daemon's tests run again under the sanitizers.
ASAN_TESTS = $(patsubst $(B)/%,$(B)/asan/%,$(filter $(B)/tests/daemon/% $(B)/tests/formats/%,$(TEST_PROGRAMS)))
TSAN_TESTS = $(B)/tsan/tests/daemon/test-crowd

# Enough for a sanitizer's report, and quick to build.
SECOND_TREE = FIRST=$(B) CFLAGS='-O1 -g1'

FUZZ_SECONDS ?= 300

.PHONY: help demo check check-host check-vm host-test-inputs fuzz-tree fuzz bench lint coverage pin

help:
	@echo 'make               the programs and the library, in $(B)/'
	@echo 'make demo          run a program on the simulated console, and picture its screen'
	@echo 'make bridge        the firmware of the USB bridge, as $(B)/xplorer-bridge.uf2'
	@echo 'make check         every test; check-host and check-vm are its halves'
	@echo 'make check-system  the packages and the service, in a Debian VM; needs root'
	@echo 'make check-debian-13  the packages on Debian 13, also for ARM; needs root'
	@echo 'make check-bridge  that firmware in an emulated Pico, with the simulator on its pins'
	@echo 'make check-arm     the quick tests, built for arm64 and armhf, under qemu-user'
	@echo 'make check-real    against real firmware and programs, from the folder XPLORER_REAL'
	@echo 'make lint          the linters'
	@echo 'make coverage      the share of lines that the tests run'
	@echo 'make pin           record what is new in the public interfaces, for tests/release/'
	@echo 'make bench         the benchmark'
	@echo 'make fuzz          fuzz each parser for FUZZ_SECONDS ($(FUZZ_SECONDS))'
	@echo 'make module        the module for the running kernel'
	@echo 'make deb           the Debian packages, in $(B)/deb/'
	@echo 'make install       install under PREFIX ($(PREFIX)) and DESTDIR; uninstall undoes it'

demo:
	@scripts/need-packages build
	+@$(AGAIN) all
	$(B)/xplorer --sim=screen=$(B)/demo.png run $(B)/demo.elf
	@echo "The simulated console's screen is in $(B)/demo.png"

fuzz-tree:
	+@$(AGAIN) all
	+@$(AGAIN) B=$(B)/fuzz $(SECOND_TREE) BORROW=sim CC=clang \
		SANITIZE=fuzzer-no-link,address,undefined fuzzers

host-test-inputs:
	+@$(AGAIN) test-programs
	+@$(AGAIN) B=$(B)/asan $(SECOND_TREE) BORROW=tools SANITIZE=address,undefined \
		$(B)/asan/xplorerd $(ASAN_TESTS)
	+@$(AGAIN) B=$(B)/tsan $(SECOND_TREE) BORROW='formats sim tools wire' SANITIZE=thread \
		$(B)/tsan/xplorerd $(TSAN_TESTS)
	+@$(AGAIN) fuzz-tree

check:
	@scripts/need-packages build test vm
	@$(MAKE) host-test-inputs
	+@$(AGAIN) $(VM_TEST_INPUTS)
	@$(RUN_TESTS) $(VM_TESTS) $(TSAN_TESTS) $(ASAN_TESTS) $(HOST_TESTS)

check-host:
	@scripts/need-packages build test
	@$(MAKE) host-test-inputs
	@$(RUN_TESTS) $(TSAN_TESTS) $(ASAN_TESTS) $(HOST_TESTS)

check-vm:
	@scripts/need-packages build test vm
	+@$(AGAIN) $(VM_TEST_INPUTS)
	@$(RUN_TESTS) $(VM_TESTS)

fuzz:
	@scripts/need-packages build test
	+@$(AGAIN) fuzz-tree
	@tests/fuzz/run $(B) -max_total_time=$(FUZZ_SECONDS)

bench:
	@scripts/need-packages build test vm
	+@$(AGAIN) all $(BENCHMARKS) $(VM_TEST_INPUTS) >/dev/null
	@$(MAKE) bridge-test-inputs >/dev/null
	@for bench in $(BENCHMARKS) tests/bench/bridge tests/vm/bench; do \
		BUILD=$(abspath $(B)) $$bench || exit; echo; \
	done

coverage:
	@scripts/need-packages build test coverage
	@scripts/coverage

pin:
	@scripts/need-packages build test
	+@$(AGAIN) all $(B)/tests/release/record
	@BUILD=$(abspath $(B)) tests/release/pin

lint:
	@scripts/need-packages build test lint bridge
	@$(MAKE) build/kernel-source/checkpatch.pl $(B)/bridge/xplorer-bridge.elf
	@scripts/lint build/kernel-source/checkpatch.pl $(B)/bridge -std=gnu11 -I. -D_GNU_SOURCE \
		-DXPLORER_VERSION='"$(VERSION)"'

include scripts/install.mk tests/arm/arm.mk tests/system/system.mk
