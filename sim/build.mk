# SPDX-License-Identifier: GPL-2.0-or-later
# The simulator as a library, and xplorer-sim, which puts it behind /dev/parport0.

SIM_LIBS := -lpng -ljansson
ARCHIVES += $(B)/libsim.a
ARCHIVE_LIBS += $(SIM_LIBS)

all: $(B)/xplorer-sim $(B)/xplorer-sim-preload.so

SIM_SOURCES := $(filter-out sim/host/%,$(wildcard sim/*.c sim/*/*.c sim/*/*/*.c))

$(B)/libsim.a: $(call objects,$(SIM_SOURCES))

$(B)/xplorer-sim: $(call objects,$(addprefix sim/host/,main.c ticker.c qtest.c share.c)) \
		$(B)/libsim.a | $(B)/xplorer-sim-preload.so
	$(call say,LD)
	$(Q)$(LINK) -o $@ $^ $(SIM_LIBS)

# The preload library enters programs that we did not build. So it is compiled apart: without
# sanitizers, without the code that writes files, and with only its wrappers visible.
SIM_PRELOAD_SOURCES := $(filter-out sim/report.c sim/device/gpu/screenshot.c,$(SIM_SOURCES)) \
	$(addprefix sim/host/,preload.c ppdev.c share.c)

$(B)/obj/preload/%.o: SANITIZER :=
$(B)/xplorer-sim-preload.so: SANITIZER :=

$(B)/obj/preload/%.o: %.c
	$(call say,CC)
	$(Q)$(COMPILE) -fvisibility=hidden -c -o $@ $<

$(B)/xplorer-sim-preload.so: $(SIM_PRELOAD_SOURCES:%.c=$(B)/obj/preload/%.o)
	$(call say,LD)
	$(Q)$(LINK) -shared -Wl,-z,defs -o $@ $^ -ldl

$(B)/tests/sim/test-ppdev: | $(B)/xplorer-sim
