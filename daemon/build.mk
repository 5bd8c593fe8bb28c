# SPDX-License-Identifier: GPL-2.0-or-later

DAEMON_OBJS := $(call objects,daemon/*.c daemon/*/*.c daemon/*/*/*.c daemon/*/*/*/*.c \
	daemon/*/*/*/*/*.c bridge/*.c) $(B)/obj/daemon/psx-images.o $(B)/obj/daemon/mame-scripts.o
DAEMON_OBJS += $(B)/obj/daemon/n64-images.o $(B)/obj/daemon/saturn-images.o
DAEMON_LIBS := -levent_core -levent_pthreads -lkmod -lsystemd -lz

all: $(B)/xplorerd
ARCHIVES += $(B)/libdaemon.a
ARCHIVE_LIBS += $(DAEMON_LIBS)

$(B)/obj/daemon/psx-images.o: $(CONSOLE_IMAGES)
$(B)/obj/daemon/n64-images.o: $(N64_IMAGES)
$(B)/obj/daemon/saturn-images.o: $(SATURN_IMAGES)

$(B)/obj/daemon/%-images.o: daemon/cart/common/images.S
	$(call say,AS)
	$(Q)$(CC) $(CPPFLAGS) -DCONSOLE=$* -DIMAGES="$(basename $(notdir $(filter %.bin,$^)))" \
		-Wa,-I$(dir $(firstword $(filter %.bin,$^))) -c -o $@ $<

$(B)/obj/daemon/mame-scripts.o: daemon/port/mame/scripts.S $(wildcard daemon/port/mame/*.lua)
	$(call say,AS)
	$(Q)$(CC) $(CPPFLAGS) -c -o $@ $<

$(B)/libdaemon.a: $(filter-out %/main.o,$(DAEMON_OBJS))

$(B)/xplorerd: $(B)/obj/daemon/main.o $(B)/libdaemon.a $(B)/libformats.a $(B)/libwire.a $(B)/libsim.a
	$(call say,LD)
	$(Q)$(LINK) -o $@ $^ $(DAEMON_LIBS) $(SIM_LIBS)
