# SPDX-License-Identifier: GPL-2.0-or-later
# The programs that run inside the guest, and all that the VM tests need built.

GUEST := $(B)/tests/vm/guest
GUEST_PROGRAMS := $(addprefix $(GUEST)/,bad-ioctls uapi offer-byte hold-port other-device when-data wipe-port)
GPIO_SIM := $(B)/tests/vm/gpio-sim/gpio-sim.ko

VM_TEST_INPUTS := $(CHECKED_MODULES) $(KERNEL_SERIES:%=build/kernels/%/release) \
	$(GUEST_PROGRAMS) $(GUEST)/caller32 $(GPIO_SIM) $(B)/tests/vm/gpio-cable.so \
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

$(B)/tests/vm/gpio-cable.so: $(call objects,tests/vm/guest/gpio-cable.c tests/vm/guest/device.c)
	$(call say,LD)
	$(Q)$(LINK) -shared -o $@ $^

# Debian's kernels leave out gpio-sim and the irq_sim that it needs, so one module gets both.
# irq_sim is meant to be built in, and makes one call that no module may.
$(GPIO_SIM): build/kernel-source/checkpatch.pl build/kernels/6.1/release
	$(call say,KMOD)
	$(Q)cp $(<D)/gpiolib.h $(@D) && cp $(<D)/gpio-sim.c $(@D)/chip.c
	$(Q)sed 's/handle_simple_irq(irq_to_desc(irqnum))/generic_handle_irq(irqnum)/' \
		$(<D)/irq_sim.c >$(@D)/irq.c
	$(Q)printf '%s\n' 'obj-m := gpio-sim.o' 'gpio-sim-y := chip.o irq.o' >$(@D)/Kbuild
	$(Q)$(call make_modules,build/kernels/6.1/headers,$(@D)) >$(@D).log 2>&1 || \
		{ cat $(@D).log >&2; exit 1; }
