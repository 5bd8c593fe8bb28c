# SPDX-License-Identifier: GPL-2.0-or-later
# The firmware of the USB bridge. Only `make bridge` needs the ARM tools.

# Every build tree shares it.
PICO_SDK := build/pico-sdk

BRIDGE_SOURCES := $(wildcard bridge/*.[ch] bridge/firmware/*.* bridge/firmware/include/*.h \
	bridge/firmware/include/*/*.h wire/*.[ch] kmod/uapi/*.h)

.PHONY: bridge
bridge:
	@scripts/need-packages bridge
	+@$(AGAIN) $(B)/xplorer-bridge.uf2

$(PICO_SDK):
	$(call say,FETCH)
	$(Q)scripts/fetch-pico-sdk $@

$(B)/bridge/xplorer-bridge.elf: $(BRIDGE_SOURCES) | $(PICO_SDK)
	$(call say,CMAKE)
	$(Q)env -u CC -u CFLAGS -u CXXFLAGS -u CPPFLAGS -u LDFLAGS cmake -S bridge/firmware -B $(@D) \
		-DPICO_SDK_PATH=$(abspath $(PICO_SDK))/pico-sdk -DVERSION=$(VERSION) \
		-DWERROR=$(if $(WERROR),-Werror) >$(@D)/log 2>&1 || { cat $(@D)/log; false; }
	+$(Q)$(MAKE) -C $(@D) xplorer-bridge >>$(@D)/log
	$(Q)touch $@

$(B)/xplorer-bridge.uf2: $(B)/bridge/xplorer-bridge.elf bridge/make-uf2
	$(call say,UF2)
	$(Q)arm-none-eabi-objcopy -O binary $< $(<:.elf=.bin)
	$(Q)bridge/make-uf2 $(<:.elf=.bin) $@
