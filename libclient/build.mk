# SPDX-License-Identifier: LGPL-2.1-or-later

SONAME := libxplorer.so.1
OBJCOPY ?= objcopy

all: $(B)/libxplorer.so $(B)/libxplorer.a
ARCHIVES += $(B)/libxplorer.a

# One object in which only the public names are global, so the static library hides as much as
# the shared one.
$(B)/obj/libxplorer.o: $(call objects,libclient/*.c libclient/*/*.c) $(B)/libformats.a
	$(call say,LD)
	$(Q)$(LD) -r -o $@ $^
	$(Q)$(OBJCOPY) --wildcard --keep-global-symbol='xplorer_*' $@

$(B)/libxplorer.a: $(B)/obj/libxplorer.o

$(B)/$(SONAME): $(B)/obj/libxplorer.o libclient/libxplorer.map
	$(call say,LD)
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME),--version-script,libclient/libxplorer.map \
		-o $@ $< $(FORMATS_LIBS)

$(B)/libxplorer.so: $(B)/$(SONAME)
	$(Q)ln -sf $(SONAME) $@
