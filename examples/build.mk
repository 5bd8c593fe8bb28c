# SPDX-License-Identifier: GPL-2.0-or-later
# The clients are built as a user would build them: the public header and the shared library.

EXAMPLES := $(patsubst %.c,$(B)/%,$(wildcard examples/*.c))

$(EXAMPLES): $(B)/examples/%: examples/%.c libclient/xplorer.h $(B)/libxplorer.so
	$(call say,CCLD)
	$(Q)$(LINK) -Ilibclient $(CPPFLAGS) $(WARNINGS) $(if $(WERROR),-Werror) -o $@ $< \
		-L$(B) -lxplorer -Wl,-rpath,'$$ORIGIN/..'

# -G8 puts small variables where gp points, as the console's own SDKs do.
$(B)/demo.elf: $(wildcard examples/demo/*.[ch]) examples/demo/demo.ld
	$(call say,MIPS)
	$(Q)$(MIPS_CC) $(MIPS_CFLAGS) -I. -O2 -G8 -mgpopt $(MIPS_LDFLAGS) -T examples/demo/demo.ld \
		-o $@ $(filter %.c,$^)

all: $(EXAMPLES) $(B)/demo.elf

$(B)/saturn-echo.bin: $(B)/examples/saturn-echo.sh2.o $(B)/console/saturn/tty/tty.sh2.o
	$(call say,SH2)
	$(Q)$(SH_LD) -N -Ttext=0x06004000 -e start --no-warn-rwx-segments -o $(@:.bin=.elf) $^
	$(Q)$(SH_PREFIX)objcopy -O binary -j .text -j .data $(@:.bin=.elf) $@

all: $(B)/saturn-echo.bin

N64_ECHO := examples/n64-echo/main.c $(addprefix console/n64/,start.S tty/tty.c crc.c xplorer64/link.c)

$(B)/console/n64/echo.ld: PLACE := X64_EXAMPLE
$(B)/console/n64/echo.elf: $(N64_ECHO) console/tty-frame.h
$(B)/n64-echo.bin: $(B)/console/n64/echo.bin
	$(Q)cp $< $@

all: $(B)/n64-echo.bin
