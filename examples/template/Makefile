# SPDX-License-Identifier: CC0-1.0
# Builds hello.elf with Debian's gcc-mipsel-linux-gnu, and no SDK. `make run` starts it.

CROSS ?= mipsel-linux-gnu-

# The console's CPU, which has no floating point.
CPU = -march=r3000 -mabi=32 -mfp32 -msoft-float
# No Linux: fixed addresses, no gp register and no C library.
BARE = -mno-abicalls -fno-pic -G0 -ffreestanding -fno-stack-protector
LINK = -nostdlib -static -no-pie -Wl,--build-id=none -T program.ld

CFLAGS ?= -Og -g -Wall -Wextra

hello.elf: $(wildcard *.S *.c *.h) program.ld
	$(CROSS)gcc $(CPU) $(BARE) $(CFLAGS) $(LINK) -o $@ $(filter %.S %.c,$^)

run: hello.elf
	xplorer run --tty $<

clean:
	rm -f hello.elf

.PHONY: run clean
