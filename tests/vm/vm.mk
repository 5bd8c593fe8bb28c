# SPDX-License-Identifier: GPL-2.0-or-later
# The programs that run inside the guest, and all that the VM tests need built.

GUEST := $(B)/tests/vm/guest
GUEST_PROGRAMS := $(addprefix $(GUEST)/,bad-ioctls uapi offer-byte hold-port other-device when-data wipe-port)

VM_TEST_INPUTS := $(CHECKED_MODULES) $(KERNEL_SERIES:%=build/kernels/%/release) \
	$(GUEST_PROGRAMS) $(GUEST)/caller32 \
	$(addprefix $(B)/,xplorer xplorerd xplorer-sim demo.elf tests/compare-screens)

$(GUEST_PROGRAMS): $(GUEST)/%: $(call objects,tests/vm/guest/device.c) $(B)/obj/tests/vm/guest/%.o
	$(call say,LD)
	$(Q)$(LINK) -o $@ $^

# Without libc, so that no 32-bit one has to be installed.
$(GUEST)/caller32: tests/vm/guest/caller32.c kmod/uapi/xplorer.h
	$(call say,CC)
	$(Q)$(CC) $(LANGUAGE) $(WARNINGS) $(if $(WERROR),-Werror) -O1 -m32 -ffreestanding -nostdlib \
		-static -fno-pie -fno-stack-protector -Wl,--entry=start \
		-idirafter /usr/include/$$($(CC) -print-multiarch) -o $@ $<
