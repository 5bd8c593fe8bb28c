# SPDX-License-Identifier: GPL-2.0-or-later

DAEMON_OBJS := $(call objects,daemon/*.c daemon/*/*.c daemon/*/*/*.c daemon/*/*/*/*.c \
	daemon/*/*/*/*/*.c bridge/*.c) $(B)/obj/daemon/psx-images.o $(B)/obj/daemon/mame-scripts.o
DAEMON_LIBS := -levent_core -levent_pthreads -lkmod -lsystemd -lz

all: $(B)/xplorerd
ARCHIVES += $(B)/libdaemon.a
ARCHIVE_LIBS += $(DAEMON_LIBS)

$(B)/obj/daemon/psx-images.o: daemon/cart/psx/images.S $(CONSOLE_IMAGES)
	$(call say,AS)
	$(Q)$(CC) $(CPPFLAGS) -DIMAGES="$(basename $(notdir $(CONSOLE_IMAGES)))" -Wa,-I$(B)/console -c -o $@ $<

$(B)/obj/daemon/mame-scripts.o: daemon/port/mame/scripts.S $(wildcard daemon/port/mame/*.lua)
	$(call say,AS)
	$(Q)$(CC) $(CPPFLAGS) -c -o $@ $<

$(B)/libdaemon.a: $(filter-out %/main.o,$(DAEMON_OBJS))

$(B)/xplorerd: $(B)/obj/daemon/main.o $(B)/libdaemon.a $(B)/libformats.a $(B)/libwire.a $(B)/libsim.a
	$(call say,LD)
	$(Q)$(LINK) -o $@ $^ $(DAEMON_LIBS) $(SIM_LIBS)
