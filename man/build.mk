# SPDX-License-Identifier: GPL-2.0-or-later
# The commands and the functions are described once, in the tool's help and in the library's
# header. A line @INCLUDE@ in a page takes them from there.

MAN_PAGES := $(patsubst %.scd,$(B)/%,$(wildcard man/*.scd))

all: $(MAN_PAGES)

$(B)/man/xplorer.1: $(B)/man/xplorer.1.include
$(B)/man/libxplorer.3: $(B)/man/libxplorer.3.include

$(B)/man/xplorer.1.include: $(B)/xplorer man/from-help man/escape.awk
	$(call say,GEN)
	$(Q)man/from-help $(EMULATOR) $< >$@

$(B)/man/libxplorer.3.include: libclient/xplorer.h man/from-header.awk man/escape.awk
	$(call say,GEN)
	$(Q)awk -f man/escape.awk -f man/from-header.awk $< >$@

$(MAN_PAGES): $(B)/%: %.scd
	$(call say,MAN)
	$(Q)sed -e '/^; SPDX/d' -e '/^@INCLUDE@$$/{r $@.include' -e 'd}' $< | scdoc >$@
