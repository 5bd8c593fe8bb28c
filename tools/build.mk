# SPDX-License-Identifier: GPL-2.0-or-later

TOOLS_LIBS := -ljansson -lpng

# Everything but main(), so that tests can call it.
$(B)/libtools.a: $(call objects,tools/*/*.c tools/*/*/*.c)

ARCHIVES += $(B)/libtools.a
ARCHIVE_LIBS += $(TOOLS_LIBS)

$(B)/xplorer: $(B)/obj/tools/main.o $(B)/libtools.a $(B)/libxplorer.a $(B)/libformats.a
	$(call say,LD)
	$(Q)$(LINK) -o $@ $^ $(TOOLS_LIBS) $(FORMATS_LIBS)

all: $(B)/xplorer

include tests/cli/cli.mk
