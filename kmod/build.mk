# SPDX-License-Identifier: GPL-2.0-or-later
# The module: for the running kernel, and, with every warning fatal, for Debian's two kernels.

KDIR ?= /lib/modules/$(shell uname -r)/build
KERNEL_SERIES := 6.1 6.12

MODULE_SOURCES := Kbuild $(wildcard kmod/*.[ch] kmod/uapi/*.h wire/*.[ch])
CHECKED_MODULES := $(KERNEL_SERIES:%=$(B)/kmod/%/xplorer.ko)

# $(call make_modules,HEADERS,FOLDER): kbuild must not inherit our command line, where CFLAGS or V
# mean something else.
make_modules = env -u MAKEFLAGS -u CFLAGS -u CPPFLAGS -u LDFLAGS -u V \
	make $(if $(V),V=1,-s) -C $(1) M=$(abspath $(2)) modules

# $(call kbuild,HEADERS,FOLDER): kbuild writes beside its sources, so it gets links to them.
kbuild = rm -rf $(2) && mkdir -p $(addprefix $(2)/,$(sort $(dir $(MODULE_SOURCES)))) && \
	for file in $(MODULE_SOURCES); do ln -sr $$file $(2)/$$file; done && \
	$(call make_modules,$(1),$(2))

.PHONY: module
module:
	@test -f $(KDIR)/Makefile || { \
		echo "No kernel headers in $(KDIR)."; \
		echo "  Install linux-headers-$$(uname -r), or name their folder with KDIR=."; \
		exit 1; } >&2
	$(Q)$(call kbuild,$(KDIR),$(B)/kmod/host)
	$(Q)cp $(B)/kmod/host/xplorer.ko $(B)/xplorer.ko
	@echo "Built $(B)/xplorer.ko"

# -Werror would not reach sparse, objtool or modpost, so the log is judged.
$(CHECKED_MODULES): $(B)/kmod/%/xplorer.ko: $(MODULE_SOURCES) build/kernels/%/release
	$(call say,KMOD)
	$(Q)$(call kbuild,build/kernels/$*/headers,$(@D)) W=1 C=1 >$(@D).log 2>&1 && \
		! grep -qiE '(warning|error):' $(@D).log || { cat $(@D).log >&2; exit 1; }

build/kernels/%/release:
	@printf '  %-5s %s\n' FETCH $(@D)
	$(Q)scripts/fetch-kernel binary $* $(@D)

build/kernel-source/checkpatch.pl:
	@printf '  %-5s %s\n' FETCH $(@D)
	$(Q)scripts/fetch-kernel source 6.1 $(@D)

include tests/vm/vm.mk
